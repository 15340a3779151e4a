// @ts-check
// An audit: a dropped file starts it, and a click on a mark shows its arithmetic.

import { element } from "./dom.js";
import { checkSize } from "./uploads.js";

const form = element("#reading", HTMLFormElement);

/** @param {Element} mark */
function isInView(mark) {
  const { top, bottom, left, right } = mark.getBoundingClientRect();
  return top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
}

/** @param {Element} clicked */
function choose(clicked) {
  const index = clicked.getAttribute("data-item");
  for (const panel of form.querySelectorAll("#chosen > *")) {
    panel.toggleAttribute("hidden", panel.id !== `item-${index}`);
  }
  for (const mark of form.querySelectorAll(".is-chosen")) mark.classList.remove("is-chosen");
  const mark = form.querySelector(`.mark[data-item="${index}"]`);
  mark?.classList.add("is-chosen");
  if (mark && clicked.hasAttribute("data-listed") && !isInView(mark)) mark.scrollIntoView({ block: "center" });
  form.querySelector("aside")?.scrollTo(0, 0);
}

form.addEventListener("click", ({ target }) => {
  const clicked = target instanceof Element && target.closest("[data-item]");
  if (clicked) choose(clicked);
});

form.addEventListener("keydown", (event) => {
  if (event.target instanceof SVGElement && ["Enter", " "].includes(event.key)) {
    event.preventDefault();
    choose(event.target);
  }
});

/**
 * Tells whether a file of a folder is one that the server reads, as its `is_worth_opening` does.
 * @param {File} file
 */
function isWorthOpening({ name }) {
  const suffixes = element('[name="file"]', HTMLInputElement).accept.split(",");
  return suffixes.some((suffix) => name.toLowerCase().endsWith(suffix)) && !/^[~.]/.test(name);
}

/**
 * Leaves in a field as many of these files as one request may hold, and names the rest to the server.
 * @param {HTMLInputElement} field
 * @param {File[]} files
 */
function keepWhatFits(field, files) {
  const unsentField = element('[name="unsent"]', HTMLInputElement);
  const [mostFiles, mostBytes] = [Number(unsentField.dataset.mostFiles), Number(unsentField.dataset.mostTotalBytes)];
  const kept = new DataTransfer();
  const unsent = [];
  let bytes = 0;
  for (const file of files) {
    if (kept.items.length < mostFiles && bytes + file.size <= mostBytes) {
      kept.items.add(file);
      bytes += file.size;
    } else {
      unsent.push(file.webkitRelativePath || file.name);
    }
  }
  field.files = kept.files;
  unsentField.value = unsent.join("\n");
}

/**
 * Audits the files that were just put into one of the two fields, and forgets any earlier choice.
 * @param {HTMLInputElement} field
 */
function send(field) {
  const isFolder = field.name === "folder";
  const other = element(isFolder ? '[name="file"]' : '[name="folder"]', HTMLInputElement);
  other.value = "";
  other.setCustomValidity("");
  element('[name="unsent"]', HTMLInputElement).value = "";
  const files = [...(field.files ?? [])].filter((file) => !isFolder || isWorthOpening(file));
  element("#nothing-to-read", HTMLElement).hidden = files.length > 0;
  if (isFolder || files.length > 1) keepWhatFits(field, files);
  else checkSize(field);
  if (files.length) form.requestSubmit();
}

if (form.matches(".audit-start")) {
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.files?.length) send(target);
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    const field = element('[name="file"]', HTMLInputElement);
    field.files = event.dataTransfer.files;
    send(field);
  });
} else if (!location.hash) {
  const first = form.querySelector(".findings .is-wrong");
  if (first) choose(first);
}
