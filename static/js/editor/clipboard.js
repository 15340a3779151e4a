// @ts-check
// Copying to Excel, and putting values into many cells at once: paste, fill down and clear.

import { cellIn, isCell, isFitted, isLocked, radioOf, rowOf, shareWithBand, shownCells, shownRows } from "./cells.js";
import { fillPreset } from "./presets.js";
import { addRow } from "./rows.js";
import { isRange, lineOf, selected, selectedWithResults } from "./selection.js";
import { announceEdit } from "./table.js";
import { toast } from "../toast.js";

/** @typedef {import("./cells.js").Cell} Cell */

const MOST_ROWS = 5000;
const FIRST_QUANTITY = 3; // the column after band, mode and frequency
const LOCKED = "A library module's rows take only gains, cable losses and markets. Unlink it to change the rest.";

/** @param {Cell} cell */
const textOf = (cell) => (cell instanceof HTMLSelectElement ? cell.selectedOptions[0].text : cell.value);
/** @param {Cell} cell @param {string} text */
function valueFor(cell, text) {
  if (cell instanceof HTMLInputElement) return text;
  return [...cell.options].find((option) => option.text.toLowerCase() === (text.toLowerCase() || "conducted"))?.value;
}

/** All or nothing. @param {[Cell, string][]} pairs @returns {string} what stands in the way */
function obstacle(pairs) {
  if (pairs.some(([cell, text]) => isLocked(cell) && textOf(cell) !== text)) return LOCKED;
  return pairs.some(([cell, text]) => valueFor(cell, text) === undefined) ? "“Power type” takes only Conducted, EIRP or ERP." : "";
}

/** @param {[Cell, string][]} pairs */
function write(pairs) {
  const problem = obstacle(pairs);
  if (problem) return void toast(`Nothing was changed. ${problem}`, { lasting: true });
  const bands = new Map(pairs.filter(([cell]) => cell.dataset.cell === "band").map(([cell]) => [rowOf(cell), cell.value]));
  const given = new Map(pairs);
  for (const [cell, text] of pairs) {
    cell.value = valueFor(cell, text) ?? "";
    shareWithBand(cell);
  }
  for (const [cell, text] of pairs) cell.value = valueFor(cell, text) ?? ""; // a row's own value wins
  for (const [row, earlier] of bands) if (!given.get(cellIn(row, "frequency"))) fillPreset(row, earlier);
  announceEdit();
}

export function clear() {
  write(selected().flatMap((line) => line.filter((cell) => !isLocked(cell)).map((cell) => /** @type {[Cell, string]} */ ([cell, ""]))));
}

/** From the range's first line; for a single line, from the one above it. */
export function fillDown() {
  const [lines, rows] = [selected(), shownRows()];
  const source = lines.length > 1 ? rowOf(lines[0][0]) : rows[rows.indexOf(rowOf(lines[0][0])) - 1];
  if (source) write(lines.slice(lines.length > 1 ? 1 : 0).flat().map((cell) => [cell, textOf(cellIn(source, cell.dataset.cell ?? ""))]));
}

/** @param {Cell} source */
export function fillRange(source) {
  write(selected().flat().map((cell) => [cell, textOf(source)]));
  if (source instanceof HTMLInputElement) source.select(); // the entry is done, as in Excel
}

/** @param {HTMLElement} each a cell or a result */
const shownText = (each) => (isCell(each) ? textOf(each) : each.textContent);

/** Gives what Excel takes, in which no text can become a formula or a date. @param {string[][]} lines */
function forExcel(lines) {
  const isNumber = (/** @type {string} */ text) => /^-?\d+(\.\d+)?$/.test(text);
  const plain = (/** @type {string} */ text) => {
    const safe = /^[=+@-]/.test(text) && !isNumber(text) ? `'${text}` : text;
    return safe.includes('"') ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const cell = (/** @type {string} */ text) => {
    const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    return isNumber(text) ? `<td>${escaped}</td>` : `<td style="mso-number-format:'\\@'" sdnum="1033;0;@">${escaped}</td>`;
  };
  return {
    "text/plain": `${lines.map((line) => line.map(plain).join("\t")).join("\n")}\n`,
    "text/html": `<table>${lines.map((line) => `<tr>${line.map(cell).join("")}</tr>`).join("")}</table>`,
  };
}

/** The lines that a command of the menu is copying. @type {string[][] | null} */
let asked = null;

/** @param {ClipboardEvent} event */
export function copy(event) {
  if (!asked && !isRange()) return;
  event.preventDefault();
  const lines = asked ?? selectedWithResults().map((line) => line.map(shownText));
  for (const [type, text] of Object.entries(forExcel(lines))) event.clipboardData?.setData(type, text);
  if (event.type === "cut") clear();
}

/** @param {Element[]} rows */
export function copyWithResults(rows) {
  const headings = [...document.querySelectorAll("#grid thead th:not(.count, .tools, .for-markets)")].filter((each) => each.checkVisibility());
  asked = [headings.map((each) => each.textContent.trim()), ...rows.map((row) => lineOf(row).map(shownText))];
  // The newer clipboard interface needs HTTPS, which a lab's own server may lack.
  toast(document.execCommand("copy") ? "Copied, with the headings." : "The browser did not allow copying. Press Ctrl+A twice, then Ctrl+C.");
  asked = null;
}

/** Excel quotes a cell that holds a tab, a line break or a quote. @param {string} text */
function parseBlock(text) {
  /** @type {string[][]} */
  const lines = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)) {
    lines[lines.length - 1].push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim().replace(/^'(?=[=+@-])/, ""));
    if (end === "\n") lines.push([]);
    if (end === "") break;
  }
  while (lines.length > 1 && !lines[lines.length - 1].some(Boolean)) lines.pop();
  return lines;
}

/** Words where a row has its numbers, above a line that has some. @param {string[][]} block @param {number} start */
function hasHeadings(block, start) {
  const isWords = (/** @type {string} */ text) => /\p{L}{2}/u.test(text) && !/^[-+−±=]?\s*[\d.,]/.test(text);
  const numbers = (/** @type {string[]} */ line) => line.slice(Math.max(2 - start, 0), Math.max(8 - start, 0));
  const namesUnit = block.length > 1 && block.slice(0, 12).flat().some((text) => /\p{L} ?[([](dBm|m?W|dBi|[MG]Hz)[)\]]/iu.test(text));
  const heads = block.slice(0, 6).findIndex((line) => numbers(line).some((text) => isWords(text) && /[(（]|freq|power|gain|eirp/i.test(text)) || numbers(line).filter(isWords).length > 1);
  return namesUnit || (heads >= 0 && block.slice(heads + 1).some((line) => line.some((text) => /\d/.test(text))));
}

/**
 * A column of quantities goes on into the next radio; whole rows are added to this one.
 * @param {string[][]} block
 * @param {Cell} first
 */
function pasteBlock(block, first) {
  const [row, start] = [rowOf(first), shownCells(rowOf(first)).indexOf(first)];
  const flows = start >= FIRST_QUANTITY || block.every((line) => line.length === 1);
  const candidates = flows ? shownRows() : shownRows(radioOf(row));
  const rows = candidates.slice(candidates.indexOf(row)).slice(0, block.length);
  const lacking = block.length - rows.length;
  const pairs = () => rows.flatMap((each, index) => shownCells(each).slice(start, start + block[index].length).map((cell, column) => /** @type {[Cell, string]} */ ([cell, block[index][column]])));
  let problem = obstacle(pairs());
  if (lacking && isFitted(rows[rows.length - 1])) problem = LOCKED;
  if (block.some((line) => line.slice(shownCells(row).length - start).some(Boolean))) problem = "The block has more columns than are shown from here. Add one under Columns, start further left, or paste it with its headings.";
  if (block.length > MOST_ROWS) problem = `A block may have ${MOST_ROWS} rows.`;
  if (problem) return void toast(`Nothing was pasted. ${problem}`, { lasting: true });
  for (let count = 0; count < lacking; count++) rows.push(addRow(rows[rows.length - 1]));
  write(pairs());
  const radios = new Set(rows.map(radioOf)).size;
  if (rows.length > 1) toast(`Pasted into ${rows.length} rows${radios > 1 ? ` of ${radios} radios` : ""}.`);
}

/** @param {ClipboardEvent} event @param {(text: string, cell: Cell) => void} readTable for a block with headings */
export function paste(event, readTable) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const [block, cells] = [parseBlock(text), selected().flat()];
  if (!isRange() && !/[\t\n]/.test(text)) return;
  event.preventDefault();
  if (block.flat().length === 1) write(cells.map((cell) => [cell, block[0][0]]));
  else if (!hasHeadings(block, 0) && !hasHeadings(block, shownCells(rowOf(cells[0])).indexOf(cells[0]))) pasteBlock(block, cells[0]);
  else if (isFitted(cells[0])) toast(`Nothing was pasted. ${LOCKED}`, { lasting: true });
  else readTable(text, cells[0]);
}
