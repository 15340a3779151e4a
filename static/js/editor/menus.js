// @ts-check
// The menus of a row, a radio and the columns. A button opens each, and so does a right click.

import { element } from "../dom.js";
import { act } from "./actions.js";
import { cellIn, enter, isFitted, radioOf, rowOf, shownRows } from "./cells.js";
import { copyWithResults } from "./clipboard.js";
import { isShown, isUsed, OPTIONAL, showColumn } from "./columns.js";
import { openDetails, showWorked } from "./details.js";
import { unfoldAround } from "./folding.js";
import { body } from "./form.js";
import { giveMarketsToRadio, showMarkets } from "./markets.js";
import { moveRows, rowCommand } from "./rows.js";
import { selectedRows } from "./selection.js";
import { radios } from "./table.js";

/** @typedef {{label: string, run: () => unknown, keys?: string, when?: boolean, isTicked?: boolean, isLocked?: boolean}} Item */

const MOST_TO_MERGE = 8;
const menu = element("#menu", HTMLElement);
const isProduct = Boolean(document.getElementById("worked"));
/** @type {Element | null} */
let opener = null;

/** @param {HTMLTableRowElement} row @returns {Item[]} */
function ofRow(row) {
  const rows = selectedRows().includes(row) ? selectedRows() : [row];
  const [isFree, what] = [!body.disabled && !isFitted(row), rows.length > 1 ? `${rows.length} rows` : "the row"];
  return [
    { label: "Details: measurements, SAR, reasons", keys: "Alt+Enter", run: () => openDetails(row) },
    { label: "Calculation", keys: "F4", run: () => showWorked(row), when: isProduct && "result" in row.dataset },
    { label: `Copy ${what} with results`, run: () => copyWithResults(rows) },
    { label: "Give its markets to the whole radio", run: () => giveMarketsToRadio(row), when: !body.disabled && isShown("markets") },
    { label: `Clone ${what}`, keys: "Ctrl+Shift+D", run: () => rowCommand("duplicate", rows), when: isFree },
    { label: "Move up", keys: "Alt+↑", run: () => moveRows(rows, -1), when: isFree },
    { label: "Move down", keys: "Alt+↓", run: () => moveRows(rows, 1), when: isFree },
    { label: `Remove ${what}`, keys: "Ctrl+Del", run: () => rowCommand("remove", rows), when: isFree },
  ];
}

/** Offers the nearest radios, since a product may have hundreds. @param {number} position @returns {Item[]} */
function merges(position) {
  const others = [...radios().entries()].filter(([index, radio]) => index !== position && !isFitted(radio));
  const nearest = others.sort(([one], [other]) => Math.abs(one - position) - Math.abs(other - position)).slice(0, MOST_TO_MERGE);
  return nearest.sort(([one], [other]) => one - other).map(([index, radio]) => ({
    label: `Merge into ${element('[data-radio="name"]', HTMLInputElement, radio).value}`,
    run: () => act(`merge:${index}:${position}`),
  }));
}

/** @param {HTMLTableSectionElement} radio @returns {Item[]} */
function ofRadio(radio) {
  if (body.disabled) return [];
  const [position, isFree] = [radios().indexOf(radio), !isFitted(radio)];
  const openFields = () => {
    const field = radio.querySelector('[data-radio="fcc_id"]');
    unfoldAround(field);
    enter(field);
  };
  return [
    { label: "Details: FCC ID, ISED number, separation", run: openFields, when: isProduct },
    { label: "Add a row", run: () => rowCommand("add", shownRows(radio)), when: isFree },
    { label: "Add antenna", keys: "Alt+A", run: () => act(`add-antenna:${position}`) },
    { label: "It uses two bands at once", run: () => act(`two-bands:${position}`), when: isProduct },
    ...(isFree ? merges(position) : []),
    { label: "Save to library", run: () => act(`to-library:${position}`), when: isProduct && isFree },
    { label: "Unlink from the library", run: () => act(`unlink:${position}`), when: !isFree },
    { label: "Remove radio", run: () => act(`remove-radio:${position}`), when: isProduct },
  ];
}

/** @returns {Item[]} */
function ofColumns() {
  return Object.entries(OPTIONAL).map(([name, label]) => ({
    label,
    isTicked: isShown(name),
    isLocked: isUsed(name),
    keys: isUsed(name) ? "in use" : "",
    run() {
      showColumn(name, !isShown(name));
      showMarkets();
    },
  }));
}

/** @param {Item} item */
function buttonFor({ label, run, keys = "", isTicked, isLocked = false }) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "dropdown-item", textContent: label });
  Object.assign(button, { role: isTicked === undefined ? "menuitem" : "menuitemcheckbox", ariaLabel: label, disabled: isLocked });
  if (isTicked !== undefined) button.ariaChecked = String(isTicked);
  button.dataset.keys = keys;
  button.onclick = () => {
    close();
    run();
  };
  return button;
}

/** @param {Element} place in a row, a radio's first line or the headings @param {number} x @param {number} y */
function open(place, x, y) {
  const row = place.closest(".config") && rowOf(place);
  const items = row ? ofRow(row) : place.closest(".radio") ? ofRadio(radioOf(place)) : ofColumns();
  if (!items.length) return;
  opener = row && !row.contains(document.activeElement) ? cellIn(row, "band") : document.activeElement;
  if (row && opener?.matches("[data-menu]")) opener = cellIn(row, "band");
  menu.replaceChildren(...items.filter(({ when }) => when !== false).map(buttonFor));
  menu.classList.add("show");
  menu.style.left = `${Math.max(0, Math.min(x, innerWidth - menu.offsetWidth - 20))}px`;
  menu.style.top = `${Math.max(0, Math.min(y, innerHeight - menu.offsetHeight - 4))}px`;
  choices()[0]?.focus({ preventScroll: true });
}

const choices = () => [...menu.querySelectorAll("button")].filter((button) => !button.disabled);

function close() {
  if (!menu.matches(".show")) return;
  menu.classList.remove("show");
  enter(opener);
}

document.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("[data-menu]");
  if (button) open(button, button.getBoundingClientRect().left, button.getBoundingClientRect().bottom);
});
// With Shift, a right click brings the browser's own menu.
document.addEventListener("contextmenu", (event) => {
  const { target } = event;
  if (!(target instanceof Element && target.closest("#grid")) || (event.shiftKey && event.button === 2)) return;
  event.preventDefault();
  open(target, event.clientX, event.clientY);
});
document.addEventListener("pointerdown", ({ target }) => {
  if (!(target instanceof Node && menu.contains(target))) menu.classList.remove("show");
});
// Bootstrap takes the keys of every dropdown menu as they come down from the document.
addEventListener("keydown", (event) => {
  if (!menu.matches(".show")) return;
  const [buttons, step] = [choices(), { ArrowDown: 1, ArrowUp: -1 }[event.key]];
  if (step) buttons.at((buttons.findIndex((each) => each.matches(":focus")) + step) % buttons.length)?.focus();
  else if (["Escape", "Tab"].includes(event.key)) close();
  else return;
  event.preventDefault();
  event.stopPropagation();
}, { capture: true });
