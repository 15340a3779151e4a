// Connects the editor's parts to the page's events.

import { enter, isCell, rowsOfBand, shareWithBand } from "./cells.js";
import { copy, paste } from "./clipboard.js";
import { openDetails } from "./details.js";
import { unfoldAround } from "./folding.js";
import { openBands, stateGroups } from "./groups.js";
import { earlierValue, pressKey } from "./keys.js";
import { readPastedTable } from "./pasted-table.js";
import { fillPreset } from "./presets.js";
import { openDeclaration } from "./questions.js";
import { rowCommand, sortRows } from "./rows.js";
import { discard, isUnsaved, keepOnServer, previewUnsaved, redraw, start } from "./sync.js";
import { all, announceEdit, locate, moreOf, radios, setMore } from "./table.js";
import { toast } from "../toast.js";
import { holdTyping } from "./type-ahead.js";
import { travel } from "./undo.js";

const byId = (id) => document.getElementById(id);
const form = byId("editor");

async function showWorked(row) {
  if (!byId("worked") || row.resultIndex === undefined) return;
  byId("worked-steps").replaceChildren();
  await htmx.ajax("POST", byId("worked").dataset.url, { source: "#worked", target: "#worked-steps", values: { index: row.resultIndex } });
  if (byId("worked-steps").hasChildNodes()) byId("worked").showModal();
}

async function act({ dataset: { action } }) {
  const names = action === "add-radio" ? '[data-radio="name"]' : action.startsWith("add-antenna") && '[data-antenna="name"]';
  const [count, release] = names ? [all(names).length, holdTyping()] : [];
  await redraw({ action });
  if (names && all(names).length === count) { // nothing was added, so no name is typed over
    document.activeElement.blur();
    return release();
  }
  if (/^(remove-radio|remedy)/.test(action)) toast(`${action.startsWith("remedy") ? "Applied" : "Radio removed"}. Ctrl+Z undoes it.`);
  if (action.startsWith("to-library") && !document.querySelector(`[data-action="${action}"]`)) toast("The radio is in the library now. Save the product to keep the link.");
  if (action === "add-radio") enter(radios().at(-1).querySelector('[data-radio="name"]'));
  else if (action.startsWith("add-antenna")) enter(all('[data-antenna="name"]', radios()[action.split(":")[1]]).at(-1));
  else (document.querySelector(`[data-action="${action}"]`) ?? document.querySelector('[data-action="add-group"]'))?.focus({ preventScroll: true });
  release?.();
}

function goTo({ dataset: { target, answer } }) {
  const { row, name, field } = locate(target);
  if (answer) {
    setMore(row, { ...moreOf(row), [name]: answer });
    return announceEdit();
  }
  if (field?.dataset.row) return openDetails(row, name);
  unfoldAround(field);
  enter(field);
}

// Leaving a cell is what applies its preset.
function save(field) {
  field.blur?.();
  field.focus?.();
  byId("save")?.click();
}

const clicks = {
  '[data-row="details"]': (button) => openDetails(button.closest("tr")),
  "[data-row]": (button) => rowCommand(button.dataset.row, [button.closest("tr")]),
  "[data-sort]": sortRows,
  "#undo": () => travel(-1),
  "#redo": () => travel(1),
  "#keep": keepOnServer,
  "[data-close]": (button) => button.parentElement.remove(),
  ".has-remarks .count": (cell) => toast(cell.title, { action: ["Close", () => {}] }),
  '.config [class*="verdict-"]': (cell) => showWorked(cell.parentElement),
  ".mimo": (button) => {
    const { correlated, ...others } = moreOf(button.closest("tr"));
    setMore(button.closest("tr"), correlated === "no" ? others : { ...others, correlated: "no" });
    announceEdit();
  },
  "[data-question]": openDeclaration,
  "[data-action]": act,
  "[data-target]": goTo,
  "[data-bands]": openBands,
  "[data-discard]": discard,
  "[data-save-over]": (button) => {
    form.elements.base.value = button.dataset.saveOver;
    byId("save").click();
  },
  "#open-library": () => {
    Object.assign(byId("library"), { returnValue: "" }).showModal();
    byId("module-search").value = "";
  },
  "#tab-preview": (link, event) => {
    if (!isUnsaved() && form.elements.base.value) return;
    event.preventDefault();
    previewUnsaved();
  },
  // These work on the saved revision, which would not be what the page shows.
  "[data-download], [data-needs-saved], #tab-review": (_, event) => {
    if (byId("editor-body").disabled || !isUnsaved()) return;
    event.preventDefault();
    toast("Save first: this uses the saved revision, and you have unsaved changes.");
  },
};

document.body.addEventListener("click", (event) => {
  const selector = Object.keys(clicks).find((each) => event.target.closest(each));
  if (selector) clicks[selector](event.target.closest(selector), event);
});

form.addEventListener("input", ({ target }) => {
  if (target.dataset.cell) shareWithBand(target);
  if (target.closest("#matrix")) stateGroups(target);
  if ("band" in target.dataset) {
    for (const row of rowsOfBand(target.closest(".radio"), target.dataset.band)) row.classList.toggle("is-off", !target.checked);
  }
  announceEdit(target.matches('[type="checkbox"], select') ? null : target);
});

// On `change`, since "LTE Band 1" is also on the way to "LTE Band 19".
form.addEventListener("change", ({ target }) => {
  if (target.dataset.cell === "band" && fillPreset(target.closest("tr"), earlierValue())) announceEdit(target);
});

form.addEventListener("paste", (event) => isCell(event.target) && paste(event, readPastedTable));
for (const type of ["copy", "cut"]) document.addEventListener(type, (event) => isCell(document.activeElement) && copy(event));
// The browser's own undo knows only one field's typing.
form.addEventListener("beforeinput", (event) => {
  if (!event.inputType.startsWith("history")) return;
  event.preventDefault();
  travel(event.inputType === "historyUndo" ? -1 : 1);
});
form.addEventListener("submit", (event) => event.preventDefault());

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const row = target.dataset?.cell && target.closest("tr");
  const letter = event.ctrlKey || event.metaKey ? key.toLowerCase() : "";
  const adds = event.altKey && !letter && { KeyN: '[data-action="add-radio"]', KeyA: '[data-action^="add-antenna"]' }[event.code];
  if (byId("editor-body").disabled || document.querySelector("dialog[open]")) return;
  if (["z", "y"].includes(letter) && target.id !== "reason") travel(letter === "z" && !event.shiftKey ? -1 : 1);
  else if (adds) (target.closest(".radio")?.querySelector(adds) ?? all(adds).at(-1))?.click();
  else if (letter === "s" || (target.id === "reason" && key === "Enter")) save(target);
  else if (row && event.altKey && key === "Enter") openDetails(row);
  else if (row && key === "F4") showWorked(row);
  else if (key === "Enter" && target.matches("#conditions input")) enter(form.querySelector('[data-radio="name"]'));
  else if (key === "Enter" && (target.dataset?.radio || target.dataset?.antenna)) enter(target.closest(".radio").querySelector(".config:not(.is-off) input"));
  else if (!row || !pressKey(event, target)) return;
  event.preventDefault();
});

byId("module-search")?.addEventListener("input", ({ target }) => {
  for (const label of all("#module-list label")) label.hidden = !label.textContent.toLowerCase().includes(target.value.toLowerCase());
});
byId("library")?.addEventListener("close", ({ target }) => {
  const modules = all("#module-list :checked").map((box) => box.value);
  if (target.returnValue === "add" && modules.length) redraw({ action: "add-modules", modules });
});

new ResizeObserver(([{ target }]) => {
  document.documentElement.style.setProperty("--sticky", `${target.offsetHeight}px`);
}).observe(document.querySelector(".sticky"));

document.addEventListener("DOMContentLoaded", () => {
  start();
  if (!form.elements.base.value) form.querySelector('input[type="text"]').focus();
});
