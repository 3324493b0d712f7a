import type { Bundle } from "#bundles";
import { ROUND_OFF } from "../branch-and-price/market.js";
import type { Answer } from "../core/evidence.js";
import { type Task, together } from "../core/task.js";
import { type AnswerBook, isAnswered } from "./answer-book.js";

/** The share of a bidder's budget that may go on finding its blocks. */
const BUDGET_SHARE = 1 / 3;
const MOST_PASSES = 8;
/** A link is usually among the first few groups, so the bisection looks there first. */
const FIRST_LOOK = 6;

/** Where rounding could hide this share of a bidder's least item, an overlap among its small items could go unseen. */
const MOST_HIDDEN = 1e-6;

const ascending = (items: Bundle): Bundle => items.toSorted((a, b) => a - b);

/** Undefined where the budget does not reach. */
function* answersTo(book: AnswerBook, bundles: readonly Bundle[]): Task<Answer[] | undefined> {
  const entries = bundles.map((bundle) => book.want(ascending(bundle)));
  if (!entries.every(isAnswered)) yield;
  return entries.every(isAnswered) ? entries : undefined;
}

/** The first group before this one that lowers its marginal value, or its own place if none does. */
function* linkOf(
  book: AnswerBook,
  prefixes: readonly Answer[],
  group: Answer,
  place: number,
): Task<number | undefined> {
  const isLowered = (length: number, joined: Answer): boolean => {
    book.checkDiminishing([prefixes[0], group], [prefixes[length], joined]);
    return joined.value - prefixes[length].value < group.value - ROUND_OFF * joined.value;
  };
  if (!isLowered(place, prefixes[place + 1])) return place;
  let [low, high] = [0, place];
  for (let atHigh = prefixes[place + 1]; high - low > 1; ) {
    const middle = Math.min((low + high) >> 1, 2 * low + FIRST_LOOK);
    const [joined] = (yield* answersTo(book, [[...prefixes[middle].bundle, ...group.bundle]])) ?? [];
    if (!joined) return undefined;
    book.checkDiminishing([prefixes[middle], joined], [prefixes[high], atHigh]);
    if (isLowered(middle, joined)) [high, atHigh] = [middle, joined];
    else low = middle;
  }
  return low;
}

/** Merges each group into the one that it is linked to, and puts the largest first. */
function* merged(book: AnswerBook, groups: readonly Bundle[]): Task<Bundle[] | undefined> {
  const growing: Bundle[] = [[]];
  for (const group of groups) growing.push([...growing[growing.length - 1], ...group]);
  const answers = yield* answersTo(book, [...growing, ...groups]);
  if (!answers) return undefined;
  const alone = answers.splice(growing.length);
  book.profile.checkSupport(answers[groups.length]);
  const links = yield* together(alone.map((group, place) => linkOf(book, answers, group, place)));
  const homes: number[][] = [];
  for (const [place, link] of links.entries()) {
    if (link === undefined) return undefined;
    homes[place] = link === place ? [] : homes[link];
    homes[place].push(...groups[place]);
  }
  return [...new Set(homes)].sort((a, b) => b.length - a.length);
}

/**
 * Splits a bidder's items into blocks whose values add up. Where no group's marginal on those before it is lowered,
 * the whole is worth the sum of the groups, and diminishing returns then make every bundle so. It takes about
 * s·log s values for s items; the solver's `splitIntoParts` takes s², in fewer rounds.
 */
export function* blocksOf(book: AnswerBook): Task<Bundle[]> {
  const { support, singletons, grandValue } = book.profile;
  if (support.some((item) => MOST_HIDDEN * singletons[item] < ROUND_OFF * grandValue)) return [support];
  book.setAside = Math.floor((1 - BUDGET_SHARE) * book.valuesLeft);
  let groups: Bundle[] | undefined = support.toSorted((a, b) => singletons[b] - singletons[a]).map((item) => [item]);
  for (let pass = 0, before = Number.POSITIVE_INFINITY; groups && groups.length < before; pass++) {
    before = groups.length;
    groups = pass < MOST_PASSES ? yield* merged(book, groups) : undefined;
  }
  book.setAside = 0;
  return groups?.map(ascending) ?? [support];
}
