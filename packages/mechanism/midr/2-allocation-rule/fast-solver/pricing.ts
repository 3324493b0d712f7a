import type { Bundle } from "#bundles";
import { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import { type Task, together } from "../../../core/task.js";
import type { Layout, PlacedBlock } from "./layout.js";
import type { Point } from "./point.js";
import { Run } from "./run.js";

const SMALLEST_PRICE_PANEL = 256;
const LARGEST_PRICE_PANEL = 32_768;
/** Bundles, over all the runs, on which each bidder's guessed formulas are tested. */
const GUESS_TESTS = 256;
const CACHE_BYTES = 2 ** 28;

export interface Pricing {
  /** What the others gain when this bidder leaves: unbiased, and so now and then below 0. */
  readonly externality: number;
  /** The gap that the run would have accepted from any warm start, plus the standard error of the externality. */
  readonly tolerance: number;
  readonly converged: boolean;
}

export interface Prices {
  readonly pricings: readonly Pricing[];
  /** For each bidder with guessed formulas, bundles drawn from where the runs relied on them. */
  readonly guessTests: readonly Bundle[][];
}

/**
 * The variance of one paired sample. Stratifying removes each item's mean effect, and a marginal that lies between
 * 0 and the singleton value w has a variance of at most d(w − d).
 */
function pairedVariance(main: Point, point: Point, { block, bidder, start }: PlacedBlock): number {
  const { singletons } = main.layout.models[bidder].profile;
  return sum(
    block.items.map((item, t) => {
      const marginal = point.marginals[start + t];
      return Math.abs(point.p[start + t] - main.p[start + t]) * Math.max(0, marginal * (singletons[item] - marginal));
    }),
  );
}

/** The others' gain from `main` to `point`. Sampled blocks use one unoptimised panel at both, so noise cancels. */
function* measureGain(auction: Auction, main: Point, point: Point): Task<{ gain: number; error: number }> {
  const { blocks, models } = main.layout;
  let gain = 0;
  let variance = 0;
  for (const [place, placed] of blocks.entries()) {
    if (placed.bidder === point.absent) continue;
    if (placed.block.kind === "formula") gain += point.values[place] - main.values[place];
    else variance += pairedVariance(main, point, placed);
  }

  const allowedError = (auction.settings.epsilon * point.welfare) / models.length;
  let size = SMALLEST_PRICE_PANEL;
  while (size < LARGEST_PRICE_PANEL && variance / size > allowedError ** 2) size *= 2;
  const pairs = blocks.flatMap(({ block, bidder, start }) => {
    if (block.kind === "formula" || bidder === point.absent) return [];
    const panel = block.panel({ purpose: "price", size });
    const before = panel.anchorAt(main.p, start);
    return [{ before, after: panel.move(before, point.p, start) }];
  });
  if (pairs.length > 0) yield;
  gain += sum(pairs.map(({ before, after }) => after.value - before.value));
  return { gain, error: Math.sqrt(variance / size) };
}

function drawGuessTests(auction: Auction, point: Point, guessTests: readonly Bundle[][]): void {
  const { models, firstEntry, itemOf } = point.layout;
  if (models.every(({ guesses }) => guesses.size === 0)) return;
  const random = new Random(auction.seed, "guess tests", auction.bidders[point.absent]);
  for (const [bidder, { guesses }] of models.entries()) {
    if (guesses.size === 0 || bidder === point.absent) continue;
    for (let count = 0; count * models.length < GUESS_TESTS; count++) {
      const bundle: number[] = [];
      for (let entry = firstEntry[bidder]; entry < firstEntry[bidder + 1]; entry++) {
        if (point.p[entry] > 0 && random.uniform() < point.p[entry]) bundle.push(itemOf[entry]);
      }
      guessTests[bidder].push(bundle.sort((a, b) => a - b));
    }
  }
}

function cachedBytes({ sampled }: Layout): number {
  return sum(sampled.map(({ bytes }) => bytes));
}

/** How many runs share their round trips: all, as far as memory allows. Without sampling there are none to share. */
function waveSize({ layout }: Point, panelSize: number): number {
  if (layout.sampled.length === 0) return 1;
  // A run asks about twice as much as one bidder was asked in the main run.
  const answerBytes = (2 * cachedBytes(layout)) / layout.models.length;
  const bytesPerRun = 100 * layout.blockOf.length + 16 * panelSize * layout.sampled.length + answerBytes;
  return Math.ceil(CACHE_BYTES / bytesPerRun);
}

/** The run without each bidder, warm-started from the main run's point and panels. */
export function* priceAll(auction: Auction, main: Point, panelSize: number): Task<Prices> {
  const { models, sampled } = main.layout;
  const guessTests = models.map((): Bundle[] => []);
  function* price(bidder: number): Task<Pricing> {
    const point = main.without(bidder);
    const { gap, allowedGap, steps } = yield* new Run(auction, point).solve(panelSize);
    const { gain, error } = yield* measureGain(auction, main, point);
    drawGuessTests(auction, point, guessTests);
    auction.emit({ type: "priced", bidder, price: Math.max(0, gain), steps });
    return { externality: gain, tolerance: Math.max(gap, allowedGap) + error, converged: gap <= allowedGap };
  }

  const pricings: Pricing[] = [];
  const waiting = indices(models.length);
  const width = waveSize(main, panelSize);
  while (waiting.length > 0) {
    pricings.push(...(yield* together(waiting.splice(0, width).map(price))));
    if (cachedBytes(main.layout) > CACHE_BYTES) for (const block of sampled) block.forget();
  }
  return { pricings, guessTests };
}
