// Moving, adding, removing and pasting, as in a spreadsheet.

import { all, announceEdit, cellOf, moreOf, rowsOf, setMore } from "./table.js";
import { toast } from "./toast.js";

const MOST_PASTED_ROWS = 5000;
const cellsOf = (row) => all("[data-cell]", row);
const isFitted = (row) => row.parentElement.matches(".is-fitted");
const isLocked = (cell) => cell.readOnly || cell.disabled;
let valueOnEntry = "";
let tabbedFrom = null; // Enter returns to the column where a run of Tabs began

export function enter(cell) {
  cell?.focus();
  cell?.select?.();
}

function addRow(after, source) {
  const row = document.getElementById("blank-row").content.firstElementChild.cloneNode(true);
  if (source) {
    cellsOf(source).forEach((cell) => { cellOf(row, cell.dataset.cell).value = cell.value; });
    setMore(row, moreOf(source));
  }
  after.after(row);
  return row;
}

function removeRow(row, column) {
  const [radio, before] = [row.parentElement, row.previousElementSibling];
  const filler = rowsOf(radio).length === 1 ? addRow(row) : null;
  const neighbour = row.nextElementSibling ?? before;
  row.remove();
  enter(cellOf(neighbour, column));
  const undo = () => {
    if (before.isConnected) before.after(row);
    else radio.append(row);
    if (filler && !cellsOf(filler).some((cell) => cell.value)) filler.remove();
    announceEdit();
  };
  toast("Row removed.", { action: ["Undo", undo] });
}

export function rowCommand(command, row, column = "band") {
  if (isFitted(row)) return;
  if (command === "add") enter(cellOf(addRow(row.parentElement.lastElementChild), "band"));
  if (command === "duplicate") enter(cellOf(addRow(row, row), column));
  if (command === "remove") removeRow(row, column);
  announceEdit();
}

function moveDown(row, column, step) {
  const rows = all("#grid .config:not(.is-off)");
  const next = rows[rows.indexOf(row) + step];
  if (next) enter(cellOf(next, column).disabled ? cellOf(next, "duty") : cellOf(next, column));
}

function moveAcross(cell, row, step) {
  const whole = cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
  const atEdge = cell.selectionStart === cell.selectionEnd && cell.selectionStart === (step < 0 ? 0 : cell.value.length);
  if (!(cell.tagName === "SELECT" || whole || atEdge)) return false;
  const cells = cellsOf(row);
  enter(cells[cells.indexOf(cell) + step]);
  return true;
}

function pressEnter(row, column, backwards) {
  const isBlank = !cellsOf(row).some((cell) => cell.value);
  if (!backwards && !row.nextElementSibling && !isFitted(row) && !isBlank) rowCommand("add", row);
  else moveDown(row, column, backwards ? -1 : 1);
}

// Returns whether the key was used.
export function pressKey(event, cell) {
  const [row, column] = [cell.closest("tr"), cell.dataset.cell];
  const origin = tabbedFrom ?? column;
  if (event.key === "Tab") tabbedFrom = origin;
  else if (event.key.startsWith("Arrow") || event.key === "Enter") tabbedFrom = null;
  if (event.altKey || event.isComposing) return false;
  if (event.ctrlKey || event.metaKey) {
    const command = { d: "duplicate", Delete: "remove" }[event.key];
    if (command) rowCommand(command, row, column);
    return Boolean(command);
  }
  if (event.key === "Enter") pressEnter(row, origin, event.shiftKey);
  else if (event.key === "Escape") revert(cell);
  else if (event.key === "F2") cell.setSelectionRange?.(cell.value.length, cell.value.length);
  else if (event.shiftKey) return false;
  else if (event.key === "ArrowDown" || event.key === "ArrowUp") moveDown(row, column, event.key === "ArrowUp" ? -1 : 1);
  else if (event.key === "ArrowLeft" || event.key === "ArrowRight") return moveAcross(cell, row, event.key === "ArrowLeft" ? -1 : 1);
  else return false;
  return true;
}

function revert(cell) {
  cell.value = valueOnEntry;
  cell.dispatchEvent(new Event("input", { bubbles: true }));
  enter(cell);
}

document.addEventListener("focusin", ({ target }) => { valueOnEntry = target.value; });

// The first click on a cell selects its text, so that typing replaces it.
document.addEventListener("mousedown", (event) => {
  tabbedFrom = null;
  if (!event.target.matches("input[data-cell]:not(:focus)")) return;
  event.preventDefault();
  enter(event.target);
});

// Excel quotes a cell that holds a tab, a line break or a quote.
function parseBlock(text) {
  const lines = [[]];
  const cells = text.replace(/\r\n?/g, "\n").matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g);
  for (const [, quoted, plain, end] of cells) {
    lines.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "\n") lines.push([]);
    if (end === "") break;
  }
  while (lines.length && !lines.at(-1).some(Boolean)) lines.pop();
  return lines;
}

const kindOf = (select, text) => [...select.options].find((option) => option.text.toLowerCase() === (text.toLowerCase() || "conducted"));

function pasteProblem(block, row, start) {
  const cells = cellsOf(row).slice(start);
  const rowsLeft = rowsOf(row.parentElement).filter((each) => !each.matches(".is-off"));
  const tooWide = block.some((line) => line.slice(cells.length).some(Boolean) || (line[cells.length - 1] && !kindOf(cells.at(-1), line[cells.length - 1])));
  if (block.length > MOST_PASTED_ROWS) return `A block may have ${MOST_PASTED_ROWS} rows.`;
  const isHeading = (text, index) => !["band", "mode"].includes(cells[index]?.dataset.cell) && /^\D*\b(freq|power|gain|eirp)\D*$/i.test(text);
  if (block[0].some(isHeading)) {
    return "This block has headings. Use “Import a sheet”, which reads columns by name and unit.";
  }
  if (tooWide) return "The block has more columns than fit from here. Start further left, or use “Import a sheet”.";
  if (isFitted(row) && (block.length > rowsLeft.length - rowsLeft.indexOf(row) || block.some((line) => line.some((_, i) => isLocked(cells[i] ?? {}))))) {
    return "A library module's rows take only gains, cable losses and markets. Unlink it to change the rest.";
  }
  return "";
}

export function paste(event, cell) {
  const text = event.clipboardData.getData("text/plain");
  const block = parseBlock(text);
  if (!block.length || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  let row = cell.closest("tr");
  const start = cellsOf(row).indexOf(cell);
  const problem = pasteProblem(block, row, start);
  if (problem) return void toast(`Nothing was pasted. ${problem}`, { lasting: true });
  const before = all("[data-cell]", row.parentElement).map((each) => [each, each.value]);
  const existing = rowsOf(row.parentElement);
  const pasted = new Map();
  block.forEach((line, index) => {
    if (index) do row = row.nextElementSibling ?? addRow(row); while (row.matches(".is-off"));
    cellsOf(row).slice(start, start + line.length).forEach((target, column) => {
      if (!isLocked(target)) pasted.set(target, target.options ? kindOf(target, line[column]).value : line[column]);
    });
  });
  pasted.forEach((value, target) => { target.value = value; shareWithBand(target); });
  pasted.forEach((value, target) => { target.value = value; }); // a row's own value wins
  for (const each of new Set([...pasted.keys()].map((target) => target.closest("tr")))) {
    if (pasted.has(cellOf(each, "band")) && !pasted.get(cellOf(each, "frequency"))) fillPreset(each);
  }
  const added = rowsOf(row.parentElement).filter((each) => !existing.includes(each));
  const undo = () => {
    before.forEach(([each, value]) => { each.value = value; });
    added.forEach((each) => each.remove());
    announceEdit();
  };
  announceEdit();
  // After the next edit, undoing would take that back too.
  const offer = toast(`Pasted into ${block.length} ${block.length > 1 ? "rows" : "row"}.`, { action: ["Undo", undo] });
  document.body.addEventListener("typed", () => offer.remove(), { once: true });
}

// By its name, or as people write it: B12, n77, U-NII-1. A label that fits several fills in nothing.
function presetNamed(presets, label) {
  const exact = presets.find((option) => option.value.toLowerCase() === label);
  const isWifi = /wi-?fi|wlan|nii|802\.11/.test(label);
  const fits = presets.filter(({ dataset }) => new RegExp(dataset.pattern).test(label) && !(isWifi && dataset.family === "Cellular"));
  return exact ?? (fits.length === 1 ? fits[0] : null);
}

// A preset never overwrites frequencies that somebody typed.
export function fillPreset(row) {
  const presets = all("#band-presets option");
  const preset = presetNamed(presets, cellOf(row, "band").value.trim().toLowerCase());
  const frequency = cellOf(row, "frequency");
  if (preset && (!frequency.value || presets.some((option) => option.dataset.span === frequency.value))) {
    frequency.value = preset.dataset.span;
    return true;
  }
  return false;
}

export const rowsOfBand = (radio, band) => rowsOf(radio).filter((row) => cellOf(row, "band").value === band);

// A fitted module has one antenna and one cable for each band.
export function shareWithBand(cell) {
  const row = cell.closest("tr");
  if (!isFitted(row) || cell.dataset.cell === "not_in") return;
  for (const other of rowsOfBand(row.parentElement, cellOf(row, "band").value)) {
    const twin = cellOf(other, cell.dataset.cell);
    if (twin !== cell && !isLocked(twin)) twin.value = cell.value;
  }
}
