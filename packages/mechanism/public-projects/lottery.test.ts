import { describe, expect, test } from "vitest";
import { bundleAt } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { changeFrom, estimateFrom, meanValue } from "../expectations/samples/estimates.js";
import { askPanel } from "../expectations/samples/panel.js";
import { valuationsOf } from "../testing/auctions.js";
import { expectation } from "../testing/projects.js";
import { expectUnbiased } from "../testing/unbiased.js";
import { lotteryOf } from "./lottery.js";

const ALL = indices(6);
const [valuation] = valuationsOf(generateScenario({ bidders: 1, items: 6, kinds: ["graphic"], seed: "1" }));
const worth = (bundle) => valuation.value(bundle);

test.each([3, 1e9])("%d draws take a project with chance 1 − (1 − x/k)^k", (choose) => {
  const weights = Float64Array.of(1, 0, 0.25, 0.75);
  const p = weights.map((weight) => weight / choose);
  const draws = lotteryOf(choose).draw("value", indices(4), p, 20_000, new Random("draws"));
  const bundles = indices(draws.count).map((at) => bundleAt(draws, at));
  for (const [project, chance] of p.entries()) {
    const share = bundles.filter((bundle) => bundle.includes(project)).length / bundles.length;
    expect(Math.abs(share - (1 - (1 - chance) ** choose))).toBeLessThan(0.01);
  }
});

describe.each([
  ["no blanks", 3, [1, 0.7, 0, 0.9, 0.1, 0.3], [0.2, 1, 0.8, 0, 0.7, 0.3]],
  ["blanks that fill", 4, [1, 0.2, 0, 0, 0.1, 0.3], [0.2, 1, 0.8, 1, 0.7, 0.3]],
  ["draws that go blank", 2, [1, 1, 0, 0, 0, 0], [0, 0.4, 0.1, 0, 0, 0.5]],
])("samples with %s", (_, choose, start, end) => {
  const lottery = lotteryOf(choose);
  const [from, to] = [start, end].map((weights) => Float64Array.from(weights, (weight) => weight / choose));
  /** The value, and what each project adds where k − 1 draws have missed it. */
  const truthAt = (weights) => [
    expectation(worth, weights, choose),
    ...ALL.map((project) => {
      const adds = (bundle) => worth([...new Set([...bundle, project])].sort()) - worth(bundle);
      return expectation(adds, weights, choose, choose - 1) / (1 - weights[project] / choose) ** (choose - 1);
    }),
  ];
  const [value, ...marginals] = truthAt(start);

  test("give the value and the marginals without bias", () =>
    expectUnbiased(valuation, ALL.length, [value, value, ...marginals], function* (profile, random) {
      const panel = yield* askPanel(profile, lottery.draw("gradient", ALL, from, 25, random), ALL);
      const outcomes = yield* askPanel(profile, lottery.draw("value", ALL, from, 25, random), []);
      const estimate = estimateFrom([panel], { lottery, from, crowding: 0 });
      const { mean } = meanValue(outcomes, lottery, from, Float64Array.from(ALL));
      return [mean, estimate.value, ...estimate.marginals];
    }));

  test("give them after a move too", () => {
    const shifts = ALL.map((project) => lottery.winChance(to[project]) - lottery.winChance(from[project]));
    const straightOn = value + sum(shifts.map((shift, project) => shift * marginals[project]));
    return expectUnbiased(valuation, ALL.length, truthAt(end), function* (profile, random) {
      const draws = lottery.movingDraws(ALL, from, 16, random);
      const changed = draws.move(to);
      const move = { lottery, from, to, size: 16, crowding: 0, marginals: Float64Array.from(marginals) };
      const change = changeFrom(yield* askPanel(profile, draws.query, ALL), changed, move);
      return [straightOn + change.bend, ...change.marginalsAfter(move.marginals)];
    });
  });
});
