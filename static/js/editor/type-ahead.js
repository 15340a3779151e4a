// @ts-check
// What is typed while the server draws a new radio or antenna belongs in its name.

import { toast } from "../toast.js";

/** @returns {() => void} what ends the wait, and types the text into the focused field */
export function holdTyping() {
  let [text, hasLeft, isLost] = ["", false, false];
  /** @param {KeyboardEvent} event */
  const hold = (event) => {
    const isCommand = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (isCommand || !(event.key.length === 1 || ["Backspace", "Tab", "Enter"].includes(event.key))) return;
    event.preventDefault();
    if (hasLeft) isLost = true;
    else if (event.key === "Backspace") text = text.slice(0, -1);
    else if (event.key.length === 1) text += event.key;
    else hasLeft = true;
  };
  document.addEventListener("keydown", hold, { capture: true });
  return () => {
    document.removeEventListener("keydown", hold, { capture: true });
    const field = document.activeElement;
    if (text && field instanceof HTMLInputElement) {
      field.value = text;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (isLost) toast("The server was slow: only the name was taken. Type the rest again.", { lasting: true });
  };
}
