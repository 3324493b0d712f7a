import { useState } from "preact/hooks";

// A tab's own storage outlives a reload, and lets two tabs be two bidders. A browser may refuse it: the page then
// works until it is reloaded.

/** `localStorage` is the whole browser's, and outlives the tab. */
type Place = "sessionStorage" | "localStorage";

export function recall<Value>(key: string, place: Place = "sessionStorage"): Value | undefined {
  try {
    const text = window[place].getItem(`candor.${key}`);
    return text === null ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown, place: Place = "sessionStorage"): void {
  try {
    if (value === undefined) window[place].removeItem(`candor.${key}`);
    else window[place].setItem(`candor.${key}`, JSON.stringify(value));
  } catch {}
}

/** State that survives a reload. */
export function useRemembered<Value>(key: string, initial: Value, place?: Place): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => recall<Value>(key, place) ?? initial);
  const set = (next: Value) => {
    remember(key, next, place);
    setValue(next);
  };
  return [value, set];
}

/**
 * A secret from the link's fragment, which browsers send to nobody. It moves from the address bar, where a
 * projector would show it, to the tab's storage.
 */
export function takeSecret(name: string): string {
  const given = new URLSearchParams(location.hash.slice(1)).get(name);
  if (given !== null) {
    remember(name, given);
    history.replaceState(null, "", location.pathname);
  }
  // Opening another link to the same page changes only the fragment.
  addEventListener("hashchange", () => location.reload());
  return given ?? recall<string>(name) ?? "";
}
