// @ts-check
// Adding, removing, moving and sorting rows.

import { act } from "./actions.js";
import { cellIn, cellsOf, enter, isBlank, isCell, isFitted, radioOf, rowOf, shownRows } from "./cells.js";
import { element } from "../dom.js";
import { keepingSelection, selectedRows } from "./selection.js";
import { announceEdit, radios } from "./table.js";
import { toast } from "../toast.js";

/** @typedef {import("./cells.js").Row} Row */

/** @param {Element} after @param {Row} [source] */
export function addRow(after, source) {
  const row = /** @type {Row} */ (element("#blank-row", HTMLTemplateElement).content.children[0].cloneNode(true));
  for (const cell of source ? cellsOf(source) : []) cellIn(row, cell.dataset.cell ?? "").value = cell.value;
  row.dataset.more = source?.dataset.more ?? row.dataset.more;
  after.after(row);
  return row;
}

/** @param {Element[]} rows */
function areFree(rows) {
  if (!rows.some(isFitted)) return true;
  toast("A library module's rows are fixed. Unlink it to change them.");
  return false;
}

/** A radio always shows a row to type in. @param {HTMLTableSectionElement[]} owners */
function refill(owners) {
  for (const radio of owners) if (!shownRows(radio).length) addRow(radio.rows[0]);
}

/** @param {string} command "add", "duplicate" or "remove" @param {Row[]} rows @param {string} column */
export function rowCommand(command, rows, column = "band") {
  if (!areFree(rows)) return;
  const [last, owners] = [rows[rows.length - 1], rows.map(radioOf)];
  if (command === "add") enter(cellIn(addRow(owners[0].rows[owners[0].rows.length - 1]), "band"));
  if (command === "duplicate") {
    const lastOf = (/** @type {Row} */ row) => rows.findLast((each) => radioOf(each) === radioOf(row)) ?? last;
    enter(cellIn(rows.toReversed().map((row) => addRow(lastOf(row), row))[rows.length - 1], column));
  }
  if (command === "remove") {
    const index = shownRows(owners[0]).indexOf(rows[0]);
    for (const row of rows) row.remove();
    refill(owners);
    enter(cellIn(shownRows(owners[0])[index] ?? shownRows(owners[0]).at(-1), column));
    toast(`${rows.length > 1 ? `${rows.length} rows` : "Row"} removed. Ctrl+Z undoes it.`);
  }
  announceEdit();
}

/** A row must not lose its separation or an antenna by a move. @param {HTMLElement} from @param {HTMLElement} to */
function isLike(from, to) {
  const distance = (/** @type {Element} */ radio) => valuesIn(radio, '[data-radio="distance"]');
  const antennas = (/** @type {Element} */ radio) => [...radio.querySelectorAll(".antenna")].map((line) => valuesIn(line, "[data-antenna]"));
  const lacksAntenna = antennas(from).some((each) => each.trim() && !antennas(to).includes(each));
  if (distance(from) !== distance(to)) toast("That radio has another separation. Give both the same in their details before you move a row.");
  else if (lacksAntenna) toast("That radio lacks this one's antennas. Add them there, or merge the two radios.");
  else return true;
  return false;
}

/** @param {Element} root @param {string} selector */
function valuesIn(root, selector) {
  return [...root.querySelectorAll(selector)].map((field) => (field instanceof HTMLInputElement ? field.value.trim() : "")).join("\t");
}

/** @param {Row[]} rows @param {Element} after a row, or a radio's first line */
function moveAfter(rows, after) {
  if (rows.some((row) => row === after) || !areFree([...rows, after])) return;
  const [from, to] = [rows.map(radioOf), radioOf(after)];
  if (!from.every((radio) => isLike(radio, to))) return;
  const fillers = from.includes(to) ? [] : shownRows(to).filter(isBlank);
  keepingSelection(() => after.after(...rows));
  for (const filler of fillers) filler.remove();
  const emptied = [...new Set(from)].filter((radio) => radio !== to && shownRows(radio).every(isBlank));
  refill(from);
  if (emptied.length) removeEmptied(emptied, to, rows[0]);
  else announceEdit();
}

/** One Ctrl+Z takes back both the move and this. @param {Element[]} emptied @param {Element} to @param {Row} moved */
async function removeEmptied(emptied, to, moved) {
  const positions = [to, ...emptied].map((radio) => radios().indexOf(radio));
  const row = shownRows().filter((each) => !emptied.includes(radioOf(each))).indexOf(moved);
  const column = isCell(document.activeElement) ? (document.activeElement.dataset.cell ?? "band") : "band";
  if (!(await act(`moved:${positions.join(":")}`, { row, column }))) announceEdit();
}

/** Past a radio's end, into the next that is not from the library. @param {Row[]} rows @param {number} step */
export function moveRows(rows, step) {
  const lines = [...document.querySelectorAll("#grid .radio:not(.is-fitted) > tr")];
  const target = step > 0 ? lines[lines.indexOf(rows[rows.length - 1]) + 1] : lines[lines.indexOf(rows[0]) - 2];
  if (areFree(rows) && target) moveAfter(rows, target);
}

/** Within each radio; a second time, the other way round. @param {HTMLElement} button */
export function sortRows(button) {
  const [heading, name] = [element(`.for-${button.dataset.sort}`, HTMLElement), button.dataset.sort ?? ""];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of document.querySelectorAll("#grid [aria-sort]")) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  // What the server understood is in the column's unit, whatever was typed.
  const key = (/** @type {Row} */ row) => {
    const cell = cellIn(row, name);
    const number = /-?\d+(\.\d+)?(?= dB| MHz| %|–|$)/.exec((cell.nextElementSibling?.textContent || cell.value).replace("−", "-"));
    return number && !["band", "mode"].includes(name) ? Number(number[0]) : cell.value;
  };
  for (const radio of document.querySelectorAll("#grid .radio")) {
    const sorted = shownRows(radio).sort((one, other) => {
      const [a, b] = [key(one), key(other)];
      if (a === "" || b === "") return Number(a === "") - Number(b === "");
      return sign * (typeof a === "number" && typeof b === "number" ? a - b : `${a}`.localeCompare(`${b}`, "en", { numeric: true }));
    });
    radio.append(...sorted);
  }
  announceEdit();
}

/** @type {Row[]} */
let dragged = [];
/** @param {DragEvent} event */
const lineUnder = ({ target }) => (dragged.length && target instanceof Element ? target.closest("#grid .radio > tr") : null);

document.addEventListener("dragstart", ({ target }) => {
  const row = target instanceof Element && target.matches(".count") ? rowOf(target) : null;
  const range = isCell(document.activeElement) ? selectedRows() : [];
  dragged = row ? (range.includes(row) ? range : [row]) : [];
});
document.addEventListener("dragover", (event) => lineUnder(event) && event.preventDefault());
document.addEventListener("drop", (event) => {
  const line = lineUnder(event);
  if (!line) return;
  event.preventDefault();
  const { top, height } = line.getBoundingClientRect();
  moveAfter(dragged, (event.clientY < top + height / 2 && line.previousElementSibling) || line);
});
