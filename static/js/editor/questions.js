// @ts-check
// The justification of a declaration. Answers travel with the table, so they are kept like any edit.

import { element } from "../dom.js";
import { announceEdit } from "./table.js";

/** @param {string} key */
const topicOf = (key) => key.slice(0, key.lastIndexOf(":"));

/**
 * A new justification replaces any that lapsed on the same topic.
 * @param {string} key
 * @param {string} justification
 */
function setAnswer(key, justification) {
  const { dataset } = element("#groups", HTMLElement);
  const others = Object.entries(JSON.parse(dataset.answers ?? "{}")).filter(([each]) => topicOf(each) !== topicOf(key));
  dataset.answers = JSON.stringify(Object.fromEntries(justification ? [...others, [key, justification]] : others));
  announceEdit();
}

/** @param {HTMLElement} button */
export function openDeclaration(button) {
  const question = button.closest(".question");
  if (!(question instanceof HTMLElement)) return;
  const { key = "", justification = "" } = question.dataset;
  if (button.dataset.offered) return setAnswer(key, button.dataset.offered);
  const dialog = element("#declaration", HTMLDialogElement);
  const field = element("#justification", HTMLTextAreaElement);
  element("#declaration-text", HTMLElement).textContent = element(".declaration", HTMLElement, question).textContent;
  field.value = justification;
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue === "declare") setAnswer(key, field.value.trim());
  };
  dialog.showModal();
}
