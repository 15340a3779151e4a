// @ts-check
// Applies the list's daily filters as they are chosen, and folds the others away.

import { element } from "./dom.js";

const form = document.querySelector("#list-filters");

if (form instanceof HTMLFormElement) {
  const more = element("#more-filters", HTMLElement);
  const toggle = element("[aria-controls=more-filters]", HTMLButtonElement);
  toggle.addEventListener("click", () => {
    more.hidden = !more.hidden;
    toggle.ariaExpanded = String(!more.hidden);
  });

  // The arrow keys change a closed menu at each step, so its choice waits for Enter.
  let byKeyboard = false;
  form.addEventListener("pointerdown", () => {
    byKeyboard = false;
  });
  form.addEventListener("keydown", ({ key, target }) => {
    byKeyboard = true;
    if (key === "Enter" && target instanceof HTMLSelectElement) form.requestSubmit();
  });
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof Element)) return;
    if (target.matches(".daily [type=checkbox]") || (target.matches(".daily select") && !byKeyboard)) form.requestSubmit();
  });

  // Empty filters stay out of the address, which people bookmark and send.
  form.addEventListener("formdata", ({ formData }) => {
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
}
