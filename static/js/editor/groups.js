// @ts-check
// Edits to the groups: which radios are in each, and with which bands.

import { element } from "../dom.js";
import { membersOfGroups, placeOf, showMatrix } from "./matrix.js";
import { announceEdit, radios } from "./table.js";

const MOST_TRANSMITTERS_OFFERED = 4;
/** @type {WeakMap<Element, string[]>} */
const knownBands = new WeakMap();

/** @param {Element} radio */
function bandsOf(radio) {
  const rows = [...radio.querySelectorAll(".config:not(.is-off)")];
  const used = rows.filter((row) => [...row.querySelectorAll("input")].some((input) => input.value));
  return [...new Set(used.map((row) => element('[data-cell="band"]', HTMLInputElement, row).value.trim()))];
}

/** The radios that some group narrows to certain bands. */
function narrowed() {
  const groups = membersOfGroups();
  return radios().flatMap((radio, position) => {
    const within = groups.filter((members) => members[position]?.some(Boolean));
    return within.length ? [{ radio, position, within }] : [];
  });
}

/** A renamed band keeps its place in each group, and a new one joins until the user says otherwise. */
export function followBands() {
  for (const { radio, position, within } of narrowed()) {
    const [bands, known] = [bandsOf(radio), knownBands.get(radio) ?? []];
    const isAdded = known.every((band) => bands.includes(band));
    for (const band of bands.filter((each) => !known.includes(each))) {
      for (const members of within) {
        const slots = members[position].filter((slot) => slot !== null);
        if (slots.length < members[position].length || slots.flat().includes(band)) continue;
        const gone = slots.flat().find((each) => !bands.includes(each));
        if (gone === undefined && isAdded) slots.at(-1)?.push(band);
        members[position] = slots.map((slot) => slot.map((each) => (each === gone ? band : each)));
      }
    }
    knownBands.set(radio, bands);
  }
  showMatrix();
}

export function showGroups() {
  for (const { radio } of narrowed()) knownBands.set(radio, bandsOf(radio));
  showMatrix();
}

/** After any edit in the matrix, the groups are the user's own. @param {Element} control */
export function stateGroups(control) {
  delete element("#groups", HTMLElement).dataset.assumed;
  if (!(control instanceof HTMLInputElement && control.type === "checkbox")) return;
  const { members, radio } = placeOf(control);
  if (control.checked) members[radio] = [null];
  else delete members[radio];
}

/** @param {Element} button */
export function openBands(button) {
  const dialog = element("#band-choice", HTMLDialogElement);
  const table = element("table", HTMLTableElement, dialog);
  const { members, radio } = placeOf(button);
  const bands = bandsOf(radios()[radio]);
  const slots = members[radio].map((slot) => slot ?? bands);
  const spare = Math.max(1, Math.min(bands.length, MOST_TRANSMITTERS_OFFERED) - slots.length);
  slots.push(...Array.from({ length: spare }, () => []));

  table.replaceChildren();
  const titles = ["Band", ...slots.map((_, index) => `Transmitter ${index + 1}`)];
  table.createTHead().insertRow().append(...titles.map((textContent) => Object.assign(document.createElement("th"), { textContent })));
  const body = table.createTBody();
  const boxes = bands.map((band) => {
    const line = body.insertRow();
    line.insertCell().append(band || "No band");
    return slots.map((slot, index) => {
      const box = { type: "checkbox", checked: slot.includes(band), ariaLabel: `${band} on transmitter ${index + 1}` };
      return line.insertCell().appendChild(Object.assign(document.createElement("input"), box));
    });
  });
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue !== "set") return;
    const chosen = slots.map((_, column) => bands.filter((_, index) => boxes[index][column].checked)).filter((slot) => slot.length);
    const everything = chosen.length === 1 && chosen[0].length === bands.length;
    members[radio] = everything || !chosen.length ? [null] : chosen;
    showGroups();
    stateGroups(button);
    announceEdit();
  };
  dialog.showModal();
}
