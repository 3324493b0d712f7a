// What the answers so far say of a bundle S and its open items. Each answer that is read is also checked, and offered
// as a best bundle. The three readings go in order, since they share the index's cursor.
import { type Bundle, toggled } from "#bundles";
import { utilityOf } from "../branch-and-price/market.js";
import { type AnswerBook, isAnswered } from "./answer-book.js";
import type { Entry } from "./bundle-index.js";
import type { OpenItems } from "./open-items.js";
import type { Shopper } from "./shopper.js";

/** Reports an item that added more to `large` than it did in its `witness`, or less than nothing. */
function report(book: AnswerBook, item: number, witness: Entry, large: Entry, largePlus: Entry): void {
  const small = book.index.find(toggled(witness.bundle, item));
  if (small) book.checkDiminishing([small, witness], [large, largePlus]);
}

/**
 * Fills `open` with the `given` items, from place `first` on, that may add more to S than they cost. Where S with an
 * item is not known, the item's marginal on a part of S stands in. Returns the sum of their gains.
 */
export function readMarginals(
  shopper: Shopper,
  taken: Entry,
  given: OpenItems,
  first: number,
  cap: number,
  open: OpenItems,
) {
  const { book, prices } = shopper;
  const { slack } = book.profile;
  const utility = utilityOf(taken, prices);
  const room = cap - taken.value;
  let total = 0;
  open.count = 0;
  book.index.moveTo(taken.bundle);
  for (let at = first; at < given.count; at++) {
    const item = given.items[at];
    if (room <= prices[item]) continue;
    const entry = book.index.beside(item);
    const isKnown = isAnswered(entry);
    const marginal = isKnown ? entry.value - taken.value : Math.min(room, given.marginals[at]);
    if (isKnown && (marginal > given.marginals[at] + slack || marginal < -slack)) {
      report(book, item, given.witnesses[at], taken, entry);
      book.index.moveTo(taken.bundle);
    }
    const gain = marginal - prices[item];
    if (gain <= 0) continue;
    if (isKnown) shopper.consider(entry, utility + gain);
    open.insert(item, marginal, gain, isKnown ? entry : given.witnesses[at]);
    total += gain;
  }
  // Sorting makes a long list cost more than its length.
  shopper.stepsLeft -= 1 + given.count - first + ((open.count * open.count) >> 5);
  return total;
}

/** The lengths at which a chain is asked about: 1 to 8, 10, 12, 14, 16, 20, 24 and so on, and the whole. */
function isAsked(length: number, count: number): boolean {
  return length === count || length % (1 << Math.max(0, 29 - Math.clz32(length))) === 0;
}

/** S with ever more of the chain. */
export function chainBundles(taken: Bundle, open: OpenItems): Bundle[] {
  const chain = open.chain.slice(0, open.count).map((place) => open.items[place]);
  return chain.flatMap((_, at) =>
    isAsked(at + 1, open.count) ? [[...taken, ...chain.slice(0, at + 1)].sort((a, b) => a - b)] : [],
  );
}

/** Sets the caps of the chain from the values of `chainBundles`. Returns whether all of those are known. */
export function readChain(shopper: Shopper, taken: Entry, open: OpenItems): boolean {
  const { book, prices } = shopper;
  const { slack } = book.profile;
  let cost = taken.value - utilityOf(taken, prices);
  let isKnown = true;
  let before: Entry | undefined = taken;
  for (let at = 0; at < open.count; at++) {
    const place = open.chain[at];
    const item = open.items[place];
    book.index.toggle(item);
    cost += prices[item];
    const isNeeded = isAsked(at + 1, open.count);
    const entry = isNeeded ? book.index.here() : undefined;
    if (!isAnswered(entry)) {
      isKnown &&= !isNeeded;
      before = undefined;
      continue;
    }
    open.caps[at] = entry.value - taken.value;
    shopper.consider(entry, entry.value - cost);
    const rise = before ? entry.value - before.value : 0;
    if (before && (rise > open.marginals[place] + slack || rise < -slack)) {
      report(book, item, open.witnesses[place], before, entry);
      book.index.moveTo(entry.bundle);
    }
    before = entry;
  }
  return isKnown;
}

export interface Top {
  /** The items that are worth their price even on top of all the others, as a free one is. */
  readonly sure: Bundle;
  /** The utility of S with all open items, plus what leaving out each of them would save. */
  readonly bound: number;
  /** The bundles that would sharpen both, if any would. */
  readonly lacking?: () => Bundle[];
}

/** Looks down from S with all open items, where `readChain` has left the cursor. */
export function readTop(shopper: Shopper, open: OpenItems): Top | undefined {
  const { book, prices } = shopper;
  const all = book.index.here();
  if (!isAnswered(all)) return undefined;
  const sure: number[] = [];
  const unknown: number[] = [];
  let bound = utilityOf(all, prices);
  shopper.stepsLeft -= open.count;
  for (let at = 0; at < open.count; at++) {
    const item = open.items[at];
    const rest = book.index.beside(item);
    if (!isAnswered(rest)) unknown.push(item);
    const lastMarginal = isAnswered(rest) ? Math.max(0, all.value - rest.value) : 0;
    if (lastMarginal >= prices[item]) sure.push(item);
    else bound += prices[item] - lastMarginal;
  }
  return {
    sure,
    bound,
    lacking: unknown.length > 0 ? () => unknown.map((item) => toggled(all.bundle, item)) : undefined,
  };
}
