import type { Item } from "#bundles";
import { indices } from "#support";

/** A bundle that is worth more than each of its parts. A best allocation needs no others. */
export interface Option {
  /** Bit j is item j. */
  readonly subset: number;
  readonly value: number;
}

/** Its `value` is what it adds to the bidder's uncontested items, so that a huge one of those rounds nobody away. */
export interface Choice extends Option {
  /** What the bidder said that the bundle is worth. */
  readonly stated: number;
  /** Bit t is the t-th contested item. */
  readonly claim: number;
}

/** An auction cut down to the items that more bidders have a use for than there are units. */
export interface Contest {
  readonly supplies: readonly number[];
  /** Each bidder's best option for each claim that it might make. The first claims nothing. */
  readonly menus: readonly (readonly Choice[])[];
}

export interface Settlement {
  readonly choices: readonly Choice[];
  /** What each bidder's presence costs the others. */
  readonly prices: readonly number[];
  /** What the error of a linear solver, if one was used, leaves unproved. */
  readonly gap?: number;
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

/** The sum of `terms` over each subset of their positions. */
export function subsetSums(terms: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(2 ** terms.length);
  for (let bits = 1; bits < sums.length; bits++) sums[bits] = sums[bits & (bits - 1)] + terms[lowestBit(bits)];
  return sums;
}

export function optionsOf(table: Float64Array): Option[] {
  const options: Option[] = [];
  const bestWithin = new Float64Array(table.length);
  for (let subset = 0; subset < table.length; subset++) {
    let bestPart = -1;
    for (let rest = subset; rest !== 0; rest &= rest - 1) {
      bestPart = Math.max(bestPart, bestWithin[subset ^ (rest & -rest)]);
    }
    if (table[subset] > bestPart) options.push({ subset, value: table[subset] });
    bestWithin[subset] = Math.max(bestPart, table[subset]);
  }
  return options;
}

export function contestOf(options: readonly (readonly Option[])[], items: readonly Item[]): Contest {
  const uses = options.map((own) => own.reduce((bits, { subset }) => bits | subset, 0));
  const isContested = (item: number) => uses.filter((bits) => (bits >> item) & 1).length > items[item].supply;
  const contested = indices(items.length).filter(isContested);
  const claims = subsetSums(items.map((_, item) => (contested.includes(item) ? 1 << contested.indexOf(item) : 0)));

  const menus = options.map((own) => {
    const best = new Map<number, Choice>();
    for (const { subset, value } of own) {
      const claim = claims[subset] | 0;
      if (value > (best.get(claim)?.value ?? -1)) best.set(claim, { subset, value, stated: value, claim });
    }
    const uncontested = best.get(0)?.value ?? 0;
    return [...best.values()].map((choice) => ({ ...choice, value: choice.value - uncontested }));
  });
  return { supplies: contested.map((item) => items[item].supply), menus };
}
