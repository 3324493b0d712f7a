import { sum } from "#support";
import type { Task } from "../core/task.js";
import { climb } from "./climb.js";
import type { Point } from "./point.js";
import { gradientOf, type Reading } from "./sampling.js";
import type { Tolerances } from "./tolerances.js";

/**
 * With few blocks the gain is a sum of few squares, and can be small by luck. So it is raised by this many blocks' worth,
 * and by this many times the noise of the noisiest block. `calibration.test.ts` holds the result against exact answers.
 */
const [SPARE_BLOCKS, LUCK] = [4, 3];
/** A panel of K bundles misses, one time in twenty, an event whose chance is this over K. */
const UNSEEN = 3;

/**
 * What bundles too rare for a block's panel could hide. They matter where an item is so cheap that they alone could pay
 * for it, as among two or three bidders.
 */
function unseenWorth(point: Point, { placed, panelSize }: Reading, prices: Float64Array): number {
  const { singletons } = point.layout;
  let worth = 0;
  for (let entry = placed.start; entry < placed.start + placed.block.items.length; entry++) {
    worth += Math.max(0, (point.decay[entry] * singletons[entry] * UNSEEN) / panelSize - prices[entry]);
  }
  return Math.min(worth, (UNSEEN * placed.respondent.grandValue) / panelSize);
}

/**
 * Estimates how far the optimum lies above a point, from readings that had no part in choosing it. The linear program
 * alone would turn their noise into a gap of order 1/√K. So a copy climbs on them, and the gap is what it gains, plus
 * the linear program where it stops: of order 1/K, like the true shortfall. Noise only adds to that gain on average.
 */
export function* sampledGap(
  point: Point,
  readings: readonly Reading[],
  tolerances: Tolerances,
): Task<{ gap: number; welfare: number }> {
  const judge = point.copy();
  for (const { placed, marginals, value } of readings)
    judge.remodel(placed, gradientOf(point, placed, marginals), value);
  judge.evaluate();
  const { welfare } = judge;
  const slope = judge.gradient.slice();
  const prices = judge.prices();
  const hidden = sum(readings.map((reading) => unseenWorth(judge, reading, prices)));
  const contested = readings.filter(({ placed }) => judge.slice(prices, placed).some(Number.isFinite));
  const { gap: left } = yield* climb(judge, tolerances);

  let gain = 0;
  for (const { entries } of point.layout.columns) {
    for (const entry of entries) gain += (judge.x[entry] - point.x[entry]) * (slope[entry] + judge.gradient[entry]);
  }
  const luck = LUCK * Math.max(0, ...contested.map(({ noise }) => noise));
  const caution = 1 + SPARE_BLOCKS / readings.length;
  return { gap: caution * Math.max(0, gain / 2) + left + luck + hidden, welfare };
}
