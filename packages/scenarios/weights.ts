import { amount, counted, indices, printable } from "#support";
import type { ImportOptions, WordWeights } from "./import-options.js";
import { tidy } from "./names.js";
import { firstOf } from "./reading.js";

const MOST_SUGGESTED = 10;

const AGAINST =
  /^(n|non|nein|none|nay|[-−]\d*)$|\b(no|not|never|cannot|can['’]t|don['’]t|won['’]t|against|oppos\w*|reject\w*|conflicts?|coi|bad|poor|worst|least|low(est)?|negative|terrible|awful|hate\w*|dis(approv|agree|like|satisf)\w*|un(avail|accept|will|able|fav|interest|approv)\w*|impossible|insufficient|busy)\b/;
const IN_FAVOUR =
  /^(y|for|oui|ja|\+\d*)$|\b(yes|favou?r\w*|approv\w*|agree|accept\w*|support\w*|prefer\w*|eager|want\w*|love\w*|like\w*|good|great|excellent|best|most|high(est)?|positive)\b/;
const HESITANT = /\b(maybe|neutral|indifferent|abstain\w*|no (opinion|answer|response|preference))\b/;

/** A word as it is looked up among weights. */
export function wordKey(word: string): string {
  return tidy(word).normalize().toLowerCase();
}

/** 1 for a word of approval, −1 for one of refusal, and 0 for any other. It shapes advice, and never a value. */
export function favourOf(word: string): number {
  const key = wordKey(word);
  if (HESITANT.test(key)) return 0;
  return AGAINST.test(key) ? -1 : Number(IN_FAVOUR.test(key));
}

export function isConflict(word: string): boolean {
  return /^(conflict(s|ed| of interest)?|coi)$/i.test(word);
}

export function rankWeights({ weights }: ImportOptions): readonly number[] | undefined {
  return Array.isArray(weights) && weights.length > 0 ? weights : undefined;
}

export function wordWeights({ weights }: ImportOptions): Map<string, number> | undefined {
  if (weights === undefined || Array.isArray(weights)) return undefined;
  return new Map(Object.entries(weights as WordWeights).map(([word, value]) => [wordKey(word), value]));
}

/** Borda's points for so many ranks, the best first. */
export function bordaPoints(ranks: number): number[] {
  const count = Math.max(1, Math.min(ranks, MOST_SUGGESTED));
  return indices(count).map((rank) => count - rank);
}

/** Ends a refusal. Preferences are only an order, so no default would be more than a guess at the values. */
export function askForRankWeights(ranks: number): string {
  return `Say what each is worth, the best first, such as --weights ${bordaPoints(ranks)}. Any beyond the list are worth nothing.`;
}

/** Every word is listed, since one that is left out is worth nothing. "Fine but not ideal" starts with no refusal. */
export function suggestWordWeights(words: readonly string[]): string {
  const worth = (word: string): number => (favourOf(word.split(" ", 2).join(" ")) < 0 ? 0 : favourOf(word) > 0 ? 2 : 1);
  const distinct = [...new Map(words.toReversed().map((word) => [wordKey(word), word])).values()].reverse();
  const wanted = distinct
    .filter((word) => !isConflict(word) && !/^[\d:/ ]+$/.test(word))
    .sort((a, b) => worth(b) - worth(a));
  const list = wanted.slice(0, MOST_SUGGESTED).map((word) => `${printable(word.slice(0, 100))}=${worth(word)}`);
  const rest = wanted.length > list.length ? `, and likewise ${counted(wanted.length - list.length, "other")}` : "";
  const text = list.join(",") || "yes=2,maybe=1";
  return `--weights ${/^[\w=,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`}${rest}`;
}

/** Such as "ranks, worth 5, 3, 1 in turn". */
export function describeRanks(what: string, weights: readonly number[]): string {
  return `${what}, worth ${firstOf(weights.map(amount), MOST_SUGGESTED)} in turn`;
}

export function describeWords(weights: ReadonlyMap<string, number>): string {
  const worths = [...weights].map(([word, value]) => `${printable(word)} = ${amount(value)}`);
  return `words: ${firstOf(worths, MOST_SUGGESTED)}`;
}
