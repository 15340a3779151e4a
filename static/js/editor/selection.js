// @ts-check
// A range of cells, from the one that has the focus to a corner chosen by mouse or Shift.

import { cellsOf, enter, isCell, rowOf, shownRows } from "./cells.js";

/** @typedef {import("./cells.js").Cell} Cell */

/** @type {Cell | null} */
let corner = null;
let isDragging = false;

/** @param {number} one @param {number} other @returns {[number, number]} */
const between = (one, other) => [Math.min(one, other), Math.max(one, other) + 1];
/** @param {Cell} cell */
const columnOf = (cell) => cellsOf(rowOf(cell)).indexOf(cell);

/** Line by line; only the focused cell if there is no range. @returns {Cell[][]} */
export function selected() {
  const anchor = document.activeElement;
  if (!isCell(anchor)) return [];
  if (!corner?.isConnected) return [[anchor]];
  const [rows, columns] = [shownRows(), between(columnOf(anchor), columnOf(corner))];
  return rows.slice(...between(rows.indexOf(rowOf(anchor)), rows.indexOf(rowOf(corner)))).map((row) => cellsOf(row).slice(...columns));
}

export const isRange = () => selected().flat().length > 1;
export const selectedRows = () => selected().map(([first]) => rowOf(first));

/** @param {Cell | null} cell */
export function extendTo(cell) {
  if (cell === null && corner === null) return;
  corner = cell;
  for (const each of document.querySelectorAll(".is-selected")) each.classList.remove("is-selected");
  if (isRange()) for (const each of selected().flat()) each.parentElement?.classList.add("is-selected");
}

/** @param {Cell} anchor @param {number} down @param {number} across */
export function extendBy(anchor, down, across) {
  const [from, rows] = [corner?.isConnected ? corner : anchor, shownRows()];
  const row = rows[Math.max(0, Math.min(rows.indexOf(rowOf(from)) + down, rows.length - 1))];
  const cells = cellsOf(row);
  extendTo(cells[Math.max(0, Math.min(columnOf(from) + across, cells.length - 1))]);
  row.scrollIntoView({ block: "nearest" });
}

/** Moving rows takes the focus away, and with it the range. @param {() => void} change */
export function keepingSelection(change) {
  const [anchor, before] = [document.activeElement, corner];
  change();
  enter(anchor);
  extendTo(before);
}

document.addEventListener("focusin", () => extendTo(null));

// The first click on a cell selects its text, so that typing replaces it.
document.addEventListener("mousedown", (event) => {
  const { target } = event;
  if (!isCell(target) || event.button !== 0) return;
  if (event.shiftKey && isCell(document.activeElement) && target !== document.activeElement) {
    event.preventDefault();
    return extendTo(target);
  }
  extendTo(null);
  isDragging = target instanceof HTMLInputElement;
  if (isDragging && target !== document.activeElement) {
    event.preventDefault();
    enter(target);
  }
});
document.addEventListener("mousemove", ({ buttons, clientX, clientY }) => {
  isDragging &&= buttons === 1;
  const over = isDragging && document.elementFromPoint(clientX, clientY);
  if (isCell(over) && over !== (corner ?? document.activeElement)) extendTo(over);
});
