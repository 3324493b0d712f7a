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
 * Student's interval for the mean of independent gains, such that `comparisons` intervals hold together with 95%
 * confidence (Bonferroni). A single gain is taken to be exact.
 */
export function intervalOf(gains: readonly number[], comparisons: number): Interval {
  const gain = mean(gains);
  const freedom = gains.length - 1;
  if (freedom === 0) return { gain, low: gain, high: gain };
  const variance = sum(gains.map((sample) => (sample - gain) ** 2)) / freedom;
  const margin = criticalValue(RISK / comparisons, freedom) * Math.sqrt(variance / gains.length);
  return { gain, low: gain - margin, high: gain + margin };
}
