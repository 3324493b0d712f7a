import { misreports } from "#bidder/strategies";
import type { Bundle, SetFunction } from "#bundles";
import { Random } from "#random";
import { indices, LIMITS, sum } from "#support";

/** A valuation made of dice alone, whose items are worth up to about `scale` each. */
export type RandomReport = (itemCount: number, scale: number, random: Random) => SetFunction;

const weightsOf = (itemCount: number, scale: number, random: Random): number[] =>
  indices(itemCount).map(() => (random.below(4) === 0 ? 0 : scale * random.uniform()));

const someItems = (itemCount: number, count: number, random: Random): Bundle =>
  random.shuffle(indices(itemCount)).slice(0, count);

/** No answer may pass the protocol's limit. */
export function capped(report: SetFunction): SetFunction {
  return { value: (bundle) => Math.min(LIMITS.answer, report.value(bundle)) };
}

export const bestFew: RandomReport = (itemCount, scale, random) =>
  misreports.heaviest(weightsOf(itemCount, scale, random), 1 + random.below(4));

export const coverage: RandomReport = (itemCount, scale, random) => {
  const needs = weightsOf(itemCount, scale, random).map((weight) => ({
    weight,
    items: new Set(someItems(itemCount, 1 + random.below(3), random)),
  }));
  return {
    value: (bundle) => sum(needs.map(({ weight, items }) => (bundle.some((item) => items.has(item)) ? weight : 0))),
  };
};

/** Submodular, and yet no sum of matroid ranks. */
export const budgetAdditive: RandomReport = (itemCount, scale, random) => {
  const weights = weightsOf(itemCount, scale, random);
  return { value: (bundle) => Math.min(scale, sum(bundle.map((item) => weights[item]))) };
};

/** Not even monotone. */
export const arbitrary: RandomReport = (_, scale, random) => {
  const seed = String(random.uniform());
  return { value: (bundle) => (bundle.length === 0 ? 0 : scale * new Random(seed, bundle.join()).uniform()) };
};

// The look-alikes are in the class, and agree with one of the solver's formulas on nearly every bundle.

/** The best k of its items, but k of them are worth only k − 1 together: a paving matroid. */
export const nearlyBestFew: RandomReport = (itemCount, scale, random) => {
  const rank = Math.min(itemCount, 2 + random.below(2));
  const weights = indices(itemCount).map(() => scale * (0.5 + random.uniform() / 2));
  const circuit = someItems(itemCount, rank, random);
  return {
    value(bundle) {
      const descending = bundle.toSorted((a, b) => weights[b] - weights[a]);
      const isDependent = rank > 1 && circuit.every((item) => descending.slice(0, rank).includes(item));
      const basis = (isDependent ? descending.toSpliced(rank - 1, 1) : descending).slice(0, rank);
      return sum(basis.map((item) => weights[item]));
    },
  };
};

/** Unit demand, but for two half-price items that add up. */
export const nearlyUnitDemand: RandomReport = (itemCount, scale, random) => {
  const halves = someItems(itemCount, 2, random);
  return { value: (bundle) => (bundle.some((item) => !halves.includes(item)) ? scale : (scale * bundle.length) / 2) };
};

/** Coverage, plus three items of which only two count. None of their pairs shows that. */
export const nearlyCoverage: RandomReport = (itemCount, scale, random) => {
  const [base, trio] = [coverage(itemCount, scale, random), someItems(itemCount, 3, random)];
  return {
    value: (bundle) => base.value(bundle) + scale * Math.min(2, bundle.filter((item) => trio.includes(item)).length),
  };
};
