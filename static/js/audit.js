// @ts-check
// An audit: a dropped file starts it, and a click on a mark shows its arithmetic.

import { element } from "./dom.js";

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

if (form.matches(".audit-start")) {
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.files?.length) form.requestSubmit();
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    element('[name="file"]', HTMLInputElement).files = event.dataTransfer.files;
    form.requestSubmit();
  });
} else if (!location.hash) {
  const first = form.querySelector(".findings .is-wrong");
  if (first) choose(first);
}
