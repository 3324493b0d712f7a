import { sum } from "#support";
import type { GapParts } from "../core/result.js";
import type { Task } from "../core/task.js";
import { type ClimbLimits, climb } from "./climb.js";
import type { Point } from "./point.js";
import { gradientOf, type Reading } from "./sampling.js";

/**
 * What bundles too rare for a block's panel could hide. They matter where an item is so cheap that they alone could pay
 * for it, as among two or three bidders. A panel of K bundles misses, one time in twenty, an event of chance 3/K.
 */
function unseenWorth(point: Point, { placed, panelSize }: Reading, prices: Float64Array): number {
  const { singletons, tuning } = point.layout;
  const chance = tuning.gap.unseenDraws / panelSize;
  let worth = 0;
  for (let entry = placed.start; entry < placed.start + placed.block.items.length; entry++) {
    worth += Math.max(0, point.decay[entry] * singletons[entry] * chance - prices[entry]);
  }
  return Math.min(worth, chance * placed.respondent.grandValue);
}

/**
 * Estimates how far the optimum lies above a point, from readings that had no part in choosing it. The linear program
 * alone would turn their noise into a gap of order 1/√K. So a copy climbs on them, and the gap is what it gains, plus
 * the linear program where it stops: of order 1/K, like the true shortfall. Noise only adds to that gain on average.
 */
export function* sampledGap(
  point: Point,
  readings: readonly Reading[],
  limits: ClimbLimits,
): Task<{ gap: number; gapParts: GapParts; welfare: number }> {
  const judge = point.copy();
  for (const { placed, marginals, value } of readings)
    judge.remodel(placed, gradientOf(point, placed, marginals), value);
  judge.evaluate();
  const { welfare } = judge;
  const slope = judge.gradient.slice();
  const prices = judge.prices();
  const unseen = sum(readings.map((reading) => unseenWorth(judge, reading, prices)));
  const contested = readings.filter(({ placed }) => judge.slice(prices, placed).some(Number.isFinite));
  const { gap: left } = yield* climb(judge, limits);

  let gain = 0;
  for (const { entries } of point.layout.columns) {
    for (const entry of entries) gain += (judge.x[entry] - point.x[entry]) * (slope[entry] + judge.gradient[entry]);
  }
  // With few blocks the gain is a sum of few squares, and can be small by luck.
  const { spareBlocks, noiseMultiple } = point.layout.tuning.gap;
  const climbed = (1 + spareBlocks / readings.length) * Math.max(0, gain / 2);
  const noise = noiseMultiple * Math.max(0, ...contested.map((reading) => reading.noise));
  return { gap: climbed + left + noise + unseen, gapParts: { climbed, left, noise, unseen }, welfare };
}
