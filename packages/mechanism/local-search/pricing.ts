import type { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction } from "../core/mechanism.js";
import { both, type Task, together } from "../core/task.js";
import { climb } from "./climb.js";
import type { GuessTests } from "./guess-tests.js";
import type { Point } from "./point.js";
import { sampledGap } from "./sampled-gap.js";
import {
  absorb,
  type FreshReading,
  hasTurnedOver,
  isFar,
  type MovedReading,
  measureCurvature,
  readAfresh,
  readChanges,
  readFarGain,
} from "./sampling.js";
import { baselineSize, changeSize, type Tolerances, tolerancesFor } from "./tolerances.js";

const MOST_DRAWS = 2 ** 15;
/** A value alone is far cheaper than a row of marginals, so a far block's gain gets this many times the samples. */
const VALUES_PER_ROW = 8;
/** What a far block's new panel counts for, beside its model. */
const FAR_WEIGHT = 0.75;
const CURVATURE_SAMPLES = 6;
/** A local model is trusted as much as this many changed bundles. */
const MODEL_WEIGHT = 30;
/** Mostly it is the move that needs a closer look, so a run fails this often before the baseline is made finer too. */
const BASELINE_REUSES = 2;
/**
 * The standard error that a price may have, as a share of the gap that its run may have. A voter's price is a far smaller
 * part of its value than a bidder's.
 */
const PRICE_ERROR = { bidder: 0.75, voter: 0.3 };
/** Runs share their rounds, as many at a time as have this many entries between them. */
const ENTRIES_AT_ONCE = 2 ** 22;

export interface Pricing {
  /** What the others gain when this bidder leaves: unbiased, and so now and then below 0. */
  readonly externality: number;
  /** The gap and the noise that the run would have accepted from any warm start. */
  readonly tolerance: number;
  readonly converged: boolean;
}

/** The run without one bidder. */
interface Run {
  readonly point: Point;
  readonly tolerances: Tolerances;
  steps: number;
}

/** What fresh samples say of a run's point. */
interface Readings {
  readonly near: readonly MovedReading[];
  readonly far: readonly FreshReading[];
  /** What the sampled blocks have gained since the main run's point, and its standard error. */
  readonly gain: number;
  readonly error: number;
}

/** What the sampled blocks add to a price. Undefined if the run has to go on. */
function* judge(
  run: Run,
  { near, far, gain, error }: Readings,
  isAtBudget: boolean,
  attempt: number,
): Task<Pricing | undefined> {
  const { point, tolerances } = run;
  const { gap, welfare } = yield* sampledGap(point, [...near, ...far], tolerances);
  const enough = tolerances.enough * welfare;
  const converged = gap <= tolerances.allowed * welfare;
  const mostError = PRICE_ERROR[point.layout.lottery.isIndependent ? "bidder" : "voter"] * enough;
  const isGood = gap <= enough && error <= mostError;
  if (!isGood && !(isAtBudget && (converged || attempt >= tolerances.attempts))) return undefined;
  // Noise costs the truth at most half of its standard error, at the price's floor. In the activity test it can bring
  // a lie as much, at whatever noise the run accepts.
  const tolerance = Math.max(gap, enough) + error / 2 + Math.max(error, mostError) / 2;
  return { externality: gain, tolerance, converged };
}

/** The runs without a bidder. Each sets out from the main run's point and models, and ends on a gap of its own. */
export class Pricer {
  readonly #auction: Auction;
  readonly #main: Point;
  readonly #guessTests: GuessTests;
  readonly #random: Random;
  /** Fresh samples at the main run's point, from which the runs measure their changes. By level. */
  readonly #baselines: (readonly FreshReading[])[] = [];
  readonly #pricings: Pricing[] = [];

  constructor(auction: Auction, main: Point, guessTests: GuessTests, random: Random) {
    this.#auction = auction;
    this.#main = main;
    this.#guessTests = guessTests;
    this.#random = random;
  }

  *priceAll(): Task<Pricing[]> {
    const { models, sampled, blockOf } = this.#main.layout;
    const waiting = indices(models.length);
    const width = sampled.length === 0 ? 1 : Math.ceil(ENTRIES_AT_ONCE / blockOf.length);
    while (waiting.length > 0) {
      let runs = waiting.splice(0, width).map((bidder): Run => {
        const point = this.#main.without(bidder);
        return { point, tolerances: tolerancesFor(this.#auction, point), steps: 0 };
      });
      for (let attempt = 0; runs.length > 0; attempt++) runs = yield* this.#attempt(runs, attempt);
    }
    return this.#pricings;
  }

  /** Climbs, and judges each run on fresh samples. Returns those that have to go on. */
  *#attempt(runs: readonly Run[], attempt: number): Task<Run[]> {
    const sampled: Run[] = [];
    for (const run of runs) {
      const { point, tolerances } = run;
      const { gap, witness, steps } = yield* climb(point, tolerances);
      const accepted = tolerances.allowed * point.welfare;
      run.steps += steps;
      if (point.sampledBlocks.length > 0) sampled.push(run);
      else
        this.#finish(run, { externality: 0, tolerance: Math.max(gap, accepted), converged: gap <= accepted }, witness);
    }
    if (sampled.length === 0) return [];

    const baseline = yield* this.#baseline(Math.max(0, attempt - BASELINE_REUSES));
    const size = changeSize(this.#auction, attempt);
    const points = sampled.map(({ point }) => point);
    const readingsOf = yield* readChanges(points, this.#main, baseline, size, this.#random);

    const unfinished: Run[] = [];
    const readings = yield* together(points.map((point, at) => this.#read(point, readingsOf(point, at), size)));
    for (const [at, run] of sampled.entries()) {
      const isBaselineSpent = attempt >= BASELINE_REUSES;
      const pricing = yield* judge(run, readings[at], isBaselineSpent && size >= run.tolerances.panelSize, attempt);
      if (pricing) {
        this.#finish(run, pricing);
      } else {
        this.#learn(run.point, readings[at], isBaselineSpent);
        unfinished.push(run);
      }
    }
    return unfinished;
  }

  *#baseline(level: number): Task<readonly FreshReading[]> {
    const size = baselineSize(this.#auction, level);
    this.#baselines[level] ??= yield* readAfresh(this.#main, size, this.#random, this.#main.layout.sampled);
    return this.#baselines[level];
  }

  /** A block that has turned over has its curvature measured again. If it is far, it is read afresh too. */
  *#read(point: Point, near: readonly MovedReading[], size: number): Task<Readings> {
    const [main, random] = [this.#main, this.#random];
    const turned = point.sampledBlocks.filter((placed) => hasTurnedOver(point, main, placed));
    const blocks = turned.filter((placed) => isFar(point, main, placed));
    const valueSize = Math.min(MOST_DRAWS, VALUES_PER_ROW * size);
    const [fresh, farGains] = yield* both(
      readAfresh(point, size, random, turned),
      together(blocks.map((placed) => readFarGain(point, main, placed, valueSize, random))),
    );
    yield* measureCurvature(point, fresh, CURVATURE_SAMPLES, random);
    const far = fresh.filter(({ placed }) => blocks.includes(placed));
    const gains = [...near, ...farGains];
    return {
      near,
      far,
      gain: sum(gains.map(({ gain }) => gain)),
      error: Math.sqrt(sum(gains.map(({ variance }) => variance))),
    };
  }

  /** A baseline that is to judge the next point too must not help to choose it. */
  #learn(point: Point, { near, far }: Readings, isBaselineSpent: boolean): void {
    for (const reading of far) absorb(point, reading, FAR_WEIGHT);
    for (const reading of near) {
      const { placed, marginalsAfter, changedDraws } = reading;
      const share = changedDraws / (changedDraws + MODEL_WEIGHT);
      if (isBaselineSpent) absorb(point, reading, Math.max(1 / 2, share));
      else absorb(point, { ...reading, marginals: marginalsAfter(this.#main.modelledMarginals(placed)) }, share);
    }
  }

  /** `sampled` is the pricing before the blocks with a formula have added their gains. */
  #finish({ point, steps }: Run, sampled: Pricing, witness = point): void {
    const externality = sampled.externality + point.exactGainSince(this.#main);
    this.#pricings[point.absent] = { ...sampled, externality };
    this.#guessTests.cover(point, witness);
    this.#auction.emit({ type: "priced", bidder: point.absent, price: Math.max(0, externality), steps });
  }
}
