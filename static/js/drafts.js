// Unsaved work, kept in the browser. Each tab has its own copy, so that none overwrites another.

const PREFIX = "unsaved:";

// A place is a user and a page.
export function draftsAt(place) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`${PREFIX}${place}:`));
    return keys.map((key) => ({ key, ...JSON.parse(localStorage.getItem(key)) }));
  } catch {
    return [];
  }
}

export function keyOf(place, base, { fresh = false } = {}) {
  try {
    if (fresh || !sessionStorage.tab) sessionStorage.tab = Math.random().toString(36).slice(2);
    return `${PREFIX}${place}:${base}:${sessionStorage.tab}`;
  } catch {
    return PREFIX;
  }
}

// Returns whether the browser could keep it.
export function store(key, data) {
  try {
    if (data) localStorage.setItem(key, JSON.stringify({ data: data.toString(), time: Date.now() }));
    else localStorage.removeItem(key);
    return true;
  } catch {
    return !data;
  }
}
