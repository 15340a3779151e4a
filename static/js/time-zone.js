// @ts-check
// The first start preselects the browser's time zone.

import { element } from "./dom.js";

/**
 * Gives the browser's own name for a zone, since it may say Asia/Calcutta for Asia/Kolkata.
 * @param {string} [timeZone] Without it, the zone that the browser is in.
 */
function nameInBrowser(timeZone) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return null;
  }
}

const select = element("[name=time_zone]", HTMLSelectElement);
const own = nameInBrowser();
const zones = [...select.options].map((option) => option.value).filter(Boolean);
if (own && !select.value) {
  select.value = zones.find((zone) => zone === own) ?? zones.find((zone) => nameInBrowser(zone) === own) ?? "";
}
