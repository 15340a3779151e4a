// What every page does: messages, and downloads that show their progress.

import { draftsAt } from "./drafts.js";
import { progress } from "./progress.js";
import { expire, explanation, toast } from "./toast.js";
import "./uploads.js";

document.querySelectorAll(".toast-line:not(.is-warning)").forEach((line) => expire(line));

document.querySelectorAll("[data-unsaved-for]").forEach((tag) => { tag.hidden = !draftsAt(tag.dataset.unsavedFor).length; });

async function download(link) {
  const done = progress("Making the file…", link.href);
  try {
    const response = await fetch(link.href, { headers: { "HX-Request": "true" } });
    if (!response.ok) return toast(explanation(response.status, await response.text()), { lasting: true });
    const [, encoded, plain] = /filename\*=utf-8''(.+)|filename="(.+)"/.exec(response.headers.get("Content-Disposition"));
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: plain ?? decodeURIComponent(encoded) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const warning = response.headers.get("X-Report-Warning");
    if (warning) toast(warning, { lasting: true });
  } catch {
    toast(explanation(0), { lasting: true });
  } finally {
    done();
  }
}

document.addEventListener("click", (event) => {
  if (event.defaultPrevented) return;
  const link = event.target.closest("a[data-download]");
  if (link) {
    event.preventDefault();
    download(link);
  } else if (event.target.closest("[data-back]")) {
    history.back();
  }
});

document.addEventListener("submit", (event) => {
  const { target, submitter } = event;
  if (submitter?.dataset.ask && !confirm(submitter.dataset.ask)) event.preventDefault();
  else if (target.dataset.busy) addEventListener("pagehide", progress(target.dataset.busy, location.href));
});
