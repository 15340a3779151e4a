// @ts-check
// A pasted table with headings: the server reads it, and the user sees how before it goes in.

import { enter, radioOf } from "./cells.js";
import { element } from "../dom.js";
import { csrfToken } from "./form.js";
import { redraw } from "./redraw.js";
import { radios } from "./table.js";
import { explanation, toast } from "../toast.js";

/** @param {string} text @param {Element} cell */
export function readPastedTable(text, cell) {
  const dialog = element("#pasted-table", HTMLDialogElement);
  const [form, reading] = [element("form", HTMLFormElement, dialog), element("#pasted-reading", HTMLElement)];
  const position = radios().indexOf(radioOf(cell));

  async function read() {
    const request = { method: "POST", body: new FormData(form), headers: { "X-CSRFToken": csrfToken(), "HX-Request": "true" } };
    const answer = await fetch(dialog.dataset.url ?? "", request).catch(() => null);
    if (!answer?.ok) return void toast(`Nothing was pasted. ${explanation(answer?.status ?? 0, await answer?.text())}`, { lasting: true });
    reading.innerHTML = await answer.text();
    if (!dialog.open) dialog.showModal();
    enter(reading.querySelector(".is-open input") ?? reading.querySelector("button"));
  }

  reading.replaceChildren();
  element('[name="pasted"]', HTMLInputElement, form).value = text;
  form.onchange = read;
  form.onsubmit = (event) => {
    const choice = event.submitter?.getAttribute("value");
    if (choice === "again") event.preventDefault();
    if (choice === "insert") redraw({ ...Object.fromEntries(new FormData(form)), action: `paste:${position}` });
  };
  read();
}
