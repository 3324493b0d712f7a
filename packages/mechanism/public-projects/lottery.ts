import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { stratifiedUniforms } from "../midr/1-range/rounding.js";

/** The projects that some draws hit, with repeats. The other draws were blank. */
export type Hits = readonly number[];

export function bundleOf(hits: Hits): Bundle {
  return [...new Set(hits)].sort((a, b) => a - b);
}

/** The chance that `draws` draws all miss something that each hits with chance `share`. */
export function chanceToMiss(share: number, draws: number): number {
  return draws === 0 ? 1 : Math.exp(draws * Math.log1p(-Math.min(1, share)));
}

/** The logarithm of the chance that a draw is blank. */
export function logBlankOf(totalWeight: number, choose: number): number {
  return Math.log1p(-Math.min(1, totalWeight / choose));
}

/** One draw from a point x of the range: project j with probability x_j/k, or else a blank. */
export class Lottery {
  readonly #logBlank: number;
  readonly #projects: Bundle;
  readonly #ends: readonly number[];

  constructor(weights: Float64Array, choose: number) {
    let end = 0;
    this.#projects = [...weights.keys()].filter((project) => weights[project] > 0);
    this.#ends = this.#projects.map((project) => {
      end += weights[project];
      return end;
    });
    this.#logBlank = logBlankOf(end, choose);
  }

  /** How many blanks come before the next hit. Skipping them keeps a large k cheap. */
  blanksAt(uniform: number): number {
    return this.#projects.length === 0 ? Number.POSITIVE_INFINITY : Math.floor(Math.log1p(-uniform) / this.#logBlank);
  }

  projectAt(uniform: number): number {
    let [low, high] = [0, this.#ends.length - 1];
    const point = uniform * this.#ends[high];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] > point) high = middle;
      else low = middle + 1;
    }
    return this.#projects[low];
  }
}

/** One sample from each lottery. A sample's draws are independent; across samples they are stratified. */
export function drawSamples(lotteries: readonly Lottery[], draws: number, random: Random): Hits[] {
  const samples = lotteries.map((): number[] => []);
  const left = lotteries.map(() => draws);
  while (left.some((count) => count > 0)) {
    const [skips, picks] = [stratifiedUniforms(left.length, random), stratifiedUniforms(left.length, random)];
    for (const [sample, lottery] of lotteries.entries()) {
      left[sample] -= lottery.blanksAt(skips[sample]) + 1;
      if (left[sample] >= 0) samples[sample].push(lottery.projectAt(picks[sample]));
    }
  }
  return samples;
}
