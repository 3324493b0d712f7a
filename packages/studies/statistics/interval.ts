import { sum } from "#support";
import { criticalValue } from "./student.js";

const RISK = 0.05;

export interface Interval {
  readonly gain: number;
  readonly low: number;
  readonly high: number;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/**
 * Student's interval for the mean of two or more independent gains, such that `comparisons` intervals hold together
 * with 95% confidence (Bonferroni). `resolution` bounds an error that is the same in every sample, which no number
 * of samples would average away, so it is added in full.
 */
export function intervalOf(gains: readonly number[], comparisons: number, resolution = 0): Interval {
  const gain = mean(gains);
  const freedom = gains.length - 1;
  const variance = sum(gains.map((sample) => (sample - gain) ** 2)) / freedom;
  const margin = criticalValue(RISK / comparisons, freedom) * Math.sqrt(variance / gains.length) + resolution;
  return { gain, low: gain - margin, high: gain + margin };
}
