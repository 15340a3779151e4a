// @ts-check
// A range of cells, from the one that has the focus to a corner chosen by mouse or Shift.

import { enter, isCell, resultsOf, rowOf, shownCells, shownRows } from "./cells.js";

/** @typedef {import("./cells.js").Cell} Cell */

/** A cell or a result. @type {HTMLElement | null} */
let corner = null;
let isDragging = false;

/** @param {number} one @param {number} other @returns {[number, number]} */
const between = (one, other) => [Math.min(one, other), Math.max(one, other) + 1];
/** A range can go on from the cells into the results, so that those can be copied. @param {Element} row */
export const lineOf = (row) => [...shownCells(row), ...resultsOf(row)];
/** @param {HTMLElement} cell */
const columnOf = (cell) => lineOf(rowOf(cell)).indexOf(cell);

/** Line by line; only the focused cell if there is no range. @returns {HTMLElement[][]} */
export function selectedWithResults() {
  const anchor = document.activeElement;
  if (!isCell(anchor)) return [];
  if (!corner?.isConnected) return [[anchor]];
  const [rows, columns] = [shownRows(), between(columnOf(anchor), columnOf(corner))];
  return rows.slice(...between(rows.indexOf(rowOf(anchor)), rows.indexOf(rowOf(corner)))).map((row) => lineOf(row).slice(...columns));
}

export const selected = () => selectedWithResults().map((line) => line.filter(isCell));
export const isRange = () => selectedWithResults().flat().length > 1;
export const selectedRows = () => selected().map(([first]) => rowOf(first));

/** @param {HTMLElement | null} cell */
export function extendTo(cell) {
  if (cell === null && corner === null) return;
  corner = cell;
  for (const each of document.querySelectorAll(".is-selected")) each.classList.remove("is-selected");
  if (isRange()) for (const each of selectedWithResults().flat()) each.closest("td")?.classList.add("is-selected");
}

/** @param {Cell} anchor @param {number} down @param {number} across */
export function extendBy(anchor, down, across) {
  const [from, rows] = [corner?.isConnected ? corner : anchor, shownRows()];
  const row = rows[Math.max(0, Math.min(rows.indexOf(rowOf(from)) + down, rows.length - 1))];
  const cells = lineOf(row);
  extendTo(cells[Math.max(0, Math.min(columnOf(from) + across, cells.length - 1))]);
  row.scrollIntoView({ block: "nearest" });
}

/** Selects every cell, and the results too if the cells were selected already. */
export function selectAll() {
  const rows = shownRows();
  const [first, last] = [shownCells(rows[0])[0], rows[rows.length - 1]];
  const isAgain = document.activeElement === first && corner !== null && rowOf(corner) === last;
  first.focus({ preventScroll: true });
  if (first instanceof HTMLInputElement) first.select();
  extendTo((isAgain ? lineOf(last) : shownCells(last)).at(-1) ?? null);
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
  if (!(target instanceof HTMLElement) || !target.closest(".config")) return;
  // A menu works on the range that it was opened in.
  if ((event.button === 2 && target.closest(".is-selected")) || target.dataset.menu) return event.preventDefault();
  if (event.button !== 0) return;
  if (event.shiftKey && isCell(document.activeElement) && lineOf(rowOf(target)).includes(target) && target !== document.activeElement) {
    event.preventDefault();
    return extendTo(target);
  }
  extendTo(null);
  isDragging = isCell(target) && target instanceof HTMLInputElement;
  if (isDragging && target !== document.activeElement) {
    event.preventDefault();
    enter(target);
  }
});
document.addEventListener("mousemove", ({ buttons, clientX, clientY }) => {
  isDragging &&= buttons === 1;
  const over = isDragging && document.elementFromPoint(clientX, clientY);
  const isPart = over instanceof HTMLElement && over.matches(".config :is([data-cell], .result)");
  if (isPart && over !== (corner ?? document.activeElement)) extendTo(over);
});
