// A row's rarer fields, and a radio's bands within a group.

import { all, announceEdit, cellOf, moreOf, radios, rowsOf, setMore } from "./table.js";

// What a product may set in a row that comes from the library.
const PRODUCTS_OWN = /^(chain_gains|duty_reason|near_field_reason|evaluated.*)$/;

export function openDetails(row, focused) {
  const dialog = document.getElementById("row-details");
  const fields = all("[name]", dialog);
  const fitted = row.parentElement.matches(".is-fitted");
  const readOnly = document.getElementById("editor-body").disabled;
  dialog.querySelector("h2").textContent = `Details of ${cellOf(row, "band").value} ${cellOf(row, "mode").value}`;
  for (const field of fields) {
    field.value = moreOf(row)[field.name] ?? "";
    field.disabled = readOnly || (fitted && !PRODUCTS_OWN.test(field.name));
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

export function labelBands() {
  for (const cell of all("#matrix [data-slots]")) {
    const slots = JSON.parse(cell.dataset.slots).map((bands) => bands?.join(" or ") ?? "any band");
    cell.querySelector("button").textContent = slots.join(" + ");
  }
}

export function stateGroups() {
  delete document.getElementById("groups").dataset.assumed;
}

export function openBands(cell) {
  const dialog = document.getElementById("band-choice");
  const table = dialog.querySelector("table");
  const rows = rowsOf(radios()[cell.parentElement.sectionRowIndex]);
  const bands = [...new Set(rows.map((row) => cellOf(row, "band").value.trim()))];
  const slots = JSON.parse(cell.dataset.slots).map((slot) => slot ?? bands);
  const spare = Math.max(1, Math.min(bands.length, 4) - slots.length);
  slots.push(...Array.from({ length: spare }, () => []));

  table.replaceChildren();
  const titles = ["Band", ...slots.map((_, index) => `Transmitter ${index + 1}`)];
  table.createTHead().insertRow().append(...titles.map((textContent) => Object.assign(document.createElement("th"), { textContent })));
  const body = table.createTBody();
  for (const band of bands) {
    const line = body.insertRow();
    line.insertCell().append(band || "No band");
    slots.forEach((slot, index) => {
      const box = { type: "checkbox", checked: slot.includes(band), ariaLabel: `${band} on transmitter ${index + 1}` };
      line.insertCell().append(Object.assign(document.createElement("input"), box));
    });
  }
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue !== "set") return;
    const ticked = (column) => bands.filter((_, index) => body.rows[index].cells[column + 1].firstChild.checked);
    const chosen = slots.map((_, column) => ticked(column)).filter((slot) => slot.length);
    const everything = chosen.length === 1 && chosen[0].length === bands.length;
    cell.dataset.slots = JSON.stringify(everything || !chosen.length ? [null] : chosen);
    labelBands();
    stateGroups();
    announceEdit();
  };
  dialog.showModal();
}
