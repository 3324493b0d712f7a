import fc from "fast-check";
import { expect, test } from "vitest";
import { bundleAt } from "#bundles";
import { Random } from "#random";
import { indices, sum } from "#support";
import { itemsOf } from "../../testing/auctions.js";
import { budgetOf, probabilityOf } from "./range.js";
import { drawAllocations } from "./rounding.js";

const shares = fc
  .array(fc.integer({ min: 0, max: 100 }), { minLength: 2, maxLength: 8 })
  .filter((list) => sum(list) > 0);

/** The probabilities of a column that spends its whole budget in the given proportions. */
function columnOf(weights, supply, range) {
  const budget = budgetOf({ name: "", supply }, weights.length, range);
  return weights.map((weight) => (weight === 0 ? 0 : probabilityOf((budget * weight) / sum(weights))));
}

test("the tight budget is the largest that never promises more than the supply", () => {
  fc.assert(
    fc.property(shares, fc.integer({ min: 1, max: 7 }), (weights, supply) => {
      expect(sum(columnOf(weights, supply, "tight"))).toBeLessThanOrEqual(supply + 1e-12);
      const even = weights.map(() => 1);
      expect(sum(columnOf(even, supply, "tight"))).toBeCloseTo(Math.min(supply, weights.length), 12);
    }),
  );
});

test("a probability near 1 never stands for more than its intensity", () => {
  for (let x = 20.1; x < 60; x += 0.37) expect(-Math.log1p(-probabilityOf(x))).toBeLessThanOrEqual(x);
});

test("drawn allocations respect supplies, and give each item with its probability, independently", () => {
  const count = 4000;
  const supplies = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 4 }));
  fc.assert(
    fc.property(shares, supplies, fc.constantFrom("tight", "paper"), fc.nat(), (weights, units, range, seed) => {
      const columns = [columnOf(weights, units[0], range), columnOf(weights.toReversed(), units[1], range)];
      const rows = weights.map((_, bidder) => Float64Array.from(columns, (column) => column[bidder]));
      const draws = drawAllocations(rows, itemsOf(units), count, new Random(String(seed)));
      const bundles = draws.map((own) => indices(count).map((draw) => bundleAt(own, draw)));
      for (const item of [0, 1]) {
        const holders = indices(count).map((draw) => bundles.filter((own) => own[draw].includes(item)).length);
        expect(Math.max(...holders)).toBeLessThanOrEqual(units[item]);
      }
      for (const [bidder, [first, second]] of rows.entries()) {
        const frequency = (text) => bundles[bidder].filter((bundle) => bundle.join() === text).length / count;
        const chances = { "": (1 - first) * (1 - second), 0: first * (1 - second), "0,1": first * second };
        for (const [text, chance] of Object.entries(chances)) {
          expect(Math.abs(frequency(text) - chance)).toBeLessThanOrEqual(5 * Math.sqrt(chance / count) + 2 / count);
        }
      }
    }),
    { numRuns: 25 },
  );
});

test("a single draw has the stated probabilities too", () => {
  const random = new Random("single");
  const rows = [Float64Array.of(0.1), Float64Array.of(0.65)];
  const draws = indices(10_000).map(() => drawAllocations(rows, itemsOf([1]), 1, random));
  for (const [bidder, [chance]] of rows.entries()) {
    expect(Math.abs(sum(draws.map((draw) => bundleAt(draw[bidder], 0).length)) / draws.length - chance)).toBeLessThan(
      0.02,
    );
  }
});
