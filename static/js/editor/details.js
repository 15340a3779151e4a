// @ts-check
// A row's dialogs: its calculation, and its rarer fields where they apply or hold something.

import { cellIn, isFitted } from "./cells.js";
import { element } from "../dom.js";
import { htmx } from "./htmx.js";
import { showLoop, takeFromLoop } from "./loop.js";
import { announceEdit, moreOf, setMore } from "./table.js";

const FIELDS_UP_TO_MHZ = 300;

/** @param {Element} row @param {HTMLInputElement | HTMLTextAreaElement} field */
function applies(row, field) {
  const frequency = cellIn(row, "frequency");
  const mhz = Number.parseFloat(frequency.nextElementSibling?.textContent || frequency.value);
  const isLow = !(mhz > FIELDS_UP_TO_MHZ);
  const [kind, rule] = field.name.split(":");
  if (rule) return Boolean(document.querySelector(`#editor [name="rules"][value="${rule}"]:checked`));
  if (kind === "duty_reason") return !["", "100"].includes(cellIn(row, "duty").value.trim());
  // Only at these frequencies, or very close, does a person stand in the near field.
  if (kind === "near_field_reason") return isLow || Boolean(row.querySelector(".verdict-inconclusive"));
  return field.closest('[data-part="fields"]') ? isLow && !isFitted(row) : true;
}

/** A ticked box is kept as the text "yes". @param {HTMLInputElement | HTMLTextAreaElement} field */
function typedIn(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked ? "yes" : "";
  return field.value;
}

/** @param {HTMLInputElement | HTMLTextAreaElement} field @param {string} text */
function show(field, text) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = text === "yes";
  else field.value = text;
}

/** @param {HTMLTableRowElement} row @param {string} [focused] */
export function openDetails(row, focused) {
  const dialog = element("#row-details", HTMLDialogElement);
  const fields = [...dialog.querySelectorAll("[name]")].filter((each) => each instanceof HTMLInputElement || each instanceof HTMLTextAreaElement);
  const readOnly = element("#editor-body", HTMLFieldSetElement).disabled;
  element("h2", HTMLElement, dialog).textContent = `Details of ${cellIn(row, "band").value} ${cellIn(row, "mode").value}`;
  for (const field of fields) {
    show(field, moreOf(row)[field.name] ?? "");
    field.disabled = readOnly || (isFitted(row) && !("own" in field.dataset));
    field.closest('[id^="div_"]')?.toggleAttribute("hidden", !(typedIn(field) || field.name === focused || applies(row, field)));
  }
  const part = element('[data-part="fields"]', HTMLElement, dialog);
  part.hidden = !part.querySelector('[id^="div_"]:not([hidden])');
  dialog.oninput = ({ target }) => {
    if (target instanceof HTMLInputElement) takeFromLoop(row, target);
    const field = fields.find((each) => each === target);
    if (!field) return announceEdit(target);
    const more = { ...moreOf(row), [field.name]: typedIn(field) };
    if (!typedIn(field)) delete more[field.name];
    setMore(row, more);
    announceEdit(field);
  };
  showLoop(row, readOnly || isFitted(row));
  dialog.showModal();
  if (focused === "loop") element("[data-loop]", HTMLElement, dialog).focus();
  else fields.find((field) => field.name === focused)?.focus();
}

/** @param {HTMLElement} row */
export async function showWorked(row) {
  const dialog = document.getElementById("worked");
  if (!(dialog instanceof HTMLDialogElement) || !row.dataset.result) return;
  const steps = element("#worked-steps", HTMLElement);
  steps.replaceChildren();
  await htmx.ajax("POST", dialog.dataset.url ?? "", { source: dialog, target: steps, values: { index: row.dataset.result } });
  if (steps.hasChildNodes()) dialog.showModal();
}
