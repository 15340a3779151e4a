// Keeps the page, the server and the browser's copy of unsaved work in step.

import { draftsAt, keyOf, store } from "../drafts.js";
import { rememberFolds, showConditions } from "./folding.js";
import { followBands, showGroups } from "./groups.js";
import { showMarks } from "./marks.js";
import { rememberPlace, returnToPlace } from "./place.js";
import { putBack } from "./snapshot.js";
import { readTable } from "./table.js";
import { explanation, toast } from "../toast.js";
import { record, startHistory, travel } from "./undo.js";

const SETTLE_MS = 500;
const FADE_MS = 300;
const RETRY_MS = 3000;
const form = document.getElementById("editor");
const body = document.getElementById("editor-body");
const outcome = document.querySelector(".outcome");
const notice = document.getElementById("notice");
const place = `${form.dataset.user}:${location.pathname}`;
const openedOn = form.elements.base.value;

let storageKey = keyOf(place, openedOn);
let edits = 0; // an answer is shown only if nothing was typed since its question
let original;
let restoring = null; // the kept draft, or the step of the history, that is being drawn
let onServer = JSON.parse(document.getElementById("kept-work")?.textContent ?? "null");
let ownsKeptWork = false; // then saving ends it
let refold;
let timer;
let fading = null;
let focusedAt; // where the focused field was on the screen before an answer

function typed() {
  form.elements.table.value = JSON.stringify(readTable());
  const data = new URLSearchParams(new FormData(form));
  data.delete("csrfmiddlewaretoken");
  return data;
}

function fingerprint(data) {
  return JSON.stringify([...data].filter(([name]) => name !== "reason"));
}

export const isUnsaved = () => fingerprint(typed()) !== original;

function stepOf(data) {
  const step = new URLSearchParams(data);
  step.delete("reason");
  return step;
}

function keep(event) {
  const data = typed();
  record(stepOf(data).toString(), event?.detail);
  const unsaved = fingerprint(data) !== original;
  document.getElementById("unsaved").hidden = !unsaved;
  window.onbeforeunload = store(storageKey, unsaved && data) ? null : () => true;
}

function forget() {
  window.onbeforeunload = null;
  store(storageKey, null);
}

// The page is loaded afresh, so what was typed is handed over to its history.
export function discard() {
  try {
    sessionStorage.discarded = JSON.stringify([place, stepOf(typed()).toString()]);
  } catch {
    if (!confirm("This is too large to be brought back. Discard it?")) return;
  }
  forget();
  location.reload();
}

function discarded() {
  try {
    const [where, step] = JSON.parse(sessionStorage.discarded ?? "[]");
    delete sessionStorage.discarded;
    return where === place ? [step] : [];
  } catch {
    return [];
  }
}

async function showStep(step) {
  if (putBack(step, typed())) {
    showGroups();
    edited();
    return stepOf(typed());
  }
  const drawing = { values: step, isStep: true };
  restoring = drawing;
  await redraw({});
  return drawing.isDrawn ? stepOf(typed()) : null;
}

async function sendToKeep(data, name = "") {
  const sent = new URLSearchParams({ path: location.pathname, typed: data, name });
  const request = { method: "POST", body: sent, headers: { "X-CSRFToken": csrfToken(), "HX-Request": "true" } };
  const answer = await fetch(document.getElementById("keep").dataset.url, request).catch(() => null);
  if (!answer?.ok) toast(explanation(answer?.status ?? 0, await answer?.text()), { lasting: true });
  return answer?.ok;
}

export async function keepOnServer() {
  const data = typed();
  if (onServer && !ownsKeptWork && !confirm("Replace the other work that you kept for this page?")) return;
  if (!(await sendToKeep(data.toString(), data.get("name") ?? data.get("model")))) return;
  [onServer, ownsKeptWork] = [null, true];
  offerDrafts();
  toast("Kept on the server. It is no revision; you find it above the list of products.");
}

function edited(event) {
  edits++;
  followBands();
  clearTimeout(timer);
  outcome?.classList.add("is-unsettled");
  // Fading restyles every row, so it waits for an answer that is slow.
  fading ??= setTimeout(() => document.body.classList.add("is-stale"), FADE_MS);
  htmx.trigger(document.body, "edited"); // first, so that the server works while the browser does
  keep(event);
  showConditions();
}

// Token and values are read at each request: signing in again in another tab changes the token.
export function csrfToken() {
  return /csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
}

export function previewUnsaved() {
  typed();
  form.elements.csrfmiddlewaretoken.value = csrfToken();
  form.submit();
}

export async function redraw(values) {
  refold = rememberFolds();
  body.inert = true; // anything typed now would be drawn over
  try {
    await htmx.ajax("POST", form.dataset.redraw, { source: form, target: body, values });
  } catch { /* `failed` has told the user */ } finally {
    body.inert = false;
  }
}

function alertOf(text, kind, ...controls) {
  const alert = Object.assign(document.createElement("div"), { className: `alert alert-${kind}` });
  alert.append(text, ...controls.filter(Boolean).flatMap((control) => [" ", control]));
  return alert;
}

function linkButton(textContent, onclick) {
  return Object.assign(document.createElement("button"), { type: "button", className: "as-link ms-2", textContent, onclick });
}

function failed({ detail: { xhr, requestConfig } }) {
  const source = requestConfig.elt;
  if (source.matches(".outcome .panel")) return void source.replaceChildren();
  if (source === form && restoring?.isStep) restoring = null;
  if (source === form && restoring) {
    restoring = null;
    storageKey = keyOf(place, openedOn, { fresh: true }); // so that typing cannot overwrite it
    return void offerDrafts("The server did not answer, so this page shows the saved revision. ");
  }
  const expired = xhr.status === 401 || xhr.status === 403;
  const link = { href: "/accounts/login/", target: "_blank", textContent: "Sign in again in a new tab, then save here." };
  const text = `${source.id === "save" ? "Not saved. " : ""}${explanation(xhr.status, xhr.responseText)}`;
  const alert = alertOf(`${text} All that you typed is still here.`, "danger", expired ? Object.assign(document.createElement("a"), link) : null);
  notice.querySelector(".alert-danger")?.remove();
  notice.prepend(alert);
  if (source.id === "live") {
    Object.assign(document.getElementById("connection"), { hidden: false, textContent: xhr.status ? "No results" : "No connection" });
    alert.dataset.passing = "";
    document.body.classList.add("is-cut-off");
    if (xhr.status !== 400) timer = setTimeout(() => htmx.trigger(document.body, "edited"), RETRY_MS);
  }
}

function beforeSwap({ detail }) {
  const { xhr, requestConfig } = detail;
  if (xhr.status === 422 || (xhr.status === 409 && !xhr.getResponseHeader("Content-Type").includes("json"))) {
    Object.assign(detail, { shouldSwap: true, isError: false });
    if (xhr.status === 409) detail.target = notice;
    document.getElementById("save").focus();
  }
  if (detail.target.matches("#live, .outcome .panel") && requestConfig.headers["X-Edit"] !== edits) detail.shouldSwap = false;
  focusedAt = document.activeElement.getBoundingClientRect().top;
}

function afterSwap({ detail: { target }, target: swapped }) {
  if (swapped !== target) return; // an out-of-band part of the same answer
  if (target.id === "live") {
    showMarks();
    clearTimeout(fading);
    fading = null;
    document.body.classList.remove("is-stale", "is-cut-off");
    document.getElementById("remarks")?.classList.toggle("is-outdated", Boolean(target.querySelector(".is-waiting")));
    if (body.contains(document.activeElement)) scrollBy({ top: document.activeElement.getBoundingClientRect().top - focusedAt, behavior: "instant" });
    notice.querySelector("[data-passing]")?.remove();
    document.getElementById("connection").hidden = true;
    timer = setTimeout(() => htmx.trigger(document.body, "settled"), SETTLE_MS);
  } else if (target.id === "details") {
    outcome.classList.remove("is-unsettled");
  } else if (target === body) {
    const restored = restoring;
    restoring = null;
    if (restored) for (const name of restored.isStep ? ["base"] : ["base", "reason"]) form.elements[name].value = restored.values.get(name);
    refold();
    showLimitsSwitch();
    showGroups();
    edited();
    if (restored?.isStep) restored.isDrawn = true;
    else if (restored) {
      if (restored.key === "server") [onServer, ownsKeptWork] = [null, true];
      else if (restored.key !== storageKey) store(restored.key, null);
      offerDrafts();
      notice.prepend(alertOf("Your unsaved work on this page is back.", "info", linkButton("Discard it", discard), linkButton("Close", offerAgain)));
    }
  }
}

const withLimits = () => document.documentElement.matches(".with-limits");

function showLimitsSwitch() {
  const box = document.getElementById("with-limits");
  if (!box) return;
  box.checked = withLimits();
  box.oninput = (event) => {
    event.stopPropagation();
    document.documentElement.classList.toggle("with-limits", box.checked);
    try { localStorage.withLimits = box.checked; } catch { /* it then holds for this page only */ }
    htmx.trigger(document.body, "edited");
  };
}

function configure({ detail }) {
  Object.assign(detail.headers, { "X-CSRFToken": csrfToken(), "X-Edit": edits }, withLimits() && { "X-With-Limits": 1 }, ownsKeptWork && { "X-Kept-Work": 1 });
  if (detail.verb !== "post") return;
  detail.formData.delete("csrfmiddlewaretoken");
  const data = (detail.elt === form && restoring?.values) || typed();
  for (const name of new Set([...data.keys(), ...new FormData(form).keys()])) detail.formData.delete(name);
  for (const [name, value] of data) detail.formData.append(name, value);
}

function restore(draft) {
  restoring = { key: draft.key, values: new URLSearchParams(draft.data) };
  redraw({});
}

// Work from another tab, or on an earlier revision, comes back only when asked for.
function offerDrafts(preface = "") {
  const offers = [...draftsAt(place), ...(onServer ? [onServer] : [])].filter(({ key }) => key !== storageKey).map((draft) => {
    const values = new URLSearchParams(draft.data);
    const earlier = values.get("base") === openedOn ? "" : `, on revision ${values.get("base")}`;
    const text = `${preface}You have unsaved work${draft.key === "server" ? ", kept on the server," : ""} on “${values.get("name") ?? values.get("model")}” from ${new Date(draft.time).toLocaleString()}${earlier}.`;
    return alertOf(text, "info", linkButton("Bring it here", () => restore(draft)), linkButton("Discard it", () => dropDraft(draft)));
  });
  notice.replaceChildren(...offers);
}

const offerAgain = () => offerDrafts();

async function dropDraft(draft) {
  if (draft.key !== "server") store(draft.key, null);
  else if (await sendToKeep("")) onServer = null;
  offerDrafts();
  toast("Discarded.", { action: ["Undo", () => restore({ ...draft, key: storageKey })] });
}

export function start() {
  showGroups();
  showMarks();
  showConditions();
  if (body.disabled) return;
  original = fingerprint(typed());
  const earlier = discarded();
  startHistory([...earlier, stepOf(typed()).toString()], showStep);
  if (earlier.length) toast("Your changes are discarded.", { action: ["Undo", () => travel(-1)] });
  try { document.documentElement.classList.toggle("with-limits", localStorage.withLimits === "true"); } catch { /* off */ }
  showLimitsSwitch();
  document.body.addEventListener("typed", edited);
  document.getElementById("reason").addEventListener("input", () => keep());
  htmx.on("htmx:configRequest", configure);
  htmx.on("htmx:beforeSwap", beforeSwap);
  htmx.on("htmx:afterSwap", afterSwap);
  htmx.on("htmx:sendError", failed);
  htmx.on("htmx:responseError", failed);
  htmx.on("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
    if (!xhr.getResponseHeader("HX-Redirect")) return;
    rememberPlace(xhr.getResponseHeader("HX-Redirect"));
    if (requestConfig.headers["X-Edit"] === edits) return forget();
    // Something was typed while the save was under way: keep that, on top of the new revision.
    const data = typed();
    data.set("base", xhr.getResponseHeader("X-Revision"));
    forget();
    store(keyOf(`${form.dataset.user}:${xhr.getResponseHeader("HX-Redirect")}`, data.get("base")), data);
  });
  const own = draftsAt(place).find(({ key }) => key === storageKey);
  if (own) restore(own);
  else offerDrafts();
  returnToPlace();
  htmx.trigger(document.body, "opened");
  if (withLimits() && !own) htmx.trigger(document.body, "edited");
}
