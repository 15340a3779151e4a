// Puts the server's answer into the table, touching only what changed, so the focus stays.

import { isBlank } from "./cells.js";
import { setText } from "../dom.js";
import { all, locate, moreOf, radios, rowsOf } from "./table.js";

const INPUT_COLUMNS = 12;
const MANY_RULES = 4;

function setResults(line, tag, results, count) {
  while (line.cells.length > INPUT_COLUMNS + count) line.lastElementChild.remove();
  while (line.cells.length < INPUT_COLUMNS + count) line.append(document.createElement(tag));
  for (let index = 0; index < count; index++) {
    const [text, verdict, summed, detail = ""] = results[index] ?? ["", ""];
    const cell = line.cells[INPUT_COLUMNS + index];
    const className = (verdict ? `result verdict-${verdict}` : "result") + (summed ? ` in-sum sum-${summed}` : "");
    setText(cell, text);
    if (cell.className !== className) Object.assign(cell, { className, title: summed ? "A term of the worst sum" : "" });
    if ((cell.dataset.detail ?? "") !== detail) cell.dataset.detail = detail;
  }
}

// A column is named for its authority, but the switches and "Not in" name the market.
function showCode(heading) {
  const { code, authority } = all("[data-authority]").find((box) => box.dataset.authority === heading.textContent)?.dataset ?? {};
  if (code === authority) delete heading.dataset.code;
  else if (heading.dataset.code !== code) heading.dataset.code = code;
}

export function showMarks() {
  const marks = JSON.parse(document.getElementById("marks").textContent);
  const grid = document.getElementById("grid");
  const head = grid.tHead.rows[0];
  // With no verdict the columns stay, so that the table does not jump while a cell is half typed.
  const header = marks.header ?? all(".result", head).map((cell) => cell.textContent);
  if (!header.length) header.push("EIRP (dBm)");
  setResults(head, "th", header.map((text) => [text, ""]), header.length);
  all(".result", head).forEach(showCode);
  grid.classList.toggle("has-many-rules", header.length > MANY_RULES);

  const faults = new Map(Object.entries(marks.faults).map(([target, text]) => [locate(target).field, text]));
  // A row that nobody has begun is no mistake until a save is refused for it.
  if (!document.querySelector("#faults .alert")) {
    for (const field of faults.keys()) if (field?.dataset.cell === "band" && isBlank(field.closest("tr"))) faults.delete(field);
  }
  for (const field of all("#editor [aria-invalid]")) {
    if (!faults.has(field)) {
      field.removeAttribute("aria-invalid");
      if (!field.dataset.row) field.removeAttribute("title");
    }
  }
  for (const [field, text] of faults) {
    field?.setAttribute("aria-invalid", "true");
    if (field && !field.dataset.row) field.title = text;
    if (field?.dataset.antenna) field.closest(".radio").classList.add("shows-antennas");
  }

  radios().forEach((radio, position) => {
    showMarkets(radio, position, marks.markets[position] ?? []);
    rowsOf(radio).forEach((row, index) => {
      const mark = marks.radios[position]?.[index] ?? { echo: {}, cells: [] };
      row.resultIndex = mark.index;
      setText(row.cells[0], String(index + 1));
      setResults(row, "td", mark.cells, header.length);
      const drawn = JSON.stringify([mark.echo, mark.mimo, mark.remarks, row.dataset.more]);
      if (row.drawn === drawn) return;
      row.drawn = drawn;
      row.cells[0].title = mark.remarks ?? "";
      row.classList.toggle("has-remarks", Boolean(mark.remarks));
      for (const input of all("input", row)) setText(input.nextSibling, mark.echo[input.dataset.cell] ?? "");
      row.classList.toggle("has-room-before-power", !mark.echo.frequency);
      row.classList.toggle("has-room-after-gain", !mark.echo.tolerance && !mark.echo.loss);
      row.querySelector('[data-row="details"]').classList.toggle("has-details", Object.keys(moreOf(row)).some((name) => name !== "correlated"));
      row.classList.toggle("is-mimo", Boolean(mark.mimo));
      if (mark.mimo) row.querySelector(".mimo").ariaChecked = moreOf(row).correlated !== "no";
    });
  });
  all("#sums td").forEach((cell, group) => showSums(cell, marks.groups[group] ?? []));
  for (const field of all('[data-radio="distance"], [name="distance_cm"]')) showDistance(field, marks.distances);
}

function showSums(cell, sums) {
  if (cell.shown === JSON.stringify(sums)) return;
  cell.shown = JSON.stringify(sums);
  cell.replaceChildren(...sums.map(([market, text, verdict]) => Object.assign(document.createElement("div"), { className: `verdict-${verdict}`, textContent: `${market} ${text}` })));
}

// One switch for each market, which leaves the whole radio out of it or puts it back.
function showMarkets(radio, position, markets) {
  const holder = radio.querySelector(".radio-markets");
  if (holder.shown === JSON.stringify(markets)) return;
  holder.shown = JSON.stringify(markets);
  holder.replaceChildren(...markets.map(([market, name, state]) => {
    const title = state === "false" ? `Put this radio back for ${name}` : `Leave this radio out of ${name}`;
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: market.toUpperCase(), title, ariaLabel: `Used in ${name}`, ariaPressed: state, tabIndex: -1 });
    button.dataset.action = `market:${position}:${market}`;
    return button;
  }));
}

function showDistance(field, distances) {
  const note = field.nextElementSibling?.matches(".echo") ? field.nextElementSibling : null;
  const text = distances[field.value.trim()];
  if (!text) return note?.remove();
  if (note) return setText(note, text);
  field.after(Object.assign(document.createElement("small"), { className: "echo", textContent: text }));
}
