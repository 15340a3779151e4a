// A row's rarer fields.

import { all, announceEdit, cellOf, moreOf, setMore } from "./table.js";

export function openDetails(row, focused) {
  const dialog = document.getElementById("row-details");
  const fields = all("[name]", dialog);
  const fitted = row.parentElement.matches(".is-fitted");
  const readOnly = document.getElementById("editor-body").disabled;
  dialog.querySelector("h2").textContent = `Details of ${cellOf(row, "band").value} ${cellOf(row, "mode").value}`;
  for (const field of fields) {
    field.value = moreOf(row)[field.name] ?? "";
    field.disabled = readOnly || (fitted && !("own" in field.dataset));
  }
  dialog.oninput = ({ target }) => {
    const more = { ...moreOf(row), [target.name]: target.value };
    if (!target.value) delete more[target.name];
    setMore(row, more);
    announceEdit();
  };
  dialog.showModal();
  fields.find((field) => field.name === focused)?.focus();
}
