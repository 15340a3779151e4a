// @ts-check
// The grid's rows and cells, as the other scripts find them.

import { element } from "../dom.js";
import { isShown } from "./columns.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Cell */
/** @typedef {HTMLTableRowElement} Row */

/** @param {unknown} node @returns {node is Cell} */
export const isCell = (node) => (node instanceof HTMLInputElement || node instanceof HTMLSelectElement) && "cell" in node.dataset;
/** @param {Element} node */
export const rowOf = (node) => /** @type {Row} */ (node.closest("tr"));
/** @param {Element} node */
export const radioOf = (node) => /** @type {HTMLTableSectionElement} */ (node.closest(".radio"));
/** @param {Element} row */
export const cellsOf = (row) => [...row.querySelectorAll("[data-cell]")].filter(isCell);
/** Those in the columns that can be seen. @param {Element} row */
export const shownCells = (row) => cellsOf(row).filter((cell) => isShown(cell.dataset.cell ?? ""));
/** @param {Element} row */
export const resultsOf = (row) => /** @type {HTMLElement[]} */ ([...row.children].filter((cell) => cell.classList.contains("result")));
/** @param {Element} row @param {string} name */
export const cellIn = (row, name) => /** @type {Cell} */ (row.querySelector(`[data-cell="${name}"]`));
/** Those that are not switched off. @param {ParentNode} root */
export const shownRows = (root = element("#grid", HTMLElement)) => /** @type {Row[]} */ ([...root.querySelectorAll(".config:not(.is-off)")]);
/** @param {Element} node */
export const isFitted = (node) => radioOf(node).matches(".is-fitted");
/** @param {Cell} cell */
export const isLocked = (cell) => cell.matches("[readonly], :disabled");
/** @param {Element} row */
export const isBlank = (row) => !cellsOf(row).some((cell) => cell.value);

/** As opposed to having just arrived in it, with all its text selected. @param {Cell} cell */
export function isBeingEdited(cell) {
  return cell instanceof HTMLInputElement && (cell.selectionStart !== 0 || cell.selectionEnd !== cell.value.length);
}

/** @param {Element | null | undefined} field */
export function enter(field) {
  if (field instanceof HTMLElement) field.focus();
  if (field instanceof HTMLInputElement) field.select();
}

/** @param {Element} radio @param {string} band */
export function rowsOfBand(radio, band) {
  return [...radio.querySelectorAll(".config")].filter((row) => cellIn(row, "band").value === band);
}

/** A fitted module has one antenna and one cable for each band. @param {Cell} cell */
export function shareWithBand(cell) {
  const name = cell.dataset.cell ?? "";
  if (!isFitted(cell)) return;
  for (const other of rowsOfBand(radioOf(cell), cellIn(rowOf(cell), "band").value)) {
    if (!isLocked(cellIn(other, name))) cellIn(other, name).value = cell.value;
  }
}
