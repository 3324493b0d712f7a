import { type Interval, intervalOf } from "./interval.js";

/**
 * Whether a lie really gains (1), loses (−1) or cannot be told from the truth (0): its whole interval must lie beyond
 * `resolution`. That bounds an error which is the same in every sample, so no number of them would average it away.
 */
export function testGain(
  gains: readonly number[],
  resolution: number,
  comparisons = 1,
): { interval: Interval; sign: number } {
  const interval = intervalOf(gains, comparisons);
  return { interval, sign: Number(interval.low > resolution) - Number(interval.high < -resolution) };
}
