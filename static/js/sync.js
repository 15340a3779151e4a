// Keeps the page, the server and the browser's copy of unsaved work in step.

import { labelBands } from "./dialogs.js";
import { showMarks } from "./marks.js";
import { readTable } from "./table.js";
import { explanation } from "./toast.js";

const SETTLE_MS = 500;
const RETRY_MS = 3000;
const form = document.getElementById("editor");
const body = document.getElementById("editor-body");
const notice = document.getElementById("notice");
const storageKey = `unsaved:${form.dataset.user}:${location.pathname}`;

let edits = 0; // an answer is shown only if nothing was typed since its question
let original;
let restoring = null;
let timer;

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

function keep() {
  const data = typed();
  const unsaved = fingerprint(data) !== original;
  document.getElementById("unsaved").hidden = !unsaved;
  try {
    if (unsaved) localStorage.setItem(storageKey, data.toString());
    else localStorage.removeItem(storageKey);
    window.onbeforeunload = null;
  } catch {
    window.onbeforeunload = () => unsaved || undefined; // the browser cannot keep a copy
  }
}

function forget() {
  window.onbeforeunload = null;
  try { localStorage.removeItem(storageKey); } catch { /* then nothing was kept */ }
}

export function discard() {
  forget();
  location.reload();
}

function edited() {
  edits++;
  clearTimeout(timer);
  document.body.classList.add("is-stale", "is-unsettled");
  keep();
  htmx.trigger(document.body, "edited");
}

// Token and values are read at each request: signing in again in another tab changes the token.
function csrfToken() {
  return /csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
}

export function previewUnsaved() {
  typed();
  form.elements.csrfmiddlewaretoken.value = csrfToken();
  form.submit();
}

export async function redraw(values) {
  body.inert = true; // anything typed now would be drawn over
  try {
    await htmx.ajax("POST", form.dataset.redraw, { source: form, target: body, values });
  } catch { /* `failed` has told the user */ } finally {
    body.inert = false;
  }
}

function tell(text, kind, control) {
  const alert = Object.assign(document.createElement("div"), { className: `alert alert-${kind}` });
  alert.append(text, " ", control ?? "");
  notice.replaceChildren(alert);
  return alert;
}

function failed({ detail: { xhr, requestConfig } }) {
  const source = requestConfig.elt;
  if (source.matches(".outcome .panel")) return void source.replaceChildren();
  const expired = xhr.status === 401 || xhr.status === 403;
  const link = { href: "/accounts/login/", target: "_blank", textContent: "Sign in again in a new tab, then save here." };
  const text = `${source.id === "save" ? "Not saved. " : ""}${explanation(xhr.status, xhr.responseText)}`;
  const alert = tell(`${text} All that you typed is still here.`, "danger", expired ? Object.assign(document.createElement("a"), link) : null);
  if (source.id === "live") {
    alert.dataset.passing = "";
    if (xhr.status !== 400) timer = setTimeout(() => htmx.trigger(document.body, "edited"), RETRY_MS);
  } else {
    alert.scrollIntoView({ block: "nearest" });
  }
}

function beforeSwap({ detail }) {
  const { xhr, requestConfig } = detail;
  if (xhr.status === 422 || (xhr.status === 409 && !xhr.getResponseHeader("Content-Type").includes("json"))) {
    Object.assign(detail, { shouldSwap: true, isError: false });
    if (xhr.status === 409) detail.target = notice;
    scrollTo(0, 0);
  }
  if (detail.target.matches("#live, .outcome .panel") && requestConfig.headers["X-Edit"] !== edits) detail.shouldSwap = false;
}

function afterSwap({ detail: { target }, target: swapped }) {
  if (swapped !== target) return; // an out-of-band part of the same answer
  if (target.id === "live") {
    showMarks();
    document.body.classList.remove("is-stale");
    notice.querySelector("[data-passing]")?.remove();
    timer = setTimeout(() => htmx.trigger(document.body, "settled"), SETTLE_MS);
  } else if (target.id === "details") {
    document.body.classList.remove("is-unsettled");
  } else if (target === body) {
    if (restoring) for (const name of ["base", "reason"]) form.elements[name].value = restoring.get(name);
    restoring = null;
    labelBands();
    edited();
  }
}

function configure({ detail }) {
  Object.assign(detail.headers, { "X-CSRFToken": csrfToken(), "X-Edit": edits });
  if (detail.verb !== "post") return;
  detail.formData.delete("csrfmiddlewaretoken");
  const data = (detail.elt === form && restoring) || typed();
  for (const name of new Set([...data.keys(), ...new FormData(form).keys()])) detail.formData.delete(name);
  for (const [name, value] of data) detail.formData.append(name, value);
}

function restoreUnsaved() {
  let kept;
  try { kept = localStorage.getItem(storageKey); } catch { return; }
  if (!kept) return;
  restoring = new URLSearchParams(kept);
  const button = Object.assign(document.createElement("button"), { className: "as-link", textContent: "Discard it" });
  button.dataset.discard = "";
  tell("Your unsaved work on this page is back.", "info", button);
  redraw({});
}

export function start() {
  labelBands();
  showMarks();
  if (body.disabled) return;
  original = fingerprint(typed());
  document.body.addEventListener("typed", edited);
  document.getElementById("reason").addEventListener("input", keep);
  htmx.on("htmx:configRequest", configure);
  htmx.on("htmx:beforeSwap", beforeSwap);
  htmx.on("htmx:afterSwap", afterSwap);
  htmx.on("htmx:sendError", failed);
  htmx.on("htmx:responseError", failed);
  htmx.on("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
    if (!xhr.getResponseHeader("HX-Redirect")) return;
    if (requestConfig.headers["X-Edit"] === edits) return forget();
    // Something was typed while the save was under way: keep that, on top of the new revision.
    const data = typed();
    data.set("base", xhr.getResponseHeader("X-Revision"));
    forget();
    localStorage.setItem(`unsaved:${form.dataset.user}:${xhr.getResponseHeader("HX-Redirect")}`, data.toString());
  });
  restoreUnsaved();
  htmx.trigger(document.body, "opened");
}
