// @ts-check
// Starts the editor, and says what follows each edit.

import { element } from "../dom.js";
import { toast } from "../toast.js";
import "./clicks.js";
import { showUsedColumns } from "./columns.js";
import { showSummaries } from "./folding.js";
import { base, body, form, stepOf, typed } from "./form.js";
import { followBands, showGroups } from "./groups.js";
import { askForResults, startResults } from "./live.js";
import { showMarkets } from "./markets.js";
import { showMarks } from "./marks.js";
import "./menus.js";
import { redraw } from "./redraw.js";
import { startRequests } from "./requests.js";
import { startSaving } from "./saving.js";
import { putBack } from "./snapshot.js";
import "./typing.js";
import { record, startHistory, travel } from "./undo.js";
import { keepInBrowser, startKeeping, takeDiscarded } from "./unsaved.js";

function showWhatIsUsed() {
  showUsedColumns();
  showMarkets();
  showSummaries();
}

/** @param {unknown} field that was typed in, if any */
function edited(field) {
  followBands();
  askForResults(); // first, so that the server works while the browser does
  const data = typed();
  record(stepOf(data), field);
  keepInBrowser(data);
  showWhatIsUsed();
}

/** Shows a step of the history, without the server if it can. @param {URLSearchParams} step */
async function showStep(step) {
  if (putBack(step, typed())) {
    showGroups();
    edited(null);
  } else if (!(await redraw({}, step))) {
    return null;
  }
  return new URLSearchParams(stepOf(typed()));
}

function start() {
  showGroups();
  showMarks();
  showWhatIsUsed();
  if (body.disabled) return;
  const discarded = takeDiscarded();
  startHistory([...discarded, stepOf(typed())], showStep);
  if (discarded.length) toast("Your changes are discarded.", { action: ["Undo", () => travel(-1)] });
  document.body.addEventListener("typed", (event) => edited(/** @type {CustomEvent} */ (event).detail));
  startRequests();
  startResults();
  startKeeping();
  startSaving();
  if (!base.value) element('input[type="text"]', HTMLElement, form).focus();
}

// The grid's headings stick below the verdicts, however high those are.
const sticky = element(".sticky", HTMLElement);
new ResizeObserver(() => document.documentElement.style.setProperty("--sticky", `${sticky.offsetHeight}px`)).observe(sticky);

document.addEventListener("DOMContentLoaded", start);
