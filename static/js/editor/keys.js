// @ts-check
// The keys of a spreadsheet.

import { cellIn, enter, isBeingEdited, isBlank, isCell, isFitted, rowOf, shownCells, shownRows } from "./cells.js";
import { clear, fillDown, fillRange } from "./clipboard.js";
import { moveRows, rowCommand } from "./rows.js";
import { extendBy, extendTo, isRange, selectAll, selectedRows } from "./selection.js";

/** @typedef {import("./cells.js").Cell} Cell */

/** @type {Record<string, [number, number]>} */
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const TO_THE_END = 1e6;

let valueOnEntry = "";
let valueAsTyped = "";
let tabbedFrom = ""; // Enter returns to the column where a run of Tabs began

export const earlierValue = () => valueOnEntry;

document.addEventListener("focusin", ({ target }) => {
  if (isCell(target)) valueOnEntry = valueAsTyped = target.value;
});
document.addEventListener("input", ({ target }) => {
  if (isCell(target)) valueAsTyped = target.value;
}, { capture: true });
// Escape takes back typing only, and never one cell of a paste, a fill or an undo.
document.addEventListener("edited", () => {
  const cell = document.activeElement;
  if (isCell(cell) && cell.value !== valueAsTyped) valueOnEntry = valueAsTyped = cell.value;
});
document.addEventListener("mousedown", () => {
  tabbedFrom = "";
});

/** @param {Cell} cell @param {string} column @param {number} step */
function moveDown(cell, column, step) {
  const rows = shownRows();
  const next = rows[Math.max(0, Math.min(rows.indexOf(rowOf(cell)) + step, rows.length - 1))];
  enter(cellIn(next, cellIn(next, column).disabled ? "gain" : column));
}

/** Within a text that is being edited, only from its edge. @param {Cell} cell @param {number} step */
function moveAcross(cell, step) {
  const edge = step < 0 ? 0 : cell.value.length;
  if (cell instanceof HTMLInputElement && isBeingEdited(cell) && (cell.selectionStart !== edge || cell.selectionEnd !== edge)) return false;
  const cells = shownCells(rowOf(cell));
  enter(cells[cells.indexOf(cell) + step]);
  return true;
}

/** @param {KeyboardEvent} event @param {Cell} cell */
function pressArrow(event, cell) {
  const far = event.ctrlKey || event.metaKey;
  const [down, across] = STEPS[event.key];
  if (across && (event.altKey || ((far || event.shiftKey) && isBeingEdited(cell)))) return false;
  if (event.altKey) moveRows(selectedRows(), down);
  else if (event.shiftKey) extendBy(cell, down * (far ? TO_THE_END : 1), across * (far ? TO_THE_END : 1));
  else if (down) moveDown(cell, cell.dataset.cell ?? "", down * (far ? TO_THE_END : 1));
  else return moveAcross(cell, across);
  return true;
}

/** @param {KeyboardEvent} event @param {Cell} cell */
function pressWithControl(event, cell) {
  const key = event.key.toLowerCase();
  if (key === "d" && !event.shiftKey) fillDown();
  else if (key === "enter") fillRange(cell);
  else if (key === "a" && !isBeingEdited(cell)) selectAll();
  else if (key === "d") rowCommand("duplicate", selectedRows(), cell.dataset.cell);
  else if (key === "delete" && !isBeingEdited(cell)) rowCommand("remove", selectedRows(), cell.dataset.cell);
  else return false;
  return true;
}

/** @param {Cell} cell @param {string} column @param {boolean} backwards */
export function pressEnter(cell, column, backwards) {
  const row = rowOf(cell);
  if (!backwards && !row.nextElementSibling && !isFitted(row) && !isBlank(row)) rowCommand("add", [row]);
  else moveDown(cell, column, backwards ? -1 : 1);
}

/** @param {Cell} cell */
function revert(cell) {
  if (isRange()) return extendTo(null);
  cell.value = valueOnEntry;
  cell.dispatchEvent(new Event("input", { bubbles: true }));
  enter(cell);
}

/** @param {KeyboardEvent} event @param {Cell} cell @returns {boolean} whether the key was used */
export function pressKey(event, cell) {
  const origin = tabbedFrom || (cell.dataset.cell ?? "");
  if (event.key === "Tab") tabbedFrom = origin;
  else if (event.key in STEPS || event.key === "Enter") tabbedFrom = "";
  if (event.isComposing) return false;
  if (event.key in STEPS) return pressArrow(event, cell);
  if (event.altKey) return false;
  if (event.ctrlKey || event.metaKey) return pressWithControl(event, cell);
  if (event.key === "Enter") pressEnter(cell, origin, event.shiftKey);
  else if (event.key === "Escape") revert(cell);
  else if (event.key === "F2" && cell instanceof HTMLInputElement) cell.setSelectionRange(cell.value.length, cell.value.length);
  else if (["Delete", "Backspace"].includes(event.key) && isRange()) clear();
  else return false;
  return true;
}
