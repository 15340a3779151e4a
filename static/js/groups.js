// The matrix of radios and groups, and a radio's bands within a group.

import { all, announceEdit, cellOf, radios, rowsOf } from "./table.js";

function bandsOf(radio) {
  const used = rowsOf(radio).filter((row) => !row.matches(".is-off") && all("input", row).some((input) => input.value));
  return [...new Set(used.map((row) => cellOf(row, "band").value.trim()))];
}

// A renamed band keeps its place in each group, and a new one joins until the user says otherwise.
export function followBands() {
  all("#matrix tbody tr").forEach((line, position) => {
    const cells = all("[data-slots]", line).filter((cell) => cell.dataset.slots !== "[null]");
    const radio = radios()[position];
    if (!cells.length) return;
    const bands = bandsOf(radio);
    for (const band of bands.filter((each) => !radio.knownBands.includes(each))) {
      const old = radio.knownBands.filter((each) => !bands.includes(each));
      for (const cell of cells) {
        const slots = JSON.parse(cell.dataset.slots);
        const gone = slots.flat().find((each) => each !== null && !bands.includes(each));
        if (slots.includes(null) || slots.flat().includes(band)) continue;
        if (gone === undefined && !old.length) slots.at(-1).push(band);
        cell.dataset.slots = JSON.stringify(slots.map((slot) => slot.map((each) => (each === gone ? band : each))));
      }
    }
  });
  labelBands();
}

export function labelBands() {
  for (const cell of all("#matrix [data-slots]")) {
    const slots = JSON.parse(cell.dataset.slots).map((bands) => bands?.join(" or ") ?? "any band");
    const [button, label] = [cell.querySelector("button"), slots.join(" + ")];
    if (button.textContent !== label) button.textContent = label;
    if (cell.dataset.slots === "[null]") continue;
    const radio = radios()[cell.parentElement.sectionRowIndex];
    radio.knownBands = bandsOf(radio);
  }
}

export function stateGroups() {
  delete document.getElementById("groups").dataset.assumed;
}

export function openBands(cell) {
  const dialog = document.getElementById("band-choice");
  const table = dialog.querySelector("table");
  const bands = bandsOf(radios()[cell.parentElement.sectionRowIndex]);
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
