import { counted, printable, quote } from "#support";
import type { ImportOptions } from "../../import-options.js";
import type { Reporter } from "../../reading.js";
import { askForRankWeights, bordaPoints, favourOf, rankWeights, wordKey, wordWeights } from "../../weights.js";
import type { Header } from "./header.js";

/** Which end of the categories their names show to be the best, if they show it. */
function bestEnd(names: readonly string[]): "first" | "last" | undefined {
  const ends = [names[0] ?? "", names.at(-1) ?? ""];
  const [first, last] = ends.map(favourOf);
  if (first !== last) return first > last ? "first" : "last";
  // Numbers that rise from 1 may be ranks as well as scores.
  const [from, to] = ends.map((name) => Number(/-?\d+(\.\d+)?/.exec(name)?.[0]));
  if (from > to) return "first";
  return from <= 0 && to > from ? "last" : undefined;
}

/** Borda's points, and none for the worst category or any other refusal. */
function suggestion(count: number, names: readonly string[], best: "first" | "last"): string {
  const points = bordaPoints(count - 1);
  const inOrder =
    best === "first" ? points : [...Array(Math.max(0, count - points.length)).fill(0), ...points.reverse()];
  const weights = inOrder.map((value, at) => (favourOf(names[at] ?? "") < 0 ? 0 : value));
  return `--weights ${weights.some(Boolean) ? weights : inOrder}`;
}

function askForCategoryWeights(count: number, names: readonly string[]): string {
  const best = bestEnd(names);
  const example = best
    ? suggestion(count, names, best)
    : `${suggestion(count, names, "last")} if the last is the best, or ${suggestion(count, names, "first")} if the first is`;
  return `Say what each is worth, in that order, such as ${example}. Any beyond the list are worth nothing.`;
}

/** The value of each category, or of each of up to `ranks` ranks, in the file's order. */
export function tierWeights(
  header: Header,
  ranks: number,
  reporter: Reporter,
  options: ImportOptions,
): readonly number[] {
  const names = header.categories();
  const count = header.count("NUMBER CATEGORIES");
  const refuse = (reason: string): never => header.refuse("NUMBER CATEGORIES", reason);
  const listed = names.length > 0 ? ` (${printable(names.join(", "))})` : "";
  const tiers = count === undefined ? "ranks" : `${counted(count, "category", "categories")}${listed}`;

  const words = wordWeights(options);
  if (words) {
    const keys = names.map(wordKey);
    const stray = [...words.keys()].find((word) => !keys.includes(word));
    if (stray !== undefined) refuse(`--weights names ${quote(stray)}, but this file has ${tiers}.`);
    return keys.map((key) => words.get(key) ?? 0);
  }
  const weights = rankWeights(options);
  if (!weights) {
    const request = count === undefined ? askForRankWeights(ranks) : askForCategoryWeights(ranks, names);
    return refuse(`this file has ${tiers}, but no values. ${request}`);
  }
  if (count !== undefined && weights.length > count) {
    refuse(`--weights gives ${weights.length} values, but this file has ${tiers}.`);
  }
  if (bestEnd(names) === "last" && weights[0] > (weights[names.length - 1] ?? 0)) {
    reporter.note(
      `${quote(names[0])} seems to be the worst category, yet it is worth more than the last. ` +
        `To turn that round, pass ${suggestion(names.length, names, "last")}.`,
    );
  }
  return weights;
}
