// @ts-check
// Ticks that say where a row is used. The row keeps the codes of the others, as "EU, CA".

import { isShown } from "./columns.js";
import { announceEdit, locate, moreOf, setMore } from "./table.js";

/** The code and the name of each market that the editor has. @type {[string, string][]} */
let markets = [];
/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/** @param {Element} row @returns {string[]} */
const leftOut = (row) => moreOf(row).not_in?.match(/\w+/g) ?? [];

/** @param {Element} row @param {string[]} codes */
function setLeftOut(row, codes) {
  const { not_in, ...others } = moreOf(row);
  setMore(row, codes.length ? { ...others, not_in: [...new Set(codes)].join(", ") } : others);
}

/** @param {[string, string]} market */
function tick([code, name]) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", ariaLabel: `Used in ${name}` });
  box.dataset.market = code;
  const label = Object.assign(document.createElement("label"), { title: `Used in ${name}` });
  label.append(box, code);
  return label;
}

/** @param {[string, string][]} [chosen] the editor's markets, if they may have changed */
export function showMarkets(chosen = markets) {
  markets = chosen;
  if (!isShown("markets")) return;
  const codes = markets.map(([code]) => code).join();
  document.getElementById("editor")?.style.setProperty("--markets", String(markets.length));
  for (const cell of document.querySelectorAll(".config .for-markets")) {
    if (drawn.get(cell) !== codes) cell.replaceChildren(...markets.map(tick));
    drawn.set(cell, codes);
    const out = leftOut(/** @type {Element} */ (cell.parentElement));
    for (const box of cell.querySelectorAll("input")) box.checked = !out.includes(box.dataset.market ?? "");
  }
}

/** @param {HTMLInputElement} box */
export function takeTick(box) {
  const [row, code] = [/** @type {Element} */ (box.closest("tr")), box.dataset.market ?? ""];
  const others = leftOut(row).filter((each) => each !== code && /^[A-Z]+$/.test(each));
  setLeftOut(row, box.checked ? others : [...others, code]);
}

/** Applies the hint on bands that a market does not use. @param {HTMLElement} button */
export function leaveOut({ dataset: { leaveOut: code = "", rows = "" } }) {
  // The hint names rows by their place, which an edit since then may have changed.
  if (document.querySelector(".is-stale")) return;
  for (const { row } of rows.split(" ").map(locate)) setLeftOut(row, [...leftOut(row), code]);
  announceEdit();
}

/** @param {Element} row */
export function giveMarketsToRadio(row) {
  for (const other of row.parentElement?.querySelectorAll(".config") ?? []) setLeftOut(other, leftOut(row));
  announceEdit();
}
