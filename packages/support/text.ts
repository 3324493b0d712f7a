import { distance } from "fastest-levenshtein";

const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a user or a stranger, safe for a terminal: control and direction characters become escapes. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A name as it stands in a message. */
export function quote(name: string): string {
  return `"${printable(name.length > 80 ? `${name.slice(0, 79)}…` : name)}"`;
}

/** A sentence to append to "unknown X.", naming the nearest known word; empty where none is known. */
export function suggestion(word: string, known: Iterable<string>): string {
  const comparable = (text: string): string => text.slice(0, 200).toLowerCase();
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const edits = distance(comparable(word), comparable(candidate));
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  if (nearest === undefined) return "";
  const isClose = least <= Math.max(2, word.length / 3);
  return isClose ? ` Did you mean ${quote(nearest)}?` : ` The nearest known one is ${quote(nearest)}.`;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

/** A value or payment for people to read: two decimals at most, but never fewer than three digits. */
export function amount(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e15) return value.toExponential(1).replace("+", "");
  if (size < 1) return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
  return value.toLocaleString("en-US", { maximumFractionDigits: size < 1e5 ? 2 : 0 });
}

export function percent(share: number): string {
  return `${(100 * share).toLocaleString("en-US", { maximumSignificantDigits: 3 })}%`;
}

/** A value as it stands in a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (value === null || value === undefined) return "an empty value";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" ? "an object" : printable(String(value));
}
