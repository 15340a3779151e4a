// @ts-check
// The dialog that adds radios from the library.

import { element } from "../dom.js";
import { redraw } from "./redraw.js";

export function openLibrary() {
  const [dialog, search] = [element("#library", HTMLDialogElement), element("#module-search", HTMLInputElement)];
  search.value = "";
  search.oninput = () => {
    for (const label of element("#module-list", HTMLElement).querySelectorAll("label")) {
      label.hidden = !label.textContent.toLowerCase().includes(search.value.toLowerCase());
    }
  };
  dialog.returnValue = "";
  dialog.onclose = () => {
    const modules = [...dialog.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
    if (dialog.returnValue === "add" && modules.length) redraw({ action: "add-modules", modules });
  };
  dialog.showModal();
}
