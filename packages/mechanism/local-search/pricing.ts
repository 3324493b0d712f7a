import type { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction } from "../core/mechanism.js";
import type { Verdict } from "../core/result.js";
import { both, type Task, together } from "../core/task.js";
import { climb, type Summit } from "./climb.js";
import type { GuessTests } from "./guess-tests.js";
import type { Point } from "./point.js";
import { sampledGap } from "./sampled-gap.js";
import {
  absorb,
  type FreshReading,
  hasTurnedOver,
  type MovedReading,
  measureCurvature,
  readAfresh,
  readChanges,
  readFarGain,
} from "./sampling.js";
import { type Limits, limitsOf, verdictOf } from "./verdict.js";

export interface Pricing {
  /** What the others gain when this bidder leaves: unbiased, and so now and then below 0. */
  readonly externality: number;
  /** The gap and the noise that the run would have accepted from any warm start. */
  readonly allowance: number;
  readonly verdict: Verdict;
}

type RunWithout = { readonly point: Point; readonly limits: Limits; steps: number };

/** The runs without a bidder. Each sets out from the main run's point and models, and ends on a gap of its own. */
export class Pricer {
  readonly #auction: Auction;
  readonly #main: Point;
  readonly #guessTests: GuessTests;
  readonly #random: Random;
  /** Fresh samples at the main run's point, from which the runs measure their changes. By the pass that first uses each. */
  readonly #baselines: (readonly FreshReading[])[];
  readonly #pricings: Pricing[] = [];

  /** The `last` panel of the main run serves only if it is no smaller than a new one, so no bid can coarsen a price. */
  constructor(auction: Auction, main: Point, last: readonly FreshReading[], guessTests: GuessTests, random: Random) {
    [this.#auction, this.#main, this.#guessTests, this.#random] = [auction, main, guessTests, random];
    this.#baselines = last[0]?.panelSize >= this.#drawsIn(1) ? [last] : [];
  }

  *priceAll(): Task<Pricing[]> {
    const { models, sampled, blockOf, tuning } = this.#main.layout;
    const waiting = indices(models.length);
    const width = sampled.length === 0 ? 1 : Math.ceil(tuning.entriesAtOnce / blockOf.length);
    while (waiting.length > 0) {
      let runs = waiting.splice(0, width).map((bidder): RunWithout => {
        const point = this.#main.without(bidder);
        return { point, limits: limitsOf(this.#auction, point), steps: 0 };
      });
      for (let pass = 0; runs.length > 0; pass++) runs = yield* this.#pass(runs, pass);
    }
    return this.#pricings;
  }

  /** Climbs, and judges each run on fresh samples. Returns those that have to go on. */
  *#pass(runs: readonly RunWithout[], pass: number): Task<RunWithout[]> {
    const [main, random] = [this.#main, this.#random];
    for (const run of runs) {
      const summit = yield* climb(run.point, run.limits);
      run.steps += summit.steps;
      if (run.point.sampledBlocks.length === 0) this.#settle(run, { ...summit, welfare: run.point.welfare });
    }
    const sampled = runs.filter(({ point }) => point.sampledBlocks.length > 0);
    if (sampled.length === 0) return [];

    const { passesPerBaseline, fewestToJudge } = main.layout.tuning.sampling;
    const first = pass - (pass % passesPerBaseline);
    const baselineDraws = Math.max(fewestToJudge, this.#drawsIn(first + 1), this.#baselines[0]?.[0].panelSize ?? 0);
    this.#baselines[first] ??= yield* readAfresh(main, baselineDraws, random, main.layout.sampled);
    const [points, draws] = [sampled.map(({ point }) => point), this.#drawsIn(pass)];
    const nearOf = yield* readChanges(points, main, this.#baselines[first], draws, random);
    const isBaselineSpent = pass + 1 === first + passesPerBaseline;
    yield* together(sampled.map((run, at) => this.#judge(run, nearOf(run.point, at), draws, isBaselineSpent)));
    return sampled.filter(({ point }) => !this.#pricings[point.absent]);
  }

  /** From the settings and the number of bidders alone, so that no answer has a say in the noise of its own price. */
  #drawsIn(pass: number): number {
    const { bidders, settings, tuning } = this.#auction;
    const { movingDraws, firstDraws, growth, mostDraws, passesPerBaseline } = tuning.sampling;
    const wanted = (movingDraws * Math.min(1, tuning.tolerance.manyBidders / bidders.length)) / settings.epsilon;
    const first = Math.max(firstDraws, Math.min(wanted, mostDraws / growth ** passesPerBaseline));
    return Math.min(mostDraws, Math.ceil(first * growth ** pass));
  }

  /** Reads the blocks that have turned over too, and ends the run or improves its models. */
  *#judge(run: RunWithout, near: readonly MovedReading[], draws: number, isBaselineSpent: boolean): Task<void> {
    const [{ point, limits }, main, random] = [run, this.#main, this.#random];
    const [{ lottery }, { valuesPerRow, trust }] = [main.layout, main.layout.tuning.sampling];
    const turned = point.sampledBlocks.filter((placed) => hasTurnedOver(point, main, placed));
    const farBlocks = lottery.isBalanced ? turned : [];
    const [fresh, farGains] = yield* both(
      readAfresh(point, draws, random, turned),
      together(farBlocks.map((placed) => readFarGain(point, main, placed, valuesPerRow * draws, random))),
    );
    yield* measureCurvature(point, fresh, random);
    const far = lottery.isBalanced ? fresh : [];
    const gains = [...near, ...farGains];
    const [gain, variance] = [sum(gains.map((one) => one.gain)), sum(gains.map((one) => one.variance))];
    const { gap, welfare } = yield* sampledGap(point, [...near, ...far], limits);
    if (this.#settle(run, { gap, welfare, witness: point }, { gain, error: Math.sqrt(variance), draws })) return;

    for (const reading of far) absorb(point, reading, trust);
    for (const reading of near) {
      // A baseline that is to judge the next point too must not help to choose it.
      const { placed, marginalsAfter } = reading;
      const marginals = isBaselineSpent ? reading.marginals : marginalsAfter(main.modelledMarginals(placed));
      absorb(point, { ...reading, marginals }, trust);
    }
  }

  /** Ends the run if its verdict is in. `samples` has what the sampled blocks gained, and the standard error of that. */
  #settle(
    { point, limits, steps }: RunWithout,
    { gap, welfare, witness }: Pick<Summit, "gap" | "witness"> & { welfare: number },
    samples?: { gain: number; error: number; draws: number },
  ): boolean {
    const { gain = 0, error = 0, draws } = samples ?? {};
    const enough = limits.tolerance * welfare;
    const mostError = samples ? point.layout.priceError * enough : 0;
    const verdict = verdictOf({ gap, welfare, draws, isPriceNoisy: !(error <= mostError) }, limits);
    if (!verdict) return false;
    // Noise costs the truth at most half of its standard error, at the price's floor. In the activity test it can bring
    // a lie as much, at whatever noise the run accepts.
    const allowance = Math.max(gap, enough) + error / 2 + Math.max(error, mostError) / 2;
    const externality = gain + point.exactGainSince(this.#main);
    this.#pricings[point.absent] = { externality, allowance, verdict };
    this.#guessTests.cover(point, witness);
    this.#auction.emit({ type: "priced", bidder: point.absent, price: Math.max(0, externality), steps });
    return true;
  }
}
