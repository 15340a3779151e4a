// @ts-check
// The editor as one text: how two differ, and how to put one back without the server.

import { cellIn, cellsOf, enter } from "./cells.js";
import { element } from "../dom.js";
import { addRow } from "./rows.js";

/** @typedef {Record<string, string>} Texts */
/** @typedef {{name?: string, library: object | null, rows: Texts[], antennas: Texts[]}} Radio */
/** @typedef {{radios: Radio[], groups: object[] | null, answers: Texts, import_notes: string[]}} Table */

const NOT_PART = ["table", "reason", "csrfmiddlewaretoken"];

/** @param {URLSearchParams} data @returns {Table} */
const tableOf = (data) => JSON.parse(data.get("table") ?? "{}");
/** @param {unknown} one @param {unknown} other */
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);
/** @param {Texts} row */
const ordered = (row) => Object.entries(row).sort();
/** @param {Radio} radio */
const headOf = ({ rows, antennas, library, ...texts }) => /** @type {Texts} */ (texts);

/** @param {URLSearchParams} one @param {URLSearchParams} other */
function changedFields(one, other) {
  return [...new Set([...one.keys(), ...other.keys()])].filter((name) => !NOT_PART.includes(name) && !isSame(one.getAll(name), other.getAll(name)));
}

/** What only the server can draw. @param {Table} table */
function frameOf({ radios, groups }) {
  const ofModule = (/** @type {Radio} */ radio) => radio.library && [radio.library, radio.antennas, radio.rows.map((row) => [row.band, row.mode, row.power, row.off])];
  return [groups, radios.map((radio) => [radio.antennas.length, ofModule(radio)])];
}

/** @param {Texts[]} before @param {Texts[]} after @param {string} radio */
function rowChange(before, after, radio) {
  const count = Math.abs(after.length - before.length);
  if (count) return `${after.length > before.length ? "adding" : "removing"} ${count > 1 ? `${count} rows` : "a row"}${radio}`;
  if (isSame(before.map(ordered).sort(), after.map(ordered).sort())) return `the order of the rows${radio}`;
  const cells = after.flatMap((row, index) => Object.keys({ ...row, ...before[index] }).filter((name) => row[name] !== before[index][name]).map((name) => ({ index, name })));
  if (cells.length > 1) return `a change to ${cells.length} cells${radio}`;
  const [{ index, name }] = cells;
  if (name === "not_in") return `the markets of row ${index + 1}${radio}`;
  const label = document.querySelector(`#grid [data-cell="${name}"]`)?.ariaLabel ?? "a detail";
  return `${label} in row ${index + 1}${radio}, from “${before[index][name] ?? ""}” to “${after[index][name] ?? ""}”`;
}

/** The edit that led from one to the other. @param {URLSearchParams} earlier @param {URLSearchParams} later */
export function described(earlier, later) {
  const [before, after, fields] = [tableOf(earlier), tableOf(later), changedFields(earlier, later)];
  const parts = fields.filter((name) => name !== "base").map((name) => {
    const label = document.querySelector(`#editor [id="div_id_${name}"] :is(label, legend)`)?.textContent?.trim().replace(/\*$/, "");
    return `${label ?? name}, from “${earlier.getAll(name).join(", ")}” to “${later.getAll(name).join(", ")}”`;
  });
  if (before.radios.length !== after.radios.length) {
    const [more, fewer] = [after, before].sort((a, b) => b.radios.length - a.radios.length);
    const names = more.radios.filter(({ name }) => !fewer.radios.some((each) => each.name === name)).map(({ name }) => name);
    return `${more === after ? "adding" : "removing"} the radio ${names.join(", ")}`;
  }
  after.radios.forEach((radio, position) => {
    const [old, of] = [before.radios[position], radio.name ? ` of ${radio.name}` : ""];
    if (!isSame(old.rows.map(ordered), radio.rows.map(ordered))) parts.push(rowChange(old.rows, radio.rows, of));
    if (!isSame(old.antennas, radio.antennas)) parts.push(`a change to the antennas${of}`);
    if (!isSame([headOf(old), old.library], [headOf(radio), radio.library])) parts.push(`a change to the name, IDs, separation or link${of}`);
  });
  if (!isSame(before.groups, after.groups)) parts.push("a change to the groups");
  if (!isSame(before.answers, after.answers)) parts.push("a declaration");
  return parts.length > 3 ? `${parts.length} changes` : parts.join("; ") || "a change";
}

/** @param {Element} root @param {string} kind @param {Texts} texts @param {Element[]} changed */
function putTexts(root, kind, texts, changed) {
  for (const field of root.querySelectorAll(`[data-${kind}]`)) {
    if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) continue;
    const text = texts[field.dataset[kind] ?? ""] ?? "";
    if (field.value !== text) changed.push(Object.assign(field, { value: text }));
  }
}

/** @param {HTMLFormElement} form @param {string} name @param {string[]} values @param {Element[]} changed */
function putField(form, name, values, changed) {
  for (const field of form.querySelectorAll(`[name="${name}"]`)) {
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = values.includes(field.value);
    else Object.assign(field, { value: values[0] ?? "" });
    changed.push(field);
  }
}

/**
 * @param {URLSearchParams} wanted
 * @param {URLSearchParams} present
 * @returns {boolean} false, with nothing changed, if the server has to draw it
 */
export function putBack(wanted, present) {
  const [table, form] = [tableOf(wanted), element("#editor", HTMLFormElement)];
  if (!isSame(frameOf(table), frameOf(tableOf(present)))) return false;
  /** @type {Element[]} */
  const changed = [];
  for (const name of changedFields(wanted, present)) putField(form, name, wanted.getAll(name), changed);
  form.querySelectorAll("#grid .radio").forEach((body, position) => {
    const radio = table.radios[position];
    putTexts(body, "radio", headOf(radio), changed);
    body.querySelectorAll(".antenna").forEach((line, index) => {
      putTexts(line, "antenna", radio.antennas[index], changed);
    });
    while (body.children.length <= radio.rows.length) addRow(body.children[body.children.length - 1]);
    [...body.querySelectorAll(".config")].forEach((row, index) => {
      if (!radio.rows[index]) {
        row.remove();
        return;
      }
      putTexts(row, "cell", radio.rows[index], changed);
      const shown = ["off", ...cellsOf(row).map((cell) => cell.dataset.cell)];
      row.setAttribute("data-more", JSON.stringify(Object.fromEntries(Object.entries(radio.rows[index]).filter(([name]) => !shown.includes(name)))));
    });
  });
  form.querySelector("#groups")?.setAttribute("data-answers", JSON.stringify(table.answers));
  element("#grid", HTMLElement).dataset.importNotes = JSON.stringify(table.import_notes);
  if (changed.length || !form.contains(document.activeElement)) enter(changed[0] ?? cellIn(form, "band"));
  return true;
}
