// @ts-check
// Work that is not saved yet: the browser's copy of it, and a draft on the server.

import { element } from "../dom.js";
import { draftsAt, keyOf, store } from "../drafts.js";
import { explanation, toast } from "../toast.js";
import { base, csrfToken, form, stepOf, typed } from "./form.js";
import { alertOf, linkButton, notice } from "./notices.js";
import { redraw } from "./redraw.js";

/** @typedef {{key: string, data: string, time: number}} Draft */

const place = `${form.dataset.user}:${location.pathname}`;
const openedOn = base.value;

let storageKey = keyOf(place, openedOn);
let savedStep = "";
/** @type {Draft | null} */
let onServer = JSON.parse(document.getElementById("kept-work")?.textContent ?? "null");
let isOwnDraft = false;

const reason = () => element("#reason", HTMLInputElement);
export const isUnsaved = () => stepOf(typed()) !== savedStep;
/** Tells whether this page made the server's draft or took it up. A save then ends it. */
export const ownsDraft = () => isOwnDraft;

/** @param {URLSearchParams} data */
export function keepInBrowser(data) {
  const isChanged = stepOf(data) !== savedStep;
  element("#unsaved", HTMLElement).hidden = !isChanged;
  reason().hidden = !(isChanged || reason().value || reason() === document.activeElement);
  window.onbeforeunload = store(storageKey, isChanged && data) ? null : () => true;
}

export function forget() {
  window.onbeforeunload = null;
  store(storageKey, null);
}

/** Keeps what was typed during a save, on top of the new revision. @param {string} path @param {string} revision */
export function carryOver(path, revision) {
  const data = typed();
  data.set("base", revision);
  store(keyOf(`${form.dataset.user}:${path}`, revision), data);
}

/** The page is loaded afresh, so what was typed is handed over to its history. */
export function discard() {
  try {
    sessionStorage.discarded = JSON.stringify([place, stepOf(typed())]);
  } catch {
    if (!confirm("This is too large to be brought back. Discard it?")) return;
  }
  forget();
  location.reload();
}

/** @returns {string[]} the step that was discarded just before this page was loaded, if any */
export function takeDiscarded() {
  try {
    const [where, step] = JSON.parse(sessionStorage.discarded ?? "[]");
    delete sessionStorage.discarded;
    return where === place ? [step] : [];
  } catch {
    return [];
  }
}

/** With no data, the server forgets its draft. @param {string} data */
async function sendDraft(data, name = "") {
  const sent = new URLSearchParams({ path: location.pathname, typed: data, name });
  const request = { method: "POST", body: sent, headers: { "X-CSRFToken": csrfToken(), "HX-Request": "true" } };
  const answer = await fetch(element("#keep", HTMLElement).dataset.url ?? "", request).catch(() => null);
  if (!answer?.ok) toast(explanation(answer?.status ?? 0, await answer?.text()), { lasting: true });
  return Boolean(answer?.ok);
}

/** @param {URLSearchParams} data */
const nameIn = (data) => data.get("name") ?? data.get("model") ?? "";

export async function saveAsDraft() {
  const data = typed();
  if (onServer && !isOwnDraft && !confirm("Replace your other draft of this page?")) return;
  if (!(await sendDraft(data.toString(), nameIn(data)))) return;
  [onServer, isOwnDraft] = [null, true];
  offerDrafts();
  toast("Saved as a draft. It is no revision; you find it above the list of products.");
}

/** @param {Draft} draft */
async function restore({ key, data }) {
  const values = new URLSearchParams(data);
  reason().value = values.get("reason") ?? "";
  if (!(await redraw({}, values))) {
    storageKey = keyOf(place, openedOn, { fresh: true }); // so that typing cannot overwrite it
    return offerDrafts("The server did not answer, so this page shows the saved revision. ");
  }
  if (key === "server") [onServer, isOwnDraft] = [null, true];
  else if (key !== storageKey) store(key, null);
  offerDrafts();
  const choices = [linkButton("Discard it", discard), linkButton("Close", () => offerDrafts())];
  notice.prepend(alertOf("Your unsaved work on this page is back.", "info", ...choices));
}

/** Work from another tab, or on an earlier revision, comes back only when asked for. */
function offerDrafts(preface = "") {
  /** @type {Draft[]} */
  const drafts = [...draftsAt(place), ...(onServer ? [onServer] : [])];
  const offers = drafts.filter(({ key }) => key !== storageKey).map((draft) => {
    const values = new URLSearchParams(draft.data);
    const what = draft.key === "server" ? "a draft of" : "unsaved work on";
    const earlier = values.get("base") === openedOn ? "" : `, on revision ${values.get("base")}`;
    const text = `${preface}You have ${what} “${nameIn(values)}” from ${new Date(draft.time).toLocaleString()}${earlier}.`;
    return alertOf(text, "info", linkButton("Bring it here", () => restore(draft)), linkButton("Discard it", () => drop(draft)));
  });
  notice.replaceChildren(...offers);
}

/** @param {Draft} draft */
async function drop(draft) {
  if (draft.key !== "server") store(draft.key, null);
  else if (await sendDraft("")) onServer = null;
  offerDrafts();
  toast("Discarded.", { action: ["Undo", () => restore({ ...draft, key: storageKey })] });
}

export function startKeeping() {
  savedStep = stepOf(typed());
  reason().addEventListener("input", () => keepInBrowser(typed()));
  // Whoever chooses a kind of product wants its rows, so earlier work is only offered.
  if (new URLSearchParams(location.search).has("kind")) storageKey = keyOf(place, openedOn, { fresh: true });
  const own = draftsAt(place).find(({ key }) => key === storageKey);
  if (own) restore(own);
  else offerDrafts();
}
