// @ts-check
// What a click on each of the editor's controls does.

import { element } from "../dom.js";
import { toast } from "../toast.js";
import { act } from "./actions.js";
import { enter, rowOf } from "./cells.js";
import { showColumn } from "./columns.js";
import { openDetails, showWorked } from "./details.js";
import { toggleFold, unfoldAround } from "./folding.js";
import { base, body, previewUnsaved } from "./form.js";
import { openBands } from "./groups.js";
import { openLibrary } from "./library.js";
import { leaveOut } from "./markets.js";
import { openDeclaration } from "./questions.js";
import { sortRows } from "./rows.js";
import { offerToSaveFirst, save } from "./saving.js";
import { announceEdit, locate, moreOf, setMore } from "./table.js";
import { travel } from "./undo.js";
import { discard, isUnsaved, saveAsDraft } from "./unsaved.js";

/** Goes to the field that a message is about, or gives it the offered answer. @param {HTMLElement} button */
function goTo({ dataset: { target = "", answer } }) {
  const { row, name, field } = locate(target);
  if (answer) {
    setMore(row, { ...moreOf(row), [name]: answer });
    return announceEdit();
  }
  if (name === "not_in") return enter(row.querySelector("[data-market]"));
  if (field?.dataset.menu) return openDetails(row, name);
  if (name) showColumn(name);
  unfoldAround(field);
  enter(field);
}

/** @param {HTMLElement} button */
function fillIn(button) {
  const fields = (button.dataset.fillIn ?? "").split(" ").map((name) => locate(`field:${name}`).field);
  for (const field of fields) unfoldAround(field);
  enter(fields[0]);
}

/** @param {HTMLElement} button */
function switchCorrelated(button) {
  const { correlated, ...others } = moreOf(rowOf(button));
  setMore(rowOf(button), correlated === "no" ? others : { ...others, correlated: "no" });
  announceEdit();
}

/** Stops what works on the saved revision, if the page shows another. @param {HTMLElement} control @param {Event} event */
function needSaved(control, event) {
  if (body.disabled || !isUnsaved()) return;
  event.preventDefault();
  if (control instanceof HTMLAnchorElement && "download" in control.dataset) offerToSaveFirst(control);
  else toast("Save first: this uses the saved revision, and you have unsaved changes.", { action: ["Save now", save] });
}

/** The first selector that fits takes the click. @type {Record<string, (control: HTMLElement, event: Event) => unknown>} */
const CLICKS = {
  "[data-sort]": sortRows,
  "[data-unfold]": toggleFold,
  "#undo": () => travel(-1),
  "#redo": () => travel(1),
  "#keep": saveAsDraft,
  "#open-library": openLibrary,
  "#open-keys": () => element("#keys", HTMLDialogElement).showModal(),
  "[data-close]": (button) => button.parentElement?.remove(),
  ".has-remarks .count": (cell) => toast(cell.title, { action: ["Close", () => {}] }),
  '.config [class*="verdict-"]:not(.is-selected)': (cell) => showWorked(rowOf(cell)),
  ".mimo": switchCorrelated,
  "[data-question]": openDeclaration,
  "[data-action]": (button) => act(button.dataset.action ?? ""),
  "[data-target]": goTo,
  "[data-fill-in]": fillIn,
  "[data-leave-out]": leaveOut,
  "[data-bands]": openBands,
  "[data-discard]": discard,
  "[data-save-over]": (button) => {
    base.value = button.dataset.saveOver ?? "";
    save();
  },
  "#tab-preview": (_, event) => {
    if (!isUnsaved() && base.value) return;
    event.preventDefault();
    previewUnsaved();
  },
  "[data-download], [data-needs-saved], #tab-review": needSaved,
};

document.body.addEventListener("click", (event) => {
  for (const [selector, click] of Object.entries(CLICKS)) {
    const control = event.target instanceof Element && event.target.closest(selector);
    if (control instanceof HTMLElement) return void click(control, event);
  }
});
