// @ts-check
// Suggests the companies of earlier products, and fills in the address of the one that is chosen.

import { element } from "./dom.js";

/** @typedef {{ name: string, address: string }} Company */

const NAMES = "#editor [name=applicant], #editor [name=manufacturer]";
const LIST = "known-applicants";
const PAUSE_MS = 150;

/** The addresses of all companies suggested so far, by their name in lower case. */
const addresses = /** @type {Map<string, string>} */ (new Map());
let timer = 0;

/** @param {string} name */
const keyOf = (name) => name.trim().toLowerCase();

/** @param {Event} event */
function nameBoxOf({ target }) {
  return target instanceof HTMLInputElement && target.matches(NAMES) ? target : null;
}

/** @param {string} name */
function field(name) {
  const found = document.querySelector(`#editor [name=${name}]`);
  return found instanceof HTMLInputElement || found instanceof HTMLTextAreaElement ? found : null;
}

/** Asks the server. A failure only means that nothing is suggested. @param {string} text */
async function lookUp(text) {
  const url = `${element(`#${LIST}`, HTMLDataListElement).dataset.url}?q=${encodeURIComponent(text)}`;
  try {
    const response = await fetch(url, { headers: { "HX-Request": "true" } });
    /** @type {Company[]} */
    const companies = response.ok ? (await response.json()).applicants : [];
    for (const { name, address } of companies) addresses.set(keyOf(name), address);
    return companies;
  } catch {
    return [];
  }
}

/** @param {HTMLInputElement} box */
async function suggest(box) {
  const text = box.value;
  const companies = await lookUp(text);
  if (box.value !== text) return;
  element(`#${LIST}`, HTMLDataListElement).replaceChildren(...companies.map(({ name }) => new Option("", name)));
}

/** The manufacturer is the applicant unless another is named. */
function applicant() {
  return keyOf(field("applicant")?.value ?? "") || keyOf(field("manufacturer")?.value ?? "");
}

/** Fills an empty address, if this name is the applicant's and is known. @param {string} name */
async function fillAddress(name) {
  const key = keyOf(name);
  if (key && !addresses.has(key)) await lookUp(name);
  const [box, address] = [field("applicant_address"), addresses.get(key)];
  if (!box || box.value.trim() || !address || key !== applicant()) return;
  box.value = address;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

document.addEventListener("focusin", (event) => {
  const box = nameBoxOf(event);
  if (!box) return;
  box.setAttribute("list", LIST);
  suggest(box);
});

document.addEventListener("input", (event) => {
  const box = nameBoxOf(event);
  if (!box) return;
  clearTimeout(timer);
  timer = setTimeout(() => suggest(box), PAUSE_MS);
  // A name that is being typed may be only the start of another, so it waits for `change`.
  if (event instanceof InputEvent && event.inputType === "insertReplacementText") fillAddress(box.value);
});

document.addEventListener("change", (event) => {
  const box = nameBoxOf(event);
  if (box) fillAddress(box.value);
});
