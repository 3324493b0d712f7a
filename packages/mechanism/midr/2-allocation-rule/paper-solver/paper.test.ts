import { describe, expect, test } from "vitest";
import { Random } from "#random";
import { InputError, indices, sum } from "#support";
import { TableFormula } from "../../../expectations/formulas/table-formula.js";
import { columnGap } from "../../../local-search/column.js";
import {
  additive,
  allBundles,
  finish,
  itemsOf,
  loadCase,
  runOn,
  runScenario,
  valuationsOf,
} from "../../../testing/auctions.js";
import { bestVertex } from "./linear-program.js";
import { localSearch } from "./local-search.js";
import { likelySteps } from "./schedule.js";

const PUBLISHED = { solver: "paper", range: "paper", charge: "flat" };

describe.each([
  ["tiny", 0.1],
  ["one-item", 0.01],
  ["minnows", 0.2],
])("the local search on %s with ε = %d", (name, epsilon) => {
  const { scenario, expected } = loadCase(name);
  const [n, m] = [scenario.bidders.length, scenario.items.length];
  const bidders = valuationsOf(scenario).map((valuation) => ({
    singletons: Float64Array.from(indices(m), (item) => valuation.value([item])),
    table: new TableFormula(
      indices(m),
      Float64Array.from(allBundles(m), (bundle) => valuation.value(bundle)),
    ),
  }));
  const largestSingleton = Math.max(...bidders.flatMap(({ singletons }) => [...singletons]));
  const welfares = [];
  const last = finish(localSearch(bidders, new Array(m).fill(1), epsilon, ({ values }) => welfares.push(sum(values))));

  test("Lemma 2.2: it ends within a factor 1 − ε of the optimum over the range", () => {
    expect(sum(last.values)).toBeGreaterThanOrEqual((1 - epsilon) * expected.paper.rangeOptimum);
    expect(sum(last.values) + last.gap).toBeGreaterThanOrEqual(expected.paper.rangeOptimum);
  });

  test("Lemma 2.3: every step gains at least ε²M/(64m²n²)", () => {
    const leastGain = welfares
      .slice(1)
      .reduce((least, welfare, step) => Math.min(least, welfare - welfares[step]), 1e9);
    expect(welfares[0]).toBe(0);
    expect(welfares.length).toBeGreaterThan(1000);
    expect(leastGain).toBeGreaterThanOrEqual((epsilon ** 2 * largestSingleton) / (64 * m ** 2 * n ** 2));
  });

  test("Lemma 2.4: it stops by its own rule within 64m³n²/ε² steps", () => {
    expect(last.gap).toBeLessThanOrEqual((epsilon * largestSingleton) / 2);
    expect(last.step).toBeLessThanOrEqual((64 * m ** 3 * n ** 2) / epsilon ** 2);
  });

  test("the steps that a refusal would state are right within a factor of two", () => {
    const ratio = last.step / likelySteps({ bidders: n, items: m, epsilon });
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
  });
});

test("the linear program and the closed form give the same gap", () => {
  const random = new Random("gap");
  for (const scale of [1e-6, 1, 1e12]) {
    const columns = indices(6).map((item) => ({
      cap: Number.POSITIVE_INFINITY,
      budget: 0.5 + 3 * random.uniform(),
      entries: Int32Array.from(indices(5), (bidder) => 6 * bidder + item),
    }));
    const x = Float64Array.from(indices(30), () => 0.1 * random.uniform());
    const gradient = x.map(() => (scale * random.below(20)) / 19);
    const rise = sum(bestVertex(columns, gradient, scale).map((y, entry) => (y - x[entry]) * gradient[entry]));
    expect(rise / scale).toBeCloseTo(sum(columns.map((column) => columnGap(column, x, gradient))) / scale, 6);
  }
});

test.each(["paper", "tight"])("Theorem 1.5: on tiny it comes within ε over the %s range", async (range) => {
  const { scenario, expected } = loadCase("tiny");
  const result = await runScenario({ ...PUBLISHED, range, epsilon: 0.1 }, scenario);
  expect(result.certified).toBe(true);
  expect(result.rangeValue).toBeGreaterThanOrEqual(0.9 * expected[range].rangeOptimum);
  expect(result.rangeValue).toBeLessThanOrEqual(expected[range].rangeOptimum);
  expect(result.rangeValue).toBeGreaterThanOrEqual((1 - 1 / Math.E - 0.1) * expected.bestWelfare);
  for (const [bidder, { welfareWithout }] of expected[range].bidders.entries()) {
    expect(result.bidders[bidder].welfareWithout).toBeGreaterThanOrEqual(0.9 * welfareWithout);
    expect(result.bidders[bidder].welfareWithout).toBeLessThanOrEqual(welfareWithout + 1e-9);
  }
});

test("a bidder's answers leave the run without it untouched", async () => {
  const withRival = (rival) => runOn({ ...PUBLISHED, epsilon: 0.2 }, itemsOf([1]), [additive(rival), additive(6)]);
  expect((await withRival(1e12)).bidders[0].welfareWithout).toBe((await withRival(1)).bidders[0].welfareWithout);
});

test.each([
  ["no bidders", [], 0],
  ["one bidder", [additive(3, 0)], 3],
  ["nothing of value", [() => 0, () => 0], 0],
  ["an uncontested item", [additive(0, 2), additive(0, 5)], 7],
])("behaves with %s", async (_, valuations, rangeValue) => {
  expect(await runOn({ solver: "paper" }, itemsOf([1, 2]), valuations)).toMatchObject({ certified: true, rangeValue });
});

test("refuses before any query where it cannot finish, and states the cost", async () => {
  const unasked = new Array(10).fill(() => expect.unreachable());
  const refusal = runOn(PUBLISHED, itemsOf(new Array(40).fill(1)), unasked);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(/about 1\.2e9 steps \(at most 4\.1e12\).* samples for each of 400 coordinates/);
});
