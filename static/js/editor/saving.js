// @ts-check
// Saving, which loads the page afresh, and a download that waits for it.

import { toast } from "../toast.js";
import { htmx } from "./htmx.js";
import { editCount } from "./live.js";
import { rememberPlace, returnToPlace } from "./place.js";
import { carryOver, forget } from "./unsaved.js";

let wanted = ""; // the download that follows the save under way

/** Gives a download's address without its revision, which a save changes. @param {HTMLAnchorElement} link */
const fileOf = (link) => link.href.replace(/revision=\d+/, "");

export function save() {
  // Leaving a cell is what fills in its band's frequencies.
  const field = document.activeElement;
  if (field instanceof HTMLElement) {
    field.blur();
    field.focus();
  }
  document.getElementById("save")?.click();
}

/** @param {HTMLAnchorElement} link */
export function offerToSaveFirst(link) {
  const saveAndDownload = () => {
    wanted = fileOf(link);
    save();
  };
  toast("A download has the saved revision, and you have unsaved changes.", { action: ["Save and download", saveAndDownload] });
}

function resumeDownload() {
  const file = sessionStorage.download;
  delete sessionStorage.download;
  const links = [...document.querySelectorAll("#downloads a")].filter((each) => each instanceof HTMLAnchorElement);
  links.find((link) => fileOf(link) === file)?.click();
}

/** @param {CustomEvent<import("./htmx.js").Detail>} event */
function afterSave({ detail: { xhr, requestConfig } }) {
  if (requestConfig.elt.id !== "save") return;
  const [next, file] = [xhr.getResponseHeader("HX-Redirect"), wanted];
  wanted = "";
  if (!next) return;
  rememberPlace(next);
  forget();
  if (requestConfig.headers["X-Edit"] !== editCount()) carryOver(next, xhr.getResponseHeader("X-Revision") ?? "");
  else if (file) sessionStorage.download = file;
}

export function startSaving() {
  htmx.on("htmx:beforeOnLoad", afterSave);
  returnToPlace();
  try {
    resumeDownload();
  } catch { /* a browser without storage has no download waiting */ }
}
