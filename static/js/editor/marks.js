// @ts-check
// Puts the server's answer into the table, touching only what changed, so the focus stays.

import { element, setText } from "../dom.js";
import { isBlank, isCell, resultsOf, rowOf } from "./cells.js";
import { isShown, showColumn } from "./columns.js";
import { unfoldAround } from "./folding.js";
import { showMarkets } from "./markets.js";
import { locate, moreOf, radios, rowsOf } from "./table.js";

/** @typedef {[text: string, classes: string, detail: string, title: string]} Result */
/** @typedef {{echo: Record<string, string>, cells: Result[], index?: number, mimo?: boolean, remarks?: string}} Mark */
/**
 * @typedef {object} Marks
 * @property {Result[] | null} header
 * @property {Mark[][]} radios
 * @property {string[][][]} groups for each group and market: its name, its sum and its verdict
 * @property {[string, string][]} markets
 * @property {Record<string, string>} distances
 * @property {Record<string, string>} faults
 */

const MANY_RESULTS = 7;
const NO_DETAILS = ["correlated", "not_in"];

/** With no verdict the columns stay, so that the table does not jump while a cell is half typed. @type {Result[]} */
let header = [["EIRP (dBm)", "level", "", ""]];
/** What each element was last drawn from. @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/** @param {Element} node @param {unknown} content @returns {boolean} whether it must be drawn again */
function hasChanged(node, content) {
  const text = JSON.stringify(content);
  if (drawn.get(node) === text) return false;
  drawn.set(node, text);
  return true;
}

/** @param {Element} line @param {"th" | "td"} tag @param {Result[]} results */
function setResults(line, tag, results) {
  const cells = resultsOf(line);
  for (const spare of cells.splice(header.length)) spare.remove();
  header.forEach(([, kind], index) => {
    const cell = cells[index] ?? line.appendChild(document.createElement(tag));
    const result = results[index] ?? ["", kind, "", ""];
    if (!hasChanged(cell, result)) return;
    const [text, classes, detail, title] = result;
    Object.assign(cell, { className: `result ${classes}`, textContent: text, title });
    if (detail) cell.append(Object.assign(document.createElement("small"), { textContent: ` ${detail}` }));
  });
}

/** @param {Record<string, string>} messages by their target */
function showFaults(messages) {
  /** @type {Map<HTMLElement | undefined, string>} */
  const faults = new Map(Object.entries(messages).map(([target, text]) => [locate(target).field, text]));
  // A row that nobody has begun is no mistake until a save is refused for it.
  if (!document.querySelector("#faults .alert")) {
    for (const field of faults.keys()) if (isCell(field) && isBlank(rowOf(field))) faults.delete(field);
  }
  for (const field of document.querySelectorAll("#editor [aria-invalid]")) {
    if (field instanceof HTMLElement && faults.has(field)) continue;
    field.removeAttribute("aria-invalid");
    field.removeAttribute("title");
  }
  for (const [field, title] of faults) {
    if (!field) continue;
    Object.assign(field, { ariaInvalid: "true", title });
    if (field.closest(".radio-head")) unfoldAround(field);
  }
}

/** @param {HTMLTableRowElement} row @param {Mark} mark */
function showRow(row, mark) {
  if (!hasChanged(row, [mark.echo, mark.mimo, mark.remarks, mark.index, row.dataset.more])) return;
  if (mark.index === undefined) delete row.dataset.result;
  else row.dataset.result = String(mark.index);
  row.cells[0].title = mark.remarks ?? "";
  for (const input of row.querySelectorAll("input")) {
    if (input.dataset.cell && input.nextSibling) setText(input.nextSibling, mark.echo[input.dataset.cell] ?? "");
  }
  row.classList.toggle("has-remarks", Boolean(mark.remarks));
  row.classList.toggle("has-room-before-power", !mark.echo.frequency);
  row.classList.toggle("has-room-before-gain", !mark.echo.tolerance);
  row.classList.toggle("has-details", Object.keys(moreOf(row)).some((name) => !NO_DETAILS.includes(name)));
  row.classList.toggle("is-mimo", Boolean(mark.mimo));
  if (!mark.mimo) return;
  element(".mimo", HTMLElement, row).ariaChecked = String(moreOf(row).correlated !== "no");
  if (!isShown("kind")) showColumn("kind");
}

/** @param {Element} cell @param {string[][]} sums */
function showSums(cell, sums) {
  if (!hasChanged(cell, sums)) return;
  cell.replaceChildren(...sums.map(([market, text, verdict]) => {
    return Object.assign(document.createElement("div"), { className: `verdict-${verdict}`, textContent: `${market} ${text}` });
  }));
}

/** @param {HTMLInputElement} field @param {string | undefined} text what the distance was understood as */
function showDistance(field, text) {
  const note = field.nextElementSibling?.matches(".echo") ? field.nextElementSibling : null;
  if (!text) note?.remove();
  else if (note) setText(note, text);
  else field.after(Object.assign(document.createElement("small"), { className: "echo", textContent: text }));
}

export function showMarks() {
  /** @type {Marks} */
  const marks = JSON.parse(element("#marks", HTMLElement).textContent);
  header = marks.header ?? header;
  setResults(element("#grid thead tr", HTMLElement), "th", header);
  element("#grid", HTMLElement).classList.toggle("has-many-results", header.length > MANY_RESULTS);
  showFaults(marks.faults);
  radios().forEach((radio, position) => {
    rowsOf(radio).forEach((row, index) => {
      const mark = marks.radios[position]?.[index] ?? { echo: {}, cells: [] };
      setText(row.cells[0], String(index + 1));
      setResults(row, "td", mark.cells);
      showRow(row, mark);
    });
  });
  showMarkets(marks.markets);
  document.querySelectorAll("#sums td").forEach((cell, group) => {
    showSums(cell, marks.groups[group] ?? []);
  });
  for (const field of document.querySelectorAll('[data-radio="distance"], [name="distance_cm"]')) {
    if (field instanceof HTMLInputElement) showDistance(field, marks.distances[field.value.trim()]);
  }
}
