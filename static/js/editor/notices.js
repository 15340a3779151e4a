// @ts-check
// Messages that stay over the page until their cause has gone.

import { element } from "../dom.js";

export const notice = element("#notice", HTMLElement);

/** @param {string} text @param {"info" | "danger"} kind @param {Element[]} controls */
export function alertOf(text, kind, ...controls) {
  const alert = Object.assign(document.createElement("div"), { className: `alert alert-${kind}` });
  alert.append(text, ...controls.flatMap((control) => [" ", control]));
  return alert;
}

/** @param {string} textContent @param {() => void} onclick */
export function linkButton(textContent, onclick) {
  return Object.assign(document.createElement("button"), { type: "button", className: "as-link ms-2", textContent, onclick });
}
