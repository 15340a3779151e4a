// @ts-check
// The justification of a declaration. Answers travel with the table, so they are kept like any edit.

import { element } from "../dom.js";
import { announceEdit } from "./table.js";

/** @param {string} key */
const topicOf = (key) => key.slice(0, key.lastIndexOf(":"));

/**
 * A new ground replaces any that lapsed on the same topic.
 * @param {string} key
 * @param {string} ground
 */
function setAnswer(key, ground) {
  const { dataset } = element("#groups", HTMLElement);
  const others = Object.entries(JSON.parse(dataset.answers ?? "{}")).filter(([each]) => topicOf(each) !== topicOf(key));
  dataset.answers = JSON.stringify(Object.fromEntries(ground ? [...others, [key, ground]] : others));
  announceEdit();
}

/** @param {HTMLElement} button */
export function openDeclaration(button) {
  const question = button.closest(".question");
  if (!(question instanceof HTMLElement)) return;
  const { key = "", ground = "" } = question.dataset;
  if (button.dataset.offered) return setAnswer(key, button.dataset.offered);
  const dialog = element("#declaration", HTMLDialogElement);
  const field = element("#ground", HTMLTextAreaElement);
  element("#declaration-text", HTMLElement).textContent = element(".declaration", HTMLElement, question).textContent;
  field.value = ground;
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue === "declare") setAnswer(key, field.value.trim());
  };
  dialog.showModal();
}
