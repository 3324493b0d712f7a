import type { Bundle, Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";
import type { Falloff, Lottery } from "../../expectations/samples/lottery.js";
import { addItem, emptyBundles, MovingDraws } from "../../expectations/samples/moving-draws.js";

/** The least prime whose square is at least `size`. */
function sideFor(size: number): number {
  const isPrime = (side: number) => indices(side).every((factor) => factor < 2 || side % factor !== 0);
  let side = Math.max(2, Math.ceil(Math.sqrt(size)));
  while (!isPrime(side)) side++;
  return side;
}

/**
 * At least `size` bundles, each of which holds item t with chance `p[t]`, independently. The bundles form a square of
 * prime side, and each item fills lines of a slope of its own. Two such lines cross once, so every item and every pair
 * of items turns up almost exactly as often as it should, which leaves only the noise of larger groups.
 */
function drawBundles(scope: Bundle, p: Float64Array, size: number, random: Random): Query {
  const side = sideFor(size);
  const draws = emptyBundles(scope, side * side);
  const [lines, points] = [indices(side), indices(side)];
  const scattered = indices(draws.count);
  const leastCertainFirst = indices(p.length)
    .filter((place) => p[place] > 0)
    .sort((a, b) => Math.abs(p[a] - 0.5) - Math.abs(p[b] - 0.5));
  for (const [slope, place] of leastCertainFirst.entries()) {
    const holders = Math.floor(p[place] * draws.count + random.uniform());
    if (slope < side) {
      random.shuffle(lines);
      random.shuffle(points);
      for (let k = 0; k < holders; k++) {
        const across = points[k % side];
        addItem(draws, across * side + ((lines[Math.floor(k / side)] + slope * across) % side), place);
      }
    } else {
      // No slope is left for it.
      random.shuffle(scattered, holders);
      for (let k = 0; k < holders; k++) addItem(draws, scattered[draws.count - 1 - k], place);
    }
  }
  return draws;
}

/** Each item enters the bundles one by one, in a random order of its own. */
class MovingBundles extends MovingDraws {
  readonly #from: Float64Array;
  readonly #random: Random;
  readonly #offsets: Float64Array;
  /** Drawn when first needed, since many items never enter a bundle. */
  readonly #orders: (Uint16Array | undefined)[] = [];

  constructor(scope: Bundle, from: Float64Array, size: number, random: Random) {
    super(scope, size, random);
    this.#from = from;
    this.#random = random;
    this.#offsets = from.map(() => random.uniform());
    for (const [place, chance] of from.entries()) {
      for (let rank = 0; rank < this.#holders(place, chance); rank++)
        addItem(this.start, this.#orderOf(place)[rank], place);
    }
  }

  protected recordChanges(to: Float64Array): void {
    let rowOf: Map<number, number> | undefined;
    for (let place = 0; place < to.length; place++) {
      const from = this.#from[place];
      if (to[place] === from) continue;
      const before = this.#holders(place, from);
      const after = this.#holders(place, to[place]);
      for (let rank = Math.min(before, after); rank < Math.max(before, after); rank++) {
        const bundle = this.#orderOf(place)[rank];
        rowOf ??= new Map();
        const row = rowOf.get(bundle) ?? this.addStages(bundle);
        rowOf.set(bundle, row);
        this.put(row + 1, place, rank < this.#holders(place, from + this.along[bundle] * (to[place] - from)));
        this.put(row + 2, place, rank < after);
      }
    }
  }

  #holders(place: number, chance: number): number {
    return Math.floor(chance * this.start.count + this.#offsets[place]);
  }

  #orderOf(place: number): Uint16Array {
    this.#orders[place] ??= this.#random.shuffle(Uint16Array.from(indices(this.start.count)));
    return this.#orders[place];
  }
}

/** Among perfect substitutes, g falls as e^(−taken). */
const EXPONENTIAL: Falloff = {
  factor: (_, taken) => Math.exp(-taken),
  meanFactor: (_, taken, factor) => (1 - factor) / taken,
};

/**
 * A bidder gets each item with its own probability, independently. So a panel's bundles are outcomes, and
 * d_j = E[v(S + j) − v(S − j)] over all of them, or just as well over those that lack j. The second is taken where a
 * block's items are mostly substitutes: noise then moves all their marginals together, and breaks no tie.
 */
export const INDEPENDENT_LOTTERY: Lottery = {
  draws: 1,
  isBalanced: true,
  winChance: (p) => p,
  missChance: (p) => 1 - p,
  draw: (_, scope, p, size, random) => drawBundles(scope, p, size, random),
  movingDraws: (scope, p, size, random) => new MovingBundles(scope, p, size, random),
  heldDiscount: (p, meanCrowding) => Number(meanCrowding > Math.max(1 / 2, p)),
  meanCount: (p, discount) => 1 - discount * p,
  valueBeyondPanel: () => 0,
  falloff: () => EXPONENTIAL,
};
