// @ts-check
// A file's preview: an answer reads it again, and a long PDF shows how far it has come.

import { element } from "./dom.js";

const POLL_MS = 400;
const form = element("#reading", HTMLFormElement);

/** @param {HTMLElement} status */
async function showProgress(status) {
  const answer = await fetch(status.dataset.url ?? "").catch(() => null);
  /** @type {{page: number, pages: number}} */
  const { page, pages } = answer?.ok ? await answer.json() : { page: 0, pages: 0 };
  if (pages) {
    Object.assign(element("progress", HTMLProgressElement, status), { max: pages, value: page });
    element("span", HTMLElement, status).textContent = `Reading page ${page} of ${pages}…`;
  }
  if (!status.hidden) setTimeout(() => showProgress(status), POLL_MS);
}

form.addEventListener("submit", () => {
  const status = document.getElementById("reading-progress");
  if (!status?.hidden) return;
  status.hidden = false;
  addEventListener("pagehide", () => Object.assign(status, { hidden: true }));
  setTimeout(() => showProgress(status), POLL_MS);
});

/** Puts every meaning into a column's menu, and opens it again. @param {HTMLSelectElement} menu */
function offerAllMeanings(menu) {
  menu.selectedOptions[0]?.remove();
  menu.append(element("#all-meanings", HTMLTemplateElement).content.cloneNode(true));
  menu.selectedIndex = Math.max([...menu.options].findIndex((option) => option.defaultSelected), 0);
  try {
    menu.showPicker();
  } catch {
    // Where a script may not open a menu, the user's next click does.
  }
}

form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement && target.value === "more") return offerAllMeanings(target);
  if (!(target instanceof HTMLElement) || !target.matches("[data-reread], [data-radio-name]")) return;
  if (target.matches('[name^="answer-"]')) {
    const typed = target.closest("fieldset")?.querySelector('[name^="typed-"]');
    if (typed instanceof HTMLInputElement) typed.value = "";
  }
  const named = form.querySelector('[name="grouping"][value="named"]');
  if (target.matches("[data-radio-name]") && named instanceof HTMLInputElement) named.checked = true;
  // The new page opens where the user was.
  form.action = `${location.pathname}#${target.parentElement?.closest("[id]")?.id}`;
  form.requestSubmit(element("#read-again", HTMLButtonElement));
});
