// @ts-check
// The server draws the editor again, after an action or from values that were kept.

import { rememberFolds } from "./folding.js";
import { base, body, form } from "./form.js";
import { showGroups } from "./groups.js";
import { htmx } from "./htmx.js";
import { announceEdit } from "./table.js";

/** @type {URLSearchParams | null} */
let posted = null;

/** Gives the values that are being drawn in place of what is typed, if any. */
export const replacement = () => posted;

/**
 * @param {object} action what the server should do first
 * @param {URLSearchParams | null} values to draw in place of what is typed
 * @returns {Promise<boolean>} whether it was drawn. If not, the user has been told why.
 */
export async function redraw(action, values = null) {
  const [refold, earlier] = [rememberFolds(), body.firstElementChild];
  posted = values;
  body.inert = true; // anything typed now would be drawn over
  await htmx.ajax("POST", form.dataset.redraw ?? "", { source: form, target: body, values: action }).catch(() => {});
  body.inert = false;
  posted = null;
  if (earlier?.isConnected) return false;
  if (values) base.value = values.get("base") ?? "";
  refold();
  showGroups();
  announceEdit();
  return true;
}
