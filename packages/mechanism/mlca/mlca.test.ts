import { expect, test } from "vitest";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import {
  additive,
  bruteForceWelfare,
  isWithinSupplies,
  itemsOf,
  randomTable,
  runOn,
  runScenario,
  valuationsOf,
} from "../testing/auctions.js";
import { Model } from "./model.js";

const within = (queryBudget) => ({ mechanism: "mlca", queryBudget });

test("finds the best allocation of a standard market from 100 values a bidder, and promises nothing", async () => {
  const result = await runScenario("mlca", generateScenario({ model: "gsvm", seed: "1" }));
  expect(result.welfare).toBeCloseTo(487.216442, 5);
  expect(result.bidders.map(({ queries, maxGain }) => [queries, maxGain])).toEqual(
    indices(7).map(() => [100, undefined]),
  );
});

test.each([1, 9, 30])("asks %i different bundles, and charges VCG prices among those", async (budget) => {
  const supplies = [1, 2, 1, 9, 1];
  const tables = indices(3).map((bidder) => randomTable(`${budget}/${bidder}`, supplies.length));
  const asked = tables.map(() => new Set());
  const noting = tables.map((table, bidder) => (bundle) => asked[bidder].add(bundle.join()) && table(bundle));
  const result = await runOn(within(budget), itemsOf(supplies), noting);
  const known = tables.map((table, bidder) => (bundle) => (asked[bidder].has(bundle.join()) ? table(bundle) : 0));
  expect(isWithinSupplies(result, itemsOf(supplies))).toBe(true);
  expect(result.welfare).toBeCloseTo(bruteForceWelfare(supplies, known), 9);
  for (const [bidder, { queries, payment, value }] of result.bidders.entries()) {
    expect([queries, asked[bidder].size]).toEqual([budget, budget]);
    const without = bruteForceWelfare(supplies, known.toSpliced(bidder, 1));
    expect(payment).toBeCloseTo(without - (result.welfare - value), 9);
  }
});

test("takes more items than a table could, and one seed gives one outcome", async () => {
  const scenario = generateScenario({ bidders: 3, items: 70, supply: 2, seed: "wide" });
  const run = (seed) => runOn(within(4), scenario.items, valuationsOf(scenario), { seed });
  const result = await run("one");
  expect(isWithinSupplies(result, scenario.items) && result.welfare > 0).toBe(true);
  expect(await run("one")).toEqual(result);
  expect(await run("two")).not.toEqual(result);
});

test.each([
  ["nobody", []],
  ["one bidder", [additive(1, 2, 3, 4, 5, 6, 7)]],
  ["bidders who value nothing", [() => 0, () => 0]],
  ["the largest and the smallest answers", [() => 1e24, (bundle) => 1e-300 * bundle.length, () => 0]],
])("sells to %s", async (_, valuations) => {
  const result = await runOn(within(8), itemsOf(indices(7).map(() => 1)), valuations);
  expect(result.welfare).toBe(sum(valuations.map((valuation) => valuation(indices(7)))));
  for (const { payment, value } of result.bidders) expect(payment).toBeLessThanOrEqual(value);
});

test("the model repeats its answers, and is unsure only of other bundles", () => {
  const answers = [[0], [1], [0, 2], [1, 2]].map((bundle) => ({ bundle, value: additive(1, 2, 4)(bundle) }));
  const model = new Model(answers, new Float64Array(5));
  const predict = (bundle) => {
    const shared = new Float64Array(answers.length);
    for (const item of bundle) model.share(shared, item, 1);
    return model.predict(shared, bundle.length / 3);
  };
  for (const { bundle, value } of answers) {
    expect(predict(bundle).mean).toBeCloseTo(value, 3);
    expect(predict(bundle).deviation).toBeLessThan(0.02);
  }
  expect(predict([0, 1, 2]).deviation).toBeGreaterThan(1);
});
