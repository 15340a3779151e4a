// @ts-check
// The matrix of radios and groups. Each column's heading holds its members; the lines only show
// them, a part at a time if there are too many.

import { element, setText } from "../dom.js";

/** @typedef {(string[] | null)[]} Slots the bands of each transmitter of a radio; null for any */
/** @typedef {Record<number, Slots>} Members by the radio's position */

const MOST_CELLS = 1500;
/** @type {WeakMap<Element, Members>} */
const parsed = new WeakMap();
let first = 0;

/** Changing what this returns changes the groups. @returns {Members[]} */
export function membersOfGroups() {
  return [...document.querySelectorAll("#matrix [data-members]")].map((heading) => {
    const members = parsed.get(heading) ?? JSON.parse(heading.getAttribute("data-members") ?? "{}");
    parsed.set(heading, members);
    return members;
  });
}

/** @param {Element} control @returns {{members: Members, radio: number}} */
export function placeOf(control) {
  const cell = /** @type {HTMLTableCellElement} */ (control.closest("td"));
  return { members: membersOfGroups()[cell.cellIndex - 1], radio: Number(cell.parentElement?.dataset.position) };
}

/** @param {HTMLTableSectionElement} body @param {number} groups */
function addLine(body, groups) {
  const line = body.insertRow();
  line.append(Object.assign(document.createElement("th"), { scope: "row" }));
  const { content } = element("#matrix-cell", HTMLTemplateElement);
  for (let column = 0; column < groups; column++) line.append(content.cloneNode(true));
  return line;
}

/** Touches only what changed, so the focus stays. */
export function showMatrix() {
  const groups = membersOfGroups();
  if (!groups.length) return;
  const names = [...document.querySelectorAll('#grid [data-radio="name"]')].map((field) => /** @type {HTMLInputElement} */ (field).value);
  const most = Math.floor(MOST_CELLS / groups.length);
  showParts(names, most);
  const [body, shown] = [element("#matrix tbody", HTMLTableSectionElement), names.slice(first, first + most)];
  while (body.rows.length > shown.length) body.deleteRow(-1);
  shown.forEach((name, index) => {
    const line = body.rows[index] ?? addLine(body, groups.length);
    line.dataset.position = String(first + index);
    setText(line.cells[0], name);
    groups.forEach((members, column) => {
      const [cell, slots] = [line.cells[column + 1], members[first + index]];
      const [box, label] = [element("input", HTMLInputElement, cell), `${name} is in group ${column + 1}`];
      box.checked = Boolean(slots);
      if (box.ariaLabel !== label) box.ariaLabel = label;
      setText(element("button", HTMLElement, cell), (slots ?? [null]).map((bands) => bands?.join(" or ") ?? "any band").join(" + "));
    });
  });
}

/** @param {string[]} names @param {number} most */
function showParts(names, most) {
  const choice = element("#matrix-part", HTMLSelectElement);
  const count = Math.ceil(names.length / most);
  const part = Math.min(Math.floor(first / most), count - 1);
  first = part * most;
  /** @type {HTMLElement} */ (choice.parentElement).hidden = count < 2;
  choice.length = count;
  [...choice.options].forEach((option, index) => {
    const last = Math.min(names.length, (index + 1) * most);
    setText(option, `${index * most + 1} to ${last} of ${names.length}: ${names[index * most]} to ${names[last - 1]}`);
  });
  choice.selectedIndex = part;
  choice.oninput = (event) => {
    event.stopPropagation(); // it is no edit
    first = choice.selectedIndex * most;
    showMatrix();
  };
}
