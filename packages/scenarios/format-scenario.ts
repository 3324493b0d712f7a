import { isMapping } from "#valuations/schema";
import { SCENARIO_VERSION, type Scenario } from "./scenario.js";

const WIDTH = 100;
const INDENT = "  ";

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}

/** Each member of a list or object, with what is written before it. */
function membersOf(value: unknown): [string, unknown][] {
  if (Array.isArray(value)) return value.map((member) => ["", member]);
  const entries = isMapping(value) ? Object.entries(value) : [];
  return entries
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => [`${JSON.stringify(key)}: `, member]);
}

/** The value on one line, or undefined if that takes more than `room`. */
function onOneLine(value: unknown, room: number): string | undefined {
  if (isScalar(value)) return JSON.stringify(value);
  let text = "";
  for (const [label, member] of membersOf(value)) {
    const written = onOneLine(member, room - text.length);
    text += `${text && ", "}${label}${written}`;
    if (written === undefined || text.length + 4 > room) return undefined;
  }
  if (Array.isArray(value)) return `[${text}]`;
  return text ? `{ ${text} }` : "{}";
}

function fillLines(words: readonly string[], room: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length + 3 <= room) lines[last] += `, ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** JSON in which what is short stays on one line, and long runs of names or numbers fill their lines. */
function layOut(label: string, value: unknown, indent: string): string {
  const short = onOneLine(value, WIDTH - indent.length - label.length);
  if (short !== undefined) return label + short;
  const inner = indent + INDENT;
  const members = membersOf(value);
  const written = members.map(([key, member]) => layOut(key, member, inner));
  const lines = members.every(([, member]) => isScalar(member)) ? fillLines(written, WIDTH - inner.length) : written;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return `${label}${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** The text of a scenario's JSON file, laid out for people to read and edit. */
export function formatScenario({ items, bidders }: Scenario): string {
  const file = {
    version: SCENARIO_VERSION,
    items: items.map(({ name, supply }) => (supply === 1 ? name : { name, supply })),
    bidders,
  };
  return `${layOut("", file, "")}\n`;
}
