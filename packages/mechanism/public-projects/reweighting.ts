import type { Bundle } from "#bundles";
import { sum } from "#support";
import type { Profile } from "../core/profile.js";
import { chanceToMiss, type Hits, logBlankOf } from "./lottery.js";

/** No draw is made to count more than this many times. */
const MAX_RATIO = 4;

/** Σ(√x − √z)². */
function distance(x: Float64Array, z: Float64Array): number {
  let total = 0;
  for (let place = 0; place < x.length; place++) total += (Math.sqrt(x[place]) - Math.sqrt(z[place])) ** 2;
  return total;
}

/** Samples of k − 1 draws from a point z, as seen by somebody to whom any project outside `scope` is a blank. */
export class Reweighting {
  readonly scope: Bundle;
  readonly choose: number;
  readonly #centre: Float64Array;
  /** The hits of all samples end to end, as places in `scope`. A repeat within a sample is stored as ~place. */
  readonly #hits: Int16Array;
  readonly #ends: Int32Array;
  readonly #mostHits: number;

  constructor(scope: Bundle, centre: Float64Array, choose: number, samples: readonly Hits[]) {
    const places = new Int16Array(centre.length).fill(-1);
    for (const [place, project] of scope.entries()) places[project] = place;
    const lastSeen = new Int32Array(scope.length).fill(-1);
    const hits: number[] = [];
    this.#ends = Int32Array.from(samples, (drawn, sample) => {
      for (const project of drawn) {
        const place = places[project];
        if (place < 0) continue;
        hits.push(lastSeen[place] === sample ? ~place : place);
        lastSeen[place] = sample;
      }
      return hits.length;
    });
    this.#hits = Int16Array.from(hits);
    this.#mostHits = this.#ends.reduce((most, end, at, ends) => Math.max(most, end - (ends[at - 1] ?? 0)), 0);
    this.scope = scope;
    this.choose = choose;
    this.#centre = this.within(centre);
  }

  within(weights: Float64Array): Float64Array {
    const own = new Float64Array(this.scope.length);
    for (let place = 0; place < own.length; place++) own[place] = weights[this.scope[place]];
    return own;
  }

  /** The further x lies from z, the worse the samples speak for it. With k = 1 they hold no draw, and always do. */
  distanceTo(weights: Float64Array): number {
    return this.choose === 1 ? 0 : distance(this.within(weights), this.#centre);
  }

  /** How much likelier each sample is at `own` than at the centre, and the total of those that hold each project. */
  countsAt(own: Float64Array): { counts: Float64Array; holding: Float64Array } {
    const [hits, ends, draws] = [this.#hits, this.#ends, this.choose - 1];
    const ratios = own.map((weight, place) => Math.min(MAX_RATIO, weight / this.#centre[place]));
    const blankShift = logBlankOf(sum(own), this.choose) - logBlankOf(sum(this.#centre), this.choose);
    const forBlanks = Float64Array.from({ length: this.#mostHits + 1 }, (_, hit) =>
      hit === draws ? 1 : Math.min(MAX_RATIO ** 2, Math.exp((draws - hit) * blankShift)),
    );
    const counts = new Float64Array(ends.length);
    const holding = new Float64Array(own.length);
    for (let sample = 0, start = 0; sample < ends.length; start = ends[sample++]) {
      const end = ends[sample];
      let count = forBlanks[end - start];
      for (let at = start; at < end; at++) count *= ratios[hits[at] < 0 ? ~hits[at] : hits[at]];
      for (let at = start; at < end; at++) if (hits[at] >= 0) holding[hits[at]] += count;
      counts[sample] = count;
    }
    return { counts, holding };
  }
}

/** Some voters' answers about samples from z. At z they estimate the gradient; reweighted, they do so near z too. */
export interface PanelAnswers {
  readonly voters: readonly Profile[];
  readonly reweighting: Reweighting;
  /** For each sample, what each project in the scope adds, and then the value. */
  readonly rows: Float64Array;
}

/** At the point `own`: the mean value of k − 1 draws, and what each project adds to those that miss it. */
function meansAt({ reweighting, rows }: PanelAnswers, own: Float64Array) {
  const { counts, holding } = reweighting.countsAt(own);
  const width = own.length + 1;
  const totals = new Float64Array(width);
  let all = 0;
  for (let sample = 0; sample < counts.length; sample++) {
    const count = counts[sample];
    const start = sample * width;
    all += count;
    for (let column = 0; column < width; column++) totals[column] += count * rows[start + column];
  }
  const gains = holding.map((held, place) => (all - held > 1e-9 * all ? totals[place] / (all - held) : 0));
  return { own, value: totals[width - 1] / (all || 1), gains };
}

/**
 * A function that adds these answers' part of the gradient, and returns their part of the expected welfare. It
 * reweights the samples only when x has moved further than `slack` since it last did.
 */
export function readerOf(
  answerSet: PanelAnswers,
  slack: number,
): (weights: Float64Array, gradient: Float64Array) => number {
  const { scope, choose } = answerSet.reweighting;
  let means: ReturnType<typeof meansAt> | undefined;
  return (weights, gradient) => {
    const own = answerSet.reweighting.within(weights);
    if (!means || distance(own, means.own) > slack) means = meansAt(answerSet, own);
    let { value } = means;
    for (const [place, project] of scope.entries()) {
      // A project adds something only where it is missing. The chance of that is known, so it is not estimated.
      const slope = chanceToMiss(own[place] / choose, choose - 1) * means.gains[place];
      gradient[project] += slope;
      value += (own[place] * slope) / choose;
    }
    return value;
  };
}
