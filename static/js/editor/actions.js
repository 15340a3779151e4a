// @ts-check
// Changes that the server makes to the radios and groups, and where the cursor goes afterwards.

import { element } from "../dom.js";
import { toast } from "../toast.js";
import { cellIn, enter, shownRows } from "./cells.js";
import { redraw } from "./redraw.js";
import { radios } from "./table.js";
import { holdTyping } from "./type-ahead.js";

/** @type {Record<string, string>} */
const MESSAGES = {
  "remove-radio": "Radio removed. Ctrl+Z undoes it.",
  merge: "The radios are one now, which uses one row at a time. Ctrl+Z undoes it.",
  moved: "The radio had no rows left, so it is removed. Ctrl+Z undoes it.",
  remedy: "Applied. Ctrl+Z undoes it.",
  "to-library": "The radio is in the library now. Save the product to keep the link.",
};

/** Finds the field that an action has added, if any. @param {string} name @param {number} position */
function added(name, position) {
  if (name === "add-radio") return radios().at(-1)?.querySelector('[data-radio="name"]');
  if (name === "add-antenna") return [...radios()[position].querySelectorAll('[data-antenna="name"]')].at(-1);
  return null;
}

/**
 * Keys that are typed meanwhile go to the field that the action leads to, or else nowhere.
 * @param {string} action as "add-radio" or "add-antenna:2"
 * @param {{row: number, column: string}} [cell] where to go on typing, among the shown rows
 */
export async function act(action, cell) {
  const [name, argument] = action.split(":");
  const count = () => document.querySelectorAll("#grid :is(.radio, .antenna)").length;
  const [before, release] = [count(), holdTyping()];
  const isDrawn = await redraw({ action });
  const row = cell && shownRows()[cell.row];
  const next = count() > before ? added(name, Number(argument)) : row && cellIn(row, cell.column);
  if (isDrawn && MESSAGES[name]) toast(MESSAGES[name]);
  if (isDrawn && next) enter(next);
  else element("#grid", HTMLElement).focus({ preventScroll: true });
  release();
  return isDrawn;
}
