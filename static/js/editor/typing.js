// @ts-check
// What typing, pasting and the keys outside the grid's cells do.

import { act } from "./actions.js";
import { cellIn, enter, isCell, radioOf, rowOf, rowsOfBand, shareWithBand } from "./cells.js";
import { copy, paste } from "./clipboard.js";
import { openDetails, showWorked } from "./details.js";
import { body, form } from "./form.js";
import { stateGroups } from "./groups.js";
import { earlierValue, pressEnter, pressKey } from "./keys.js";
import { takeTick } from "./markets.js";
import { readPastedTable } from "./pasted-table.js";
import { fillPreset } from "./presets.js";
import { save } from "./saving.js";
import { announceEdit, radios } from "./table.js";
import { travel } from "./undo.js";

form.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLElement)) return;
  if (isCell(target)) shareWithBand(target);
  if (target.closest("#matrix")) stateGroups(target);
  if (target instanceof HTMLInputElement && target.dataset.market) takeTick(target);
  if (target instanceof HTMLInputElement && target.dataset.band !== undefined) {
    for (const row of rowsOfBand(radioOf(target), target.dataset.band)) row.classList.toggle("is-off", !target.checked);
  }
  announceEdit(target.matches('[type="checkbox"], select') ? null : target);
});

// On `change`, since "LTE Band 1" is also on the way to "LTE Band 19".
form.addEventListener("change", ({ target }) => {
  if (isCell(target) && target.dataset.cell === "band" && fillPreset(rowOf(target), earlierValue())) announceEdit(target);
});

form.addEventListener("paste", (event) => isCell(event.target) && paste(event, readPastedTable));
document.addEventListener("copy", copy);
document.addEventListener("cut", copy);
// The browser's own undo knows only one field's typing.
form.addEventListener("beforeinput", (event) => {
  if (!event.inputType.startsWith("history")) return;
  event.preventDefault();
  travel(event.inputType === "historyUndo" ? -1 : 1);
});
form.addEventListener("submit", (event) => event.preventDefault());

/** @param {KeyboardEvent} event @param {Element} field @returns {boolean} whether the key was used */
function pressAnywhere(event, field) {
  const letter = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  const withAlt = event.altKey && !letter ? event.code : "";
  if (["z", "y"].includes(letter) && field.id !== "reason") travel(letter === "z" && !event.shiftKey ? -1 : 1);
  else if (letter === "s" || (field.id === "reason" && event.key === "Enter")) save();
  else if (withAlt === "KeyN" && form.querySelector('[data-action="add-radio"]')) act("add-radio");
  else if (withAlt === "KeyA") act(`add-antenna:${radios().indexOf(radioOf(field) ?? radios().at(-1))}`);
  else return false;
  return true;
}

/** Enter leads from the fields above a table into it. @param {Element} field */
function enterFrom(field) {
  if (field.matches("#conditions input")) enter(form.querySelector('[data-radio="name"]'));
  else if (field.matches("[data-radio], [data-antenna]")) enter(radioOf(field).querySelector(".config:not(.is-off) input"));
  else if (field.matches("[data-market]")) pressEnter(cellIn(rowOf(field), "band"), "band", false);
  else return false;
  return true;
}

/** @param {KeyboardEvent} event @param {Element} field @returns {boolean} whether the key was used */
function pressInEditor(event, field) {
  if (!isCell(field)) return event.key === "Enter" && enterFrom(field);
  if (event.altKey && event.key === "Enter") openDetails(rowOf(field));
  else if (event.key === "F4") showWorked(rowOf(field));
  else return pressKey(event, field);
  return true;
}

document.addEventListener("keydown", (event) => {
  const field = event.target;
  if (!(field instanceof Element) || body.disabled || document.querySelector("dialog[open]")) return;
  if (pressAnywhere(event, field) || pressInEditor(event, field)) event.preventDefault();
});
