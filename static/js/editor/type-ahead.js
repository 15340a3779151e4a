// @ts-check
// Keys that are typed while the server draws the editor wait, and are then pressed in their order.

import { toast } from "../toast.js";
import { enter } from "./cells.js";

const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"];

/** @type {KeyboardEvent[]} */
const held = [];
let waits = 0;
let hasLostTrack = false; // something happened that cannot be played back

/** @param {KeyboardEvent} event */
const isCommand = (event) => (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");

/** @param {KeyboardEvent} event */
function hold(event) {
  if (!waits || MODIFIERS.includes(event.key) || event.key === "F5") return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (!canBePlayed(event)) hasLostTrack = true;
  if (!hasLostTrack) held.push(event);
}

/** A script cannot paste, compose an accent or move within a text. @param {KeyboardEvent} event */
function canBePlayed(event) {
  if (isCommand(event)) return event.altKey || ["s", "y", "z"].includes(event.key);
  return event.key.length === 1 || ["Enter", "Tab", "Backspace", "ArrowUp", "ArrowDown"].includes(event.key);
}

/** @param {Element} field @param {number} step */
function tabFrom(field, step) {
  const all = [...document.querySelectorAll("#editor :is(input, select, button):not([tabindex='-1'], :disabled)")];
  const shown = all.filter((each) => each.checkVisibility());
  if (shown.includes(field)) enter(shown[shown.indexOf(field) + step]);
}

/** @param {KeyboardEvent} event */
function play(event) {
  const field = document.activeElement ?? document.body;
  const { key, code, altKey, ctrlKey, metaKey, shiftKey } = event;
  const again = new KeyboardEvent("keydown", { key, code, altKey, ctrlKey, metaKey, shiftKey, bubbles: true, cancelable: true });
  if (!field.dispatchEvent(again) || isCommand(event)) return;
  // Unlike setting a value, these commands count as typing, so that leaving the field fires `change`.
  if (key === "Tab") tabFrom(field, shiftKey ? -1 : 1);
  else if (key === "Backspace") document.execCommand("delete");
  else if (key.length === 1 && field instanceof HTMLInputElement) document.execCommand("insertText", false, key);
}

function release() {
  waits--;
  // A key may start another wait, and the rest then wait with it.
  while (!waits && held.length) play(/** @type {KeyboardEvent} */ (held.shift()));
  if (waits || !hasLostTrack) return;
  hasLostTrack = false;
  document.getElementById("grid")?.focus({ preventScroll: true });
  toast("The server was slow, and some of your keys were not taken. Click the cell where you want to go on.", { lasting: true });
}

/** @returns {() => void} what ends the wait */
export function holdTyping() {
  waits++;
  return release;
}

addEventListener("keydown", hold, { capture: true });
addEventListener("pointerdown", () => {
  hasLostTrack ||= waits > 0;
}, { capture: true });
