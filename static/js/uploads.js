// @ts-check
// A file that is too large is refused before it is sent, since the server would only hang up on it.

/** @param {number} bytes */
function megabytes(bytes) {
  return `${Math.floor(bytes / 2 ** 20)} MB`;
}

/**
 * Marks a field as invalid while its only file is larger than its `data-most-bytes`.
 * @param {HTMLInputElement} field
 */
export function checkSize(field) {
  const [file, ...others] = field.files ?? [];
  const most = Number(field.dataset.mostBytes);
  const isTooLarge = file && !others.length && file.size > most;
  field.setCustomValidity(isTooLarge ? `“${file.name}” is too large. Choose a file of up to ${megabytes(most)}.` : "");
  if (isTooLarge) field.reportValidity();
}

// This listens in the capture phase, so that it comes before a form that submits itself.
document.addEventListener(
  "change",
  ({ target }) => {
    if (target instanceof HTMLInputElement && target.dataset.mostBytes) checkSize(target);
  },
  { capture: true },
);
