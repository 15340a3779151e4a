// @ts-check
// One history over the whole editor. Each step is all that was typed, so nothing is undone by half.

import { element } from "../dom.js";
import { described } from "./snapshot.js";
import { toast } from "../toast.js";

const MOST_CHARACTERS = 40e6;
const POLL_MS = 20;

/** @type {string[]} */
let steps = [];
let position = 0;
/** @type {unknown} */
let lastField = null;
let queue = Promise.resolve();
let isRestoring = false;
/** @type {(step: URLSearchParams) => Promise<URLSearchParams | null>} */
let restore;
/** @type {HTMLElement | undefined} */
let message;

function showButtons() {
  element("#undo", HTMLButtonElement).disabled = position === 0;
  element("#redo", HTMLButtonElement).disabled = position === steps.length - 1;
  element("#history-buttons", HTMLElement).hidden = steps.length === 1;
}

/**
 * @param {string[]} first the steps so far; the last is what the page shows
 * @param {typeof restore} restorer gives what the page shows afterwards, or null if it failed
 */
export function startHistory(first, restorer) {
  [steps, position, restore] = [first, first.length - 1, restorer];
  showButtons();
}

/** @param {string} step @param {unknown} field that was typed in, if any */
export function record(step, field) {
  if (isRestoring || step === steps[position]) return;
  const isSameEdit = Boolean(field) && field === lastField && position > 0;
  steps = steps.slice(0, isSameEdit ? position : position + 1);
  lastField = step === steps.at(-1) ? null : field;
  if (step !== steps.at(-1)) steps.push(step);
  while (steps.length > 2 && steps.length * step.length > MOST_CHARACTERS) steps.shift();
  position = steps.length - 1;
  showButtons();
}

/** @param {number} direction -1 undoes, and 1 redoes */
export function travel(direction) {
  queue = queue.then(async () => {
    // An edit that the server is still drawing is the one to undo, and not the one before it.
    while (element("#editor-body", HTMLElement).inert) await new Promise((resume) => setTimeout(resume, POLL_MS));
    const [from, to] = [steps[position], steps[position + direction]].map((step) => (step === undefined ? null : new URLSearchParams(step)));
    message?.remove();
    if (!from || !to) {
      message = toast(`There is nothing to ${direction < 0 ? "undo" : "redo"}.`);
      return;
    }
    isRestoring = true;
    const shown = await restore(to).finally(() => {
      isRestoring = false;
    });
    if (!shown) return;
    position += direction;
    steps[position] = shown.toString();
    lastField = null;
    message = toast(direction < 0 ? `Undone: ${described(to, from)}.` : `Redone: ${described(from, to)}.`);
    showButtons();
  });
}

// Coming back to a field starts a new step.
document.addEventListener("focusin", ({ target }) => {
  if (target !== lastField) setTimeout(() => {
    if (lastField !== document.activeElement) lastField = null;
  });
});
