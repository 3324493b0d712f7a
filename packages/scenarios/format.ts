import { InputError, printable } from "#support";
import { isOldPreflib } from "./formats/preflib/old-format.js";
import { isJson } from "./text/json.js";
import type { Source } from "./text/source.js";

/** A document is JSON or YAML, and its keys tell whose it is. */
export type TextFormat = "document" | "csv" | "preflib" | "pabulib" | "cats";

const BY_EXTENSION: readonly (readonly [RegExp, TextFormat])[] = [
  [/\.(csv|tsv|tab)$/i, "csv"],
  [/\.(cat|[st]o[ci])$/i, "preflib"],
  [/\.pb$/i, "pabulib"],
  [/\.cats$/i, "cats"],
];

/** By a mark that only one format has, then by the file's extension, and last by how its text starts. */
export function formatOf(source: Source): TextFormat {
  const { name, text } = source;
  if (/\.(jsonc?|ya?ml)$/i.test(name)) return "document";
  if (/\.([cm]?[jt]s|py)$/i.test(name)) {
    const advice = "Give JSON, YAML or a spreadsheet, or pass valuations that are functions to the library";
    throw new InputError(`${printable(name)} is a program, and a scenario is never run. ${advice}.`);
  }
  const start = text.trimStart().slice(0, 65_536);
  if (/^"?meta"?[ \t;,]*\n/i.test(start) && /^ *"?projects"?[ \t;,]*$/im.test(start)) return "pabulib";
  if (/^[ \t]*goods[ \t]+\d/im.test(start) && /^[ \t]*bids[ \t]+\d+[ \t]*(%.*)?$/im.test(start)) return "cats";
  const known = BY_EXTENSION.find(([extension]) => extension.test(name));
  if (known) return known[1];
  if (isJson(source)) return "document";
  if (/^#\s*NUMBER ALTERNATIVES\s*:/im.test(start) || isOldPreflib(source)) return "preflib";
  return /^(items|bidders|kind|valuations)\s*:/im.test(start) ? "document" : "csv";
}
