import { type Allocation, type Market, NOTHING } from "./market.js";
import type { WeightedBid } from "./relaxation.js";
import type { Restriction, Ruling } from "./restriction.js";
import { TUNING } from "./tuning.js";

export function isWhole(mix: readonly WeightedBid[]): boolean {
  return mix.every(({ weight }) => weight > 1 - TUNING.leastWeight);
}

/** The bids that fit together, taken heaviest first. */
export function wholeBundlesOf({ supplies, buyers }: Market, mix: readonly WeightedBid[]): Allocation {
  const left = supplies.slice();
  const allocation = buyers.map(() => NOTHING);
  for (const { buyer, answer } of mix.toSorted((a, b) => b.weight - a.weight)) {
    if (allocation[buyer] !== NOTHING || answer.bundle.some((item) => left[item] === 0)) continue;
    for (const item of answer.bundle) left[item]--;
    allocation[buyer] = answer;
  }
  return allocation;
}

/** The units that a buyer holds only a share of, the nearest to a half first. */
function dividedUnits(restriction: Restriction, mix: readonly WeightedBid[]): Ruling[] {
  const items = restriction.units.length;
  const shares = new Map<number, number>();
  for (const bid of mix) {
    for (const item of restriction.unitsFor(bid) ?? []) {
      const unit = bid.buyer * items + item;
      shares.set(unit, (shares.get(unit) ?? 0) + bid.weight);
    }
  }
  return [...shares]
    .map(([unit, share]) => ({ unit, doubt: Math.min(share, 1 - share) }))
    .filter(({ doubt }) => doubt > TUNING.leastWeight)
    .sort((a, b) => b.doubt - a.doubt)
    .map(({ unit }) => ({ buyer: Math.floor(unit / items), item: unit % items, isGiven: true }));
}

/**
 * Splits a branch on up to `most` divided units a, b, c: all are given; a and b, but not c; a, but not b; not a.
 * Between them the parts hold every allocation that the branch did. Empty where no unit is divided.
 */
export function partsOf(market: Market, restriction: Restriction, mix: readonly WeightedBid[], most: number) {
  const divided = dividedUnits(restriction, mix);
  if (divided.length === 0) return [];
  // Several units are taken from one whole allocation, so that they are likely to go well together.
  const whole = wholeBundlesOf(market, mix);
  const left = restriction.units.slice();
  const fitting = divided.filter(({ buyer, item }) => whole[buyer].bundle.includes(item) && left[item]-- > 0);
  const given = most > 1 && fitting.length > 0 ? fitting.slice(0, most) : [divided[0]];
  const refusals = given.map((ruling, at) => [...given.slice(0, at), { ...ruling, isGiven: false }]);
  return [given, ...refusals.reverse()].map((rulings) => restriction.with(rulings));
}
