// @ts-check
// What is folded away to leave room for the grid. It stays so when the editor is drawn again.

import { element, setText } from "../dom.js";

const form = element("#editor", HTMLFormElement);
const RADIO_FOLDS = ["shows-antennas", "shows-details"];

/** @param {string} name */
function shown(name) {
  const field = form.elements.namedItem(name);
  if (field instanceof HTMLSelectElement) return field.selectedOptions[0]?.text ?? "";
  return field instanceof HTMLInputElement ? field.value.trim() : "";
}

/** @param {string} text */
const withUnit = (text) => text.replace(/^[\d.,]+$/, "$& cm");

/** Names the conditions in their folded line, the rarer ones only where they are not the usual. */
function showConditions() {
  const line = form.querySelector("#conditions .folded");
  if (!line) return;
  const choice = (/** @type {string} */ name) => element(`[name="${name}"]`, HTMLSelectElement, form);
  const unusual = ["body_part", "reflection_factor"].filter((name) => choice(name).selectedIndex > 0);
  if (choice("fcc_procedure").value.includes("v06")) unusual.push("fcc_procedure");
  const parts = [shown("model"), shown("fcc_id"), withUnit(shown("distance_cm")), shown("population"), ...unusual.map(shown)];
  setText(line, parts.filter(Boolean).join(" · "));
}

/** Says what the folded parts hold, so that no value is out of sight. */
export function showSummaries() {
  showConditions();
  for (const button of form.querySelectorAll(".radio-summary")) {
    const inputs = button.closest("td")?.querySelector(".radio-details")?.querySelectorAll("input") ?? [];
    const [fcc, ised, distance] = [...inputs].map((input) => input.value.trim());
    const parts = [fcc && `FCC ID ${fcc}`, ised && `ISED ${ised}`, distance && `at ${withUnit(distance)}`];
    setText(button, parts.filter(Boolean).join(" · ") || "Details");
    button.toggleAttribute("data-empty", !parts.some(Boolean));
  }
}

/** @returns {() => void} what puts the folds back */
export function rememberFolds() {
  const open = [...form.querySelectorAll("details[id]")].map((each) => [each.id, each.hasAttribute("open")]);
  const radios = [...form.querySelectorAll(".radio")].map((each) => RADIO_FOLDS.filter((name) => each.classList.contains(name)));
  return () => {
    for (const [id, isOpen] of open) form.querySelector(`#${id}`)?.toggleAttribute("open", Boolean(isOpen));
    form.querySelectorAll(".radio").forEach((each, index) => {
      each.classList.add(...(radios[index] ?? []));
    });
  };
}

/** @param {Element | null | undefined} field */
export function unfoldAround(field) {
  for (let fold = field?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  if (field?.closest(".antenna")) field.closest(".radio")?.classList.add("shows-antennas");
  if (field?.closest(".radio-details")) field.closest(".radio")?.classList.add("shows-details");
}

/** @param {HTMLElement} button */
export function toggleFold(button) {
  button.closest(".radio")?.classList.toggle(`shows-${button.dataset.unfold}`);
}
