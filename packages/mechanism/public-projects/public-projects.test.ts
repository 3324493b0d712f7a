import { describe, expect, test } from "vitest";
import { Random } from "#random";
import { indices, sum } from "#support";
import { additive, itemsOf, loadCase, runOn, runScenario, unitDemand, valuationsOf } from "../testing/auctions.js";
import { choosing, expectClosedForm, weightsOf } from "../testing/projects.js";
import { bundleOf, drawSamples, Lottery } from "./lottery.js";

const projects = (count) => itemsOf(new Array(count).fill(1));

/** The expectation over every sequence of `draws` draws. */
function expectation(value, weights, choose, draws = choose, hits = []) {
  if (draws === 0) return value(bundleOf(hits));
  const after = (more) => expectation(value, weights, choose, draws - 1, [...hits, ...more]);
  const onHits = sum(weights.map((weight, project) => (weight > 0 ? (weight / choose) * after([project]) : 0)));
  return onHits + (1 - sum(weights) / choose) * after([]);
}

describe("from tables", () => {
  test("matches the optimum and prices worked out by hand", async () => {
    // Each is worth w(1 − (1 − x/2)²), so the slopes w(1 − x/2) are equal where x lies between 0 and 1.
    const result = await runOn(choosing(2), projects(3), [additive(6, 0, 0), additive(0, 6, 0), additive(0, 0, 6)]);
    expect(result).toMatchObject({ certified: true, rangeValue: expect.closeTo(10, 9), unsold: [] });
    expect(Object.values(result.projectWeights)).toEqual(new Array(3).fill(expect.closeTo(2 / 3, 9)));
    for (const bidder of result.bidders) {
      expect(bidder).toMatchObject({ welfareWithout: expect.closeTo(9, 9), payment: expect.closeTo(7 / 3, 9) });
      expect(bidder.bundle).toEqual(result.chosen);
    }
  });

  test("reports the true expectations, and reaches 1 − 1/e of the best set", async () => {
    const { scenario } = loadCase("every-kind");
    const valuations = valuationsOf(scenario);
    const result = await runScenario(choosing(3), scenario);
    const weights = weightsOf(result, scenario.items);
    const welfare = (bundle) => sum(valuations.map((valuation) => valuation.value(bundle)));
    const triples = indices(10).flatMap((c) => indices(c).flatMap((b) => indices(b).map((a) => [a, b, c])));
    expect(result.gap).toBeLessThan(1e-9 * result.rangeValue);
    expect(result.rangeValue).toBeGreaterThan((1 - 1 / Math.E) * Math.max(...triples.map(welfare)));
    expect(result.welfare).toBe(welfare(result.chosen.map((name) => Number(name.slice(1)))));
    for (const [voter, { expectedValue }] of result.bidders.entries()) {
      const truth = expectation((bundle) => valuations[voter].value(bundle), weights, 3);
      expect(expectedValue).toBeCloseTo(truth, 8);
    }
  });

  test("no lie gains more than maxGain", async () => {
    const { scenario } = loadCase("small");
    const valuations = valuationsOf(scenario);
    const truth = (bundle) => valuations[1].value(bundle);
    const play = async (report) => {
      const result = await runOn(choosing(2), scenario.items, valuations.with(1, report));
      const { payment, maxGain } = result.bidders[1];
      return { utility: expectation(truth, weightsOf(result, scenario.items), 2) - payment, maxGain };
    };
    const honest = await play(truth);
    const scaled = [0, 0.5, 0.95, 1.05, 3, 1e20].map((factor) => (bundle) => factor * truth(bundle));
    const hiding = indices(8).map((hidden) => (bundle) => truth(bundle.filter((item) => item !== hidden)));
    for (const lie of [...scaled, ...hiding]) {
      expect((await play(lie)).utility).toBeLessThanOrEqual(honest.utility + honest.maxGain);
    }
  });

  test.each([
    ["no voters", 2, [], 0, 0],
    ["nothing of value", 2, [() => 0, () => 0], 0, 0],
    ["one voter", 1, [unitDemand(1, 4, 2)], 4, 0],
    ["a tie", 1, [additive(5, 0, 0), additive(0, 5, 0)], 5, 5],
    ["one project to choose", 1, [additive(5, 0, 0), additive(0, 3, 0), additive(0, 1, 0)], 5, 4],
    ["room for every project", 1e9, [additive(1, 1, 0), additive(0, 1, 0)], 3 * (1 - 1 / Math.E), 0],
    ["values twelve orders apart", 1, [additive(1e6, 0, 0), additive(0, 1e-6, 0)], 1e6, 1e-6],
  ])("behaves with %s", async (_, choose, valuations, rangeValue, revenue) => {
    expect(await runOn(choosing(choose), projects(3), valuations)).toMatchObject({
      certified: true,
      rangeValue: expect.closeTo(rangeValue, 7),
      revenue: expect.closeTo(revenue, 8),
    });
  });
});

describe("from samples", () => {
  test.each([
    [2, 40, 3],
    [6, 60, 12],
    [40, 50, 4],
  ])("is close to the closed form with %i voters and %i projects, choosing %i", expectClosedForm);

  test("a voter cannot drown the others' answers in its own price", async () => {
    const wanting = (from, weight) => additive(...indices(40).map((at) => (at >= from && at < from + 20 ? weight : 0)));
    const { bidders } = await runOn(choosing(2), projects(40), [wanting(0, 1e20), wanting(20, 1)]);
    // Alone, the other voter spreads two draws over twenty projects.
    expect(bidders[0].price).toBeCloseTo(20 * (1 - 0.95 ** 2), 1);
  });

  test("ends, and is not certified, on answers that are noise", async () => {
    const random = new Random("noise");
    const noise = () => random.uniform();
    const result = await runOn({ ...choosing(3), epsilon: 0.2 }, projects(20), [noise, noise]);
    expect(result.certified).toBe(false);
    expect(result.chosen.length).toBeLessThanOrEqual(3);
    expect(sum(Object.values(result.projectWeights))).toBeLessThanOrEqual(3 + 1e-9);
    for (const { payment } of result.bidders) expect(payment).toBeGreaterThanOrEqual(0);
  });
});

test("k draws take a project with chance 1 − (1 − x/k)^k", () => {
  const weights = Float64Array.of(1, 0, 0.25, 0.75);
  const samples = drawSamples(new Array(20_000).fill(new Lottery(weights, 3)), 3, new Random("draws"));
  expect(Math.max(...samples.map((hits) => hits.length))).toBe(3);
  for (const [project, weight] of weights.entries()) {
    const share = samples.filter((hits) => hits.includes(project)).length / samples.length;
    expect(Math.abs(share - (1 - (1 - weight / 3) ** 3))).toBeLessThan(0.01);
  }
});
