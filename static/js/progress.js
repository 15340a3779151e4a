// @ts-check
// A line in the page's corner while the server makes files.

import { element } from "./dom.js";

const POLL_MS = 1000;

/**
 * Shows the seconds, and how much is done once the server knows.
 * @param {string} text
 * @param {string} address of the request that is waited for
 * @returns {() => void} which ends it
 */
export function progress(text, address) {
  const line = Object.assign(document.createElement("div"), { className: "toast-line" });
  const label = document.createTextNode(text);
  const bar = Object.assign(document.createElement("progress"), { ariaLabel: text });
  line.append(label, bar);
  element("#toasts", HTMLElement).append(line);
  const { pathname, search } = new URL(address);
  const [question, started] = [`/making/progress/?${new URLSearchParams({ of: pathname + search })}`, Date.now()];

  async function poll() {
    if (!line.isConnected) return;
    const answer = await fetch(question, { headers: { "HX-Request": "true" } }).catch(() => null);
    /** @type {{done?: number, is_waiting?: boolean}} */
    const { done, is_waiting } = answer?.ok ? await answer.json() : {};
    if (done) bar.value = done;
    else bar.removeAttribute("value");
    const state = done ? `${Math.round(100 * done)} %` : `${Math.round((Date.now() - started) / 1000)} s`;
    label.data = `${is_waiting ? "Waiting for another long report…" : text} ${state}`;
    setTimeout(poll, POLL_MS);
  }

  setTimeout(poll, POLL_MS);
  return () => line.remove();
}
