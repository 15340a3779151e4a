// @ts-check
// All that is typed in the editor, as the server takes it.

import { element } from "../dom.js";
import { readTable } from "./table.js";

export const form = element("#editor", HTMLFormElement);
export const body = element("#editor-body", HTMLFieldSetElement);
/** The revision that the edit began from. It is empty for something new. */
export const base = element('[name="base"]', HTMLInputElement, form);
const token = element('[name="csrfmiddlewaretoken"]', HTMLInputElement, form);

export function typed() {
  element('[name="table"]', HTMLInputElement, form).value = JSON.stringify(readTable());
  const data = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  data.delete(token.name);
  return data;
}

/** Gives one step of the history. The reason for a change is no part of it. @param {URLSearchParams} data */
export function stepOf(data) {
  const step = new URLSearchParams(data);
  step.delete("reason");
  return step.toString();
}

/** Reads the token afresh, since signing in again in another tab changes it. */
export function csrfToken() {
  return /csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? token.value;
}

export function previewUnsaved() {
  typed();
  token.value = csrfToken();
  form.submit();
}
