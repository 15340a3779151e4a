// Reads the editor's table. It holds text only: the server parses and calculates.

import { membersOfGroups } from "./matrix.js";

export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const radios = () => all("#grid .radio");
export const rowsOf = (radio) => all(".config", radio);
export const cellOf = (row, name) => row.querySelector(`[data-cell="${name}"]`);
export const moreOf = (row) => JSON.parse(row.dataset.more);
export const setMore = (row, more) => { row.dataset.more = JSON.stringify(more); };
// Edits in the same field, one after another, are undone together.
export const announceEdit = (field) => document.body.dispatchEvent(new CustomEvent("typed", { detail: field }));

function values(root, attribute) {
  const filled = all(`[data-${attribute}]`, root).filter((field) => field.value);
  return Object.fromEntries(filled.map((field) => [field.dataset[attribute], field.value]));
}

function readRow(row) {
  return { ...moreOf(row), ...values(row, "cell"), ...(row.matches(".is-off") && { off: "1" }) };
}

function readGroups() {
  if (!document.querySelector("#groups:not([data-assumed])")) return null;
  const spacings = all('#matrix [data-group="spacing"]');
  const names = all('#matrix [data-group="name"]');
  return membersOfGroups().map((members, column) => ({ name: names[column].value, spacing: spacings[column].value, members }));
}

export function readTable() {
  return {
    radios: radios().map((radio) => ({
      ...values(radio.rows[0], "radio"),
      library: JSON.parse(radio.dataset.library || "null"),
      rows: rowsOf(radio).map(readRow),
      antennas: all(".antenna", radio).map((line) => ({ ...values(line, "antenna"), ...(line.querySelector("[data-ships]:not(:checked)") && { off: "1" }) })),
    })),
    groups: readGroups(),
    import_notes: JSON.parse(document.getElementById("grid").dataset.importNotes),
    answers: JSON.parse(document.getElementById("groups")?.dataset.answers ?? "{}"),
  };
}

// A target is "field:name", "radio:0:name", "group:1:spacing", "antenna:0:1:gains" or "row:0:3:power".
export function locate(target) {
  const [kind, first, second, ...rest] = target.split(":");
  if (kind === "field") return { field: document.querySelector(`#editor [name="${first}"]`) };
  if (kind === "radio") return { field: radios()[first]?.querySelector(`[data-radio="${second}"]`) };
  if (kind === "group") return { field: all(`#matrix [data-group="${second}"]`)[first] };
  if (kind === "antenna") return { field: radios()[first]?.querySelectorAll(".antenna")[second]?.querySelector(`[data-antenna="${rest[0]}"]`) };
  const row = radios()[first]?.rows[Number(second) + 1];
  const name = rest.join(":");
  return { row, name, field: row && (cellOf(row, name) ?? row.querySelector("[data-menu]")) };
}
