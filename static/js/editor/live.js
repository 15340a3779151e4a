// @ts-check
// Results follow each edit. An answer is shown only if nothing was typed since its question.

import { element } from "../dom.js";
import { body } from "./form.js";
import { htmx } from "./htmx.js";
import { showMarks } from "./marks.js";
import { notice } from "./notices.js";

const SETTLE_MS = 500;
const FADE_MS = 300;
const RETRY_MS = 3000;
const outcome = document.querySelector(".outcome");

let edits = 0;
let timer = 0;
let fading = 0;
let focusedAt = 0; // where the focused field was on the screen before an answer

export const editCount = () => edits;
const focusTop = () => document.activeElement?.getBoundingClientRect().top ?? 0;

export function askForResults() {
  edits++;
  clearTimeout(timer);
  outcome?.classList.add("is-unsettled");
  // Fading restyles every row, so it waits for an answer that is slow.
  fading ||= setTimeout(() => document.body.classList.add("is-stale"), FADE_MS);
  htmx.trigger(document.body, "edited");
}

/** @param {number} status of the request that failed; 0 if it reached no server */
export function retryLater(status) {
  Object.assign(element("#connection", HTMLElement), { hidden: false, textContent: status ? "No results" : "No connection" });
  document.body.classList.add("is-cut-off");
  if (status !== 400) timer = setTimeout(() => htmx.trigger(document.body, "edited"), RETRY_MS);
}

/** @param {Element} live */
function showResults(live) {
  showMarks();
  clearTimeout(fading);
  fading = 0;
  document.body.classList.remove("is-stale", "is-cut-off");
  for (const part of document.querySelectorAll("#remarks, #on-record")) {
    part.toggleAttribute("inert", Boolean(live.querySelector(".is-waiting")));
  }
  // The panel above the grid may have grown, and a scrolled page must not move under the cursor.
  if (scrollY > 0 && body.contains(document.activeElement)) scrollBy({ top: focusTop() - focusedAt, behavior: "instant" });
  notice.querySelector("[data-passing]")?.remove();
  element("#connection", HTMLElement).hidden = true;
  timer = setTimeout(() => htmx.trigger(document.body, "settled"), SETTLE_MS);
}

export function startResults() {
  htmx.on("htmx:beforeSwap", ({ detail }) => {
    const isOutdated = detail.requestConfig.headers["X-Edit"] !== edits;
    if (isOutdated && detail.target.matches("#live, #remedies, .outcome .panel")) detail.shouldSwap = false;
    focusedAt = focusTop();
  });
  htmx.on("htmx:afterSwap", ({ detail: { target }, target: swapped }) => {
    if (swapped !== target) return; // an out-of-band part of the same answer
    if (target.id === "live") showResults(target);
    if (target.id === "details") outcome?.classList.remove("is-unsettled");
  });
  htmx.trigger(document.body, "opened");
}
