// Short messages in the page's corner.

const SECONDS_SHOWN = 6;

/** @param {string} text @param {{lasting?: boolean, action?: [string, () => void]}} [options] */
export function toast(text, { lasting = false, action } = {}) {
  document.querySelectorAll("#toasts .is-error, #toasts :has(> button)").forEach((line) => line.remove());
  const line = document.createElement("div");
  line.className = `toast-line ${lasting ? "is-error" : ""}`;
  line.append(text);
  const [label, act] = action ?? (lasting ? ["Close", () => {}] : []);
  if (label) {
    const button = Object.assign(document.createElement("button"), { className: "as-link", textContent: label });
    button.addEventListener("click", () => { line.remove(); act(); });
    line.append(button);
  }
  document.getElementById("toasts").append(line);
  if (!lasting) expire(line, action ? 3 : 1);
  return line;
}

export function expire(line, times = 1) {
  setTimeout(() => line.remove(), times * SECONDS_SHOWN * 1000);
}

export function explanation(status, body) {
  if (status === 0) return "There is no connection to the server.";
  if (status === 401) return "Your sign-in has expired.";
  try {
    return JSON.parse(body).detail;
  } catch {
    return `The server answered with error ${status}.`;
  }
}
