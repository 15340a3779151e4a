// @ts-check
// What each request of the editor carries, and what the user is told when one fails.

import { explanation } from "../toast.js";
import { csrfToken, form, typed } from "./form.js";
import { htmx } from "./htmx.js";
import { editCount, retryLater } from "./live.js";
import { alertOf, notice } from "./notices.js";
import { replacement } from "./redraw.js";
import { ownsDraft } from "./unsaved.js";

/** @typedef {CustomEvent<import("./htmx.js").Detail>} RequestEvent */

/** @param {RequestEvent} event */
function configure({ detail }) {
  Object.assign(detail.headers, { "X-CSRFToken": csrfToken(), "X-Edit": editCount() });
  if (ownsDraft()) detail.headers["X-Kept-Work"] = 1;
  if (detail.verb !== "post") return;
  const data = (detail.elt === form && replacement()) || typed();
  for (const name of new Set([...data.keys(), ...new FormData(form).keys()])) detail.formData.delete(name);
  for (const [name, value] of data) detail.formData.append(name, value);
}

/** A save that is refused answers with a part of the page. @param {RequestEvent} event */
function showRefusal({ detail }) {
  const { status } = detail.xhr;
  const isPage = !detail.xhr.getResponseHeader("Content-Type")?.includes("json");
  if (!isPage || ![409, 422].includes(status)) return;
  Object.assign(detail, { shouldSwap: true, isError: false });
  if (status === 409) detail.target = notice;
  document.getElementById("save")?.focus();
}

/** @param {RequestEvent} event */
function showFailure({ detail: { xhr, requestConfig } }) {
  const source = requestConfig.elt;
  if (source.matches(".outcome .panel")) return source.replaceChildren();
  if (source.id === "remedies") source.replaceChildren("No remedies could be fetched. The next edit tries again.");
  const text = `${source.id === "save" ? "Not saved. " : ""}${explanation(xhr.status, xhr.responseText)}`;
  const alert = alertOf(`${text} All that you typed is still here.`, "danger");
  if ([401, 403].includes(xhr.status)) {
    const link = { href: "/accounts/login/", target: "_blank", textContent: "Sign in again in a new tab, then save here." };
    alert.append(" ", Object.assign(document.createElement("a"), link));
  }
  notice.querySelector(".alert-danger")?.remove();
  notice.prepend(alert);
  if (source.id !== "save") alert.dataset.passing = "";
  if (source.id === "live") retryLater(xhr.status);
}

export function startRequests() {
  htmx.on("htmx:configRequest", configure);
  htmx.on("htmx:beforeSwap", showRefusal);
  htmx.on("htmx:sendError", showFailure);
  htmx.on("htmx:responseError", showFailure);
}
