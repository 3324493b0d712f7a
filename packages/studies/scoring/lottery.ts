import type { Bundle, SetFunction } from "#bundles";
import type { Random } from "#random";
import { indices, sum } from "#support";

/** Lotteries over at most this many uncertain items are summed in full. */
const EXACT_ITEMS = 12;
const SAMPLES = 1024;

export interface Expectation {
  readonly value: number;
  readonly exact: boolean;
}

/** An item that is worth something, and its chance. */
export interface Ticket {
  readonly item: number;
  readonly chance: number;
}

function sumOverOutcomes(valuation: SetFunction, tickets: readonly Ticket[], held: Bundle, next: number): number {
  if (next === tickets.length) return valuation.value(held);
  const { item, chance } = tickets[next];
  const won = chance > 0 ? sumOverOutcomes(valuation, tickets, [...held, item], next + 1) : 0;
  const lost = chance < 1 ? sumOverOutcomes(valuation, tickets, held, next + 1) : 0;
  return chance * won + (1 - chance) * lost;
}

function sampleMean(valuation: SetFunction, bundles: readonly Bundle[]): Expectation {
  return { value: sum(bundles.map((bundle) => valuation.value(bundle))) / bundles.length, exact: false };
}

/**
 * E[v(S)], where each item falls into S by itself. A ticket uses the same random numbers whatever its chance, so
 * that two lotteries measured with one seed are paired.
 */
export function independentLottery(
  valuation: SetFunction,
  tickets: readonly Ticket[],
  random: () => Random,
): Expectation {
  if (tickets.filter(({ chance }) => chance > 0 && chance < 1).length <= EXACT_ITEMS) {
    const possible = tickets.filter(({ chance }) => chance > 0);
    return { value: sumOverOutcomes(valuation, possible, [], 0), exact: true };
  }
  const stream = random();
  const bundles = Array.from({ length: SAMPLES }, (): number[] => []);
  for (const { item, chance } of tickets) {
    const offset = stream.uniform();
    for (const [sample, stratum] of stream.shuffle(indices(SAMPLES)).entries()) {
      if (stratum + offset < chance * SAMPLES) bundles[sample].push(item);
    }
  }
  return sampleMean(valuation, bundles);
}

function sumOverDrawnSets(valuation: SetFunction, tickets: readonly Ticket[], draws: number): number {
  const subsets = indices(2 ** tickets.length).map((subset) => tickets.filter((_, bit) => (subset >> bit) & 1));
  const blank = 1 - sum(tickets.map(({ chance }) => chance));
  // First the chance that all draws fall within a subset, then by inclusion and exclusion that they make it up.
  const chances = subsets.map((subset) => (blank + sum(subset.map(({ chance }) => chance))) ** draws);
  for (let bit = 1; bit < chances.length; bit <<= 1) {
    for (let subset = 0; subset < chances.length; subset++) if (subset & bit) chances[subset] -= chances[subset ^ bit];
  }
  return sum(subsets.map((subset, index) => chances[index] * valuation.value(subset.map(({ item }) => item))));
}

/** E[v(S)], where S is what turns up in `draws` independent draws of at most one item each. */
export function repeatedDraws(
  valuation: SetFunction,
  tickets: readonly Ticket[],
  draws: number,
  random: () => Random,
): Expectation {
  const possible = tickets.filter(({ chance }) => chance > 0);
  if (possible.length <= EXACT_ITEMS) return { value: sumOverDrawnSets(valuation, possible, draws), exact: true };
  const stream = random();
  let end = 0;
  const ends = possible.map(({ chance }) => (end += chance));
  const draw = (): number => {
    const point = stream.uniform();
    return ends.findIndex((bound) => point < bound);
  };
  const bundles = indices(SAMPLES).map(() => {
    const drawn = new Set(indices(draws).map(draw));
    return possible.filter((_, index) => drawn.has(index)).map(({ item }) => item);
  });
  return sampleMean(valuation, bundles);
}
