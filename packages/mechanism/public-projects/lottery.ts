import type { Bundle, Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";
import type { Falloff, Lottery } from "../expectations/samples/lottery.js";
import { addItem, emptyBundles, MovingDraws } from "../expectations/samples/moving-draws.js";

/** Up to here, squaring again and again is quicker than a logarithm, and nearly as precise. */
const FEW_DRAWS = 128;

/** The chance that `draws` draws all miss something that each hits with chance `share`. */
export function chanceToMiss(share: number, draws: number): number {
  if (draws > FEW_DRAWS) return Math.exp(draws * Math.log1p(-Math.min(1, share)));
  let chance = 1;
  for (let power = Math.max(0, 1 - share), left = draws; left > 0; left >>= 1, power *= power)
    if (left & 1) chance *= power;
  return chance;
}

/** Picks places in proportion to their weights. */
class Wheel {
  readonly total: number;
  readonly #ends: Float64Array;

  constructor(weights: Float64Array) {
    let end = 0;
    this.#ends = weights.map((weight) => {
      end += weight;
      return end;
    });
    this.total = end;
  }

  placeAt(uniform: number): number {
    let [low, high] = [0, this.#ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] > uniform * this.total) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The places that some draws hit, with repeats. The weights are chances, and the rest is a blank. */
  hits(draws: number, random: Random): number[] {
    const hits: number[] = [];
    if (this.total === 0) return hits;
    // Skipping the blanks keeps a large k cheap.
    const logBlank = Math.log1p(-Math.min(1, this.total));
    for (let left = draws; left > 0; ) {
      left -= 1 + Math.floor(Math.log1p(-random.uniform()) / logBlank);
      if (left >= 0) hits.push(this.placeAt(random.uniform()));
    }
    return hits;
  }
}

function drawBundles(scope: Bundle, p: Float64Array, draws: number, size: number, random: Random): Query {
  const bundles = emptyBundles(scope, Math.ceil(size));
  const wheel = new Wheel(p);
  for (let at = 0; at < bundles.count; at++) for (const place of wheel.hits(draws, random)) addItem(bundles, at, place);
  return bundles;
}

/** A draw that is free comes to hit a rising project if `land` is small enough, and `pick` says which. */
interface Landing {
  readonly land: number;
  readonly pick: number;
}

/** It becomes free once its project has lost the share `leave` of its chance. */
interface Hit extends Landing {
  readonly place: number;
  readonly leave: number;
}

interface Sample {
  readonly hits: readonly Hit[];
  readonly blanks: number;
  /** Of the blanks, the readiest first. Drawn when needed, since there may be very many. */
  readonly landings: Landing[];
}

/** Draws leave the projects whose chances fall, and they and the blanks land on those whose chances rise. */
class MovingHits extends MovingDraws {
  readonly #from: Float64Array;
  readonly #blankChance: number;
  readonly #samples: readonly Sample[];
  readonly #random: Random;

  constructor(scope: Bundle, from: Float64Array, draws: number, size: number, random: Random) {
    super(scope, size, random);
    const wheel = new Wheel(from);
    this.#from = from;
    this.#blankChance = Math.max(0, 1 - wheel.total);
    this.#random = random;
    this.#samples = indices(size).map((bundle) => {
      const hits = wheel.hits(draws, random).map((place) => {
        addItem(this.start, bundle, place);
        return { place, leave: random.uniform(), land: random.uniform(), pick: random.uniform() };
      });
      return { hits, blanks: draws - hits.length, landings: [] };
    });
  }

  protected recordChanges(to: Float64Array): void {
    const from = this.#from;
    const rises = new Wheel(to.map((chance, place) => Math.max(0, chance - from[place])));
    const fall = from.reduce((total, chance, place) => total + Math.max(0, chance - to[place]), 0);
    const leaves = ({ place, leave }: Hit, way: number) => leave * from[place] < way * (from[place] - to[place]);
    const landingChance = (way: number) => (way * rises.total) / (this.#blankChance + way * fall) || 0;

    for (const [bundle, sample] of this.#samples.entries()) {
      if (!(this.#landing(sample, 0).land < landingChance(1) || sample.hits.some((hit) => leaves(hit, 1)))) continue;
      const first = this.addStages(bundle);
      for (const [stage, way] of [this.along[bundle], 1].entries()) {
        const [row, chance] = [first + 1 + stage, landingChance(way)];
        for (const { place } of sample.hits) this.put(row, place, false);
        for (const hit of sample.hits) {
          if (!leaves(hit, way)) this.put(row, hit.place, true);
          else if (hit.land < chance) this.put(row, rises.placeAt(hit.pick), true);
        }
        for (let rank = 0; this.#landing(sample, rank).land < chance; rank++)
          this.put(row, rises.placeAt(sample.landings[rank].pick), true);
      }
    }
  }

  /** Each is the least of the uniform numbers that are left. */
  #landing({ blanks, landings }: Sample, rank: number): Landing {
    if (rank >= blanks) return { land: Number.POSITIVE_INFINITY, pick: 0 };
    if (rank === landings.length) {
      const last = landings[rank - 1]?.land ?? 0;
      const least = -Math.expm1(Math.log1p(-this.#random.uniform()) / (blanks - rank));
      landings.push({ land: last + (1 - last) * least, pick: this.#random.uniform() });
    }
    return landings[rank];
  }
}

/**
 * Among perfect substitutes, g falls as (1 − taken / free)^(k − 1), where `free` is how many of the k draws do not yet go
 * to them. As g is the singleton times (free / k)^(k − 1), that bounds `free` where the samples saw no substitutes.
 */
function falloffOf(choose: number, gradient: Float64Array, singletons: Float64Array, taken: Float64Array): Falloff {
  const free = gradient.map((slope, place) =>
    Math.max(choose - taken[place], choose * (slope / singletons[place]) ** (1 / (choose - 1))),
  );
  return {
    factor: (place, more) => chanceToMiss(more / free[place], choose - 1),
    meanFactor: (place, more, factor) => (1 - factor * (1 - more / free[place])) / ((choose * more) / free[place]),
  };
}

/**
 * k independent draws. A panel's bundles T come from k − 1 of them, and d_j = E[v(T + j) − v(T) | T lacks j]: a bundle
 * that holds j has had a draw less for the others, and does not count. The last draw adds Σ_j p_j·P(T lacks j)·d_j.
 */
export function lotteryOf(choose: number): Lottery {
  const missChance = (p: number): number => chanceToMiss(p, choose - 1);
  return {
    draws: choose,
    isBalanced: false,
    winChance: (p) => 1 - chanceToMiss(p, choose),
    missChance,
    draw: (purpose, scope, p, size, random) =>
      drawBundles(scope, p, purpose === "value" ? choose : choose - 1, size, random),
    hessianDraws: (scope, p, size, random) => drawBundles(scope, p, choose - 2, size, random),
    movingDraws: (scope, p, size, random) => new MovingHits(scope, p, choose - 1, size, random),
    heldDiscount: () => 1,
    meanCount: missChance,
    valueBeyondPanel: (p, marginal) => p * missChance(p) * marginal,
    falloff: (gradient, singletons, taken) => falloffOf(choose, gradient, singletons, taken()),
  };
}
