// @ts-check
// A save loads the page afresh. This puts the focus back where it was.

import { cellIn, enter, isBlank, isCell, radioOf, rowOf, shownRows } from "./cells.js";
import { unfoldAround } from "./folding.js";
import { radios } from "./table.js";

/** @typedef {{name: string} | {radio: number, row: number, column: string}} Place */

/** @param {Element} field @returns {Place | null} */
function placeOf(field) {
  if (!isCell(field)) return field.matches("#editor [name]:not([type='checkbox'])") ? { name: field.getAttribute("name") ?? "" } : null;
  const saved = shownRows(radioOf(field)).filter((row) => !isBlank(row));
  return { radio: radios().indexOf(radioOf(field)), row: saved.indexOf(rowOf(field)), column: field.dataset.cell ?? "" };
}

/** @param {Place} place */
function fieldAt(place) {
  if ("name" in place) return document.querySelector(`#editor [name="${place.name}"]`);
  const radio = radios()[place.radio];
  const row = radio && shownRows(radio)[place.row];
  return row && cellIn(row, place.column);
}

/** @param {string} path of the page that follows */
export function rememberPlace(path) {
  const field = document.activeElement;
  const place = field && placeOf(field);
  try {
    if (place) sessionStorage.savedFrom = JSON.stringify([path, place, field.getBoundingClientRect().top]);
  } catch { /* the page then opens at its top */ }
}

/** @returns {[string?, Place?, number?]} */
function taken() {
  try {
    const kept = JSON.parse(sessionStorage.savedFrom ?? "[]");
    delete sessionStorage.savedFrom;
    return kept;
  } catch {
    return [];
  }
}

export function returnToPlace() {
  const [path, place, top = 0] = taken();
  const field = path === location.pathname && place && fieldAt(place);
  if (!field) return;
  unfoldAround(field);
  scrollBy({ top: field.getBoundingClientRect().top - top, behavior: "instant" });
  enter(field);
  if (field instanceof HTMLTextAreaElement) field.selectionStart = field.value.length;
}
