// @ts-check
// The three ways to state a loop or coil. Two of them are typed into the row's power cell.

import { element } from "../dom.js";
import { cellIn } from "./cells.js";
import { moreOf, setMore } from "./table.js";

const MEASURED = ["e_field", "h_field", "probe_distance", "probe_source"];

/** @param {string} name */
const box = (name) => element(`#loop [data-loop="${name}"]`, HTMLInputElement);

/** @param {Element} row @param {boolean} readOnly */
export function showLoop(row, readOnly) {
  const power = cellIn(row, "power").value.trim();
  const [, field = "", distance = ""] = /^(\S+) ?dB[µu]V\/m at (\S+) ?m$/.exec(power) ?? [];
  const isOther = field || cellIn(row, "gain").value || cellIn(row, "kind").value;
  const intoCoil = isOther ? "" : power.replace(/^[-\d.,]+$/, "$& dBm");
  for (const [name, value] of Object.entries({ field, distance, power: intoCoil })) Object.assign(box(name), { value, disabled: readOnly });
}

/** Typing in one of the three ways empties the other two. @param {Element} row @param {HTMLInputElement} typedIn */
export function takeFromLoop(row, typedIn) {
  const way = typedIn.dataset.loop ?? (["e_field", "h_field"].includes(typedIn.name) ? "measured" : "");
  if (!way) return;
  if (way !== "power") box("power").value = "";
  if (way === "power" || way === "measured") box("field").value = box("distance").value = "";
  const [field, distance, power] = ["field", "distance", "power"].map((name) => box(name).value.trim());
  const strength = field && `${field} dBµV/m at ${distance} m`;
  cellIn(row, "power").value = strength || power.replace(/\d$/, "$& mW");
  cellIn(row, "kind").value = "";
  if (way === "power") cellIn(row, "gain").value = "";
  if (way === "measured") return;
  setMore(row, Object.fromEntries(Object.entries(moreOf(row)).filter(([name]) => !MEASURED.includes(name))));
  for (const name of MEASURED) element(`#row-details [name="${name}"]`, HTMLInputElement).value = "";
}
