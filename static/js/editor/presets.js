// @ts-check
// A band's name fills in its frequencies.

import { cellIn } from "./cells.js";
import { announceEdit } from "./table.js";
import { toast } from "../toast.js";

/**
 * By its name, or as people write it: B12, n77, U-NII-1. A label that fits several names none.
 * @param {string} typed
 */
function spanNamed(typed) {
  const label = typed.trim().toLowerCase();
  const presets = [...document.querySelectorAll("#band-presets option")].filter((each) => each instanceof HTMLOptionElement);
  const isWifi = /wi-?fi|wlan|nii|802\.11/.test(label);
  const fits = presets.filter(({ dataset }) => new RegExp(dataset.pattern ?? "").test(label) && !(isWifi && dataset.family === "Cellular"));
  return (presets.find((option) => option.value.toLowerCase() === label) ?? (fits.length === 1 ? fits[0] : null))?.dataset.span;
}

/** @param {string} frequency @param {string} span */
function liesWithin(frequency, span) {
  const [low, high = low] = span.split("–").map((end) => Number(end.replaceAll(",", "")));
  const scale = /g/i.test(frequency) ? 1000 : 1;
  const ends = frequency.match(/\d+(?:[.,]\d+)?/g)?.map((end) => Number(end.replace(",", ".")) * scale) ?? [];
  return ends.every((end) => end >= low * 0.99 && end <= high * 1.01);
}

/**
 * Frequencies that went with the earlier band are replaced; others were typed, so it asks.
 * @param {Element} row
 * @param {string} earlierBand
 * @returns {boolean} whether the row changed
 */
export function fillPreset(row, earlierBand) {
  const [band, frequency] = [cellIn(row, "band").value, cellIn(row, "frequency")];
  const [span, earlier] = [spanNamed(band), spanNamed(earlierBand)];
  if (!span || span === frequency.value) return false;
  if (!frequency.value || (earlier && earlier !== span && (frequency.value === earlier || !liesWithin(frequency.value, span)))) {
    frequency.value = span;
    return true;
  }
  if (!liesWithin(frequency.value, span)) {
    const take = () => {
      frequency.value = span;
      announceEdit();
    };
    toast(`${band} is ${span} MHz, but this row has ${frequency.value}.`, { action: [`Use ${span}`, take] });
  }
  return false;
}
