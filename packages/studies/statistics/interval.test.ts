import { expect, test } from "vitest";
import { Random } from "#random";
import { indices } from "#support";
import { testGain } from "./gain.js";
import { intervalOf } from "./interval.js";
import { criticalValue } from "./student.js";

// From scipy.stats.t.isf.
test.each([
  [0.05, 1, 12.706205],
  [0.05, 2, 4.302653],
  [0.05, 7, 2.364624],
  [0.001, 24, 3.745399],
  [0.05, 1000, 1.962339],
])("Student's t at risk %d with %d degrees of freedom", (risk, freedom, expected) => {
  expect(criticalValue(risk, freedom)).toBeCloseTo(expected, 5);
});

test.each([1, 18])("%d intervals from 8 normal samples hold together 95% of the time", (comparisons) => {
  const random = new Random("coverage", comparisons);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
  const covers = () => {
    const { low, high } = intervalOf(indices(8).map(normal), comparisons);
    return low <= 0 && 0 <= high;
  };
  const rate = indices(4000).filter(() => indices(comparisons).every(covers)).length / 4000;
  expect(Math.abs(rate - 0.95)).toBeLessThan(0.012);
});

test("a gain is real only beyond the resolution, and beyond its noise", () => {
  const gains = [[1e-6, 1e-6], [1e-4, 1e-4], [-1e-4], [1, 5]];
  expect(gains.map((samples) => testGain(samples, 1e-5).sign)).toEqual([0, 1, -1, 0]);
});
