// @ts-check
// Columns that appear once a row uses them or the user adds them. No value is ever out of sight.

import { element } from "../dom.js";

const form = element("#editor", HTMLFormElement); // it keeps its classes when the editor is drawn again
/** Each column's label, by its name. @type {Record<string, string>} */
export const OPTIONAL = JSON.parse(element("#optional-columns", HTMLElement).textContent);

/** Rows that need a column although their cell in it is empty. @type {Record<string, string>} */
const ALSO_NEEDED_BY = {
  duty: `[data-more*='"push_to_talk"']`,
  kind: ".is-mimo",
  markets: `[data-more*='"not_in"']`,
};

/** @param {string} name */
export const isShown = (name) => !(name in OPTIONAL) || form.classList.contains(`shows-${name}`);

/** @param {string} name */
export function isUsed(name) {
  if (name in ALSO_NEEDED_BY && form.querySelector(`.config${ALSO_NEEDED_BY[name]}`)) return true;
  return [...form.querySelectorAll(`[data-cell="${name}"]`)].some((cell) => "value" in cell && cell.value);
}

/** @param {string} name */
export function showColumn(name, shown = true) {
  if (name in OPTIONAL) form.classList.toggle(`shows-${name}`, shown);
}

/** A column never goes by itself, so that the grid holds still while a cell is retyped. */
export function showUsedColumns() {
  for (const name of Object.keys(OPTIONAL)) if (!isShown(name) && isUsed(name)) showColumn(name);
}
