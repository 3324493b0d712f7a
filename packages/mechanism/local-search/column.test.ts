import fc from "fast-check";
import { expect, test } from "vitest";
import { indices, sum } from "#support";
import { columnGap, waterLevel } from "./column.js";

const NO_CAP = Number.POSITIVE_INFINITY;
const numbers = (min, max) => fc.array(fc.double({ min, max, noNaN: true }), { minLength: 1, maxLength: 9 });

function filled(heights, column) {
  const level = waterLevel(Float64Array.from(heights), heights.length, column);
  return heights.map((height) => Math.min(column.cap, Math.max(0, height - level)));
}

test("water-filling spends the budget, or all that the caps allow", () =>
  fc.assert(
    fc.property(
      numbers(-9, 9),
      fc.double({ min: 0.01, max: 9, noNaN: true }),
      fc.constantFrom(1, NO_CAP),
      (heights, budget, cap) => {
        const shares = filled([...heights, Number.NEGATIVE_INFINITY], { budget, cap });
        expect(shares.at(-1)).toBe(0);
        expect(sum(shares)).toBeCloseTo(Math.min(budget, cap * heights.length), 9);
      },
    ),
  ));

test("an infinite height keeps its cap", () => {
  expect(filled([NO_CAP, 5, 5, 0], { budget: 2, cap: 1 })).toEqual([1, 0.5, 0.5, 0]);
  expect(filled([NO_CAP, 5], { budget: 1, cap: 1 })).toEqual([1, 0]);
});

test("with caps, the gap is at least the linear program's value, and 0 at its solution", () =>
  fc.assert(
    fc.property(numbers(0, 9), numbers(-2, 2), fc.integer({ min: 1, max: 9 }), (slopes, heights, budget) => {
      const gradient = Float64Array.from(slopes).sort().reverse();
      const column = { budget, cap: 1, entries: Int32Array.from(indices(slopes.length)) };
      const x = Float64Array.from(
        filled(
          slopes.map((_, at) => heights[at] ?? 0),
          column,
        ),
      );
      const best = sum(gradient.slice(0, budget));
      expect(columnGap(column, x, gradient)).toBeGreaterThan(
        best - sum(x.map((weight, at) => weight * gradient[at])) - 1e-9,
      );
      expect(
        columnGap(
          column,
          x.map((_, at) => Number(at < budget)),
          gradient,
        ),
      ).toBeLessThan(1e-9);
    }),
  ));
