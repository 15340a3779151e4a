// @ts-check
// What is folded away to leave room for the grid. It stays so when the editor is drawn again.

import { element } from "../dom.js";

const form = element("#editor", HTMLFormElement);
let foldsByItself = true; // until the user has opened it

/** @param {string} name */
function shown(name) {
  const field = form.elements.namedItem(name);
  if (field instanceof HTMLSelectElement) return field.selectedOptions[0]?.text ?? "";
  return field instanceof HTMLInputElement ? field.value.trim() : "";
}

/** The folded line, which names whatever is not the usual. */
export function showConditions() {
  const line = form.querySelector("#conditions .folded");
  if (!line) return;
  const unusual = ["body_part", "reflection_factor", "fcc_procedure"].filter((name) => element(`[name="${name}"]`, HTMLSelectElement, form).selectedIndex > 0);
  const distance = shown("distance_cm").replace(/^[\d.,]+$/, "$& cm");
  const text = [shown("name"), shown("model"), shown("fcc_id"), distance, shown("population"), ...unusual.map(shown)].filter(Boolean).join(" · ");
  if (line.textContent !== text) line.textContent = text;
}

/** @returns {() => void} what puts the folds back */
export function rememberFolds() {
  const open = [...form.querySelectorAll("details[id]")].map((each) => [each.id, each.hasAttribute("open")]);
  const antennas = [...form.querySelectorAll(".radio")].map((each) => each.matches(".shows-antennas"));
  return () => {
    for (const [id, isOpen] of open) form.querySelector(`#${id}`)?.toggleAttribute("open", Boolean(isOpen));
    form.querySelectorAll(".radio").forEach((each, index) => {
      if (antennas[index]) each.classList.add("shows-antennas");
    });
  };
}

/** @param {Element | null | undefined} field */
export function unfoldAround(field) {
  field?.closest("details")?.setAttribute("open", "");
  if (field?.closest(".antenna")) field.closest(".radio")?.classList.add("shows-antennas");
}

form.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("#conditions > summary")) foldsByItself = false;
  if (target.matches("[data-antennas]")) target.closest(".radio")?.classList.toggle("shows-antennas");
});
form.addEventListener("input", ({ target }) => {
  if (foldsByItself && target instanceof Element && target.matches("[data-cell]") && shown("name") && shown("distance_cm")) {
    form.querySelector("#conditions")?.removeAttribute("open");
  }
});
