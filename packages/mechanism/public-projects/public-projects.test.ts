import { describe, expect, test } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { additive, itemsOf, loadCase, runOn, runScenario, unitDemand, valuationsOf } from "../testing/auctions.js";
import { generated, IRREGULAR } from "../testing/calibration.js";
import { choosing, expectation, expectClosedForm, weightsOf } from "../testing/projects.js";

const projects = (count) => itemsOf(new Array(count).fill(1));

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

  test.each([1e2, 1e4, 1e5, 1e7, 1e10])(
    "a voter who is %d times smaller still gets its sliver of two draws",
    async (ratio) => {
      const result = await runOn(choosing(2), projects(3), [unitDemand(2 * ratio, ratio, 0), additive(0, 0, 1)]);
      // The first project takes its cap. The second's slope, ratio·x/2 for the third's x, then meets the third's, 1 − x/2.
      expect(result.certified).toBe(true);
      expect(Math.abs((result.projectWeights.i2 ?? 0) - 2 / (ratio + 1))).toBeLessThan(1e-7);
    },
  );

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

describe("from formulas", () => {
  test("coverage voters get the closed form", () => expectClosedForm(30, 60, 8, "fast"));

  test("so does a voter with more room than there are draws", async () => {
    const bestFive = (bundle) => sum(bundle.slice(-5).map((project) => 1 + project));
    const result = await runOn(choosing(2), projects(30), [bestFive, unitDemand(...indices(30).map((at) => 30 - at))]);
    const weights = weightsOf(result, projects(30));
    expect(result).toMatchObject({ certified: true, basis: "guessed" });
    expect(result.bidders[0].expectedValue).toBeCloseTo(expectation(bestFive, weights, 2), 9);
  });

  test("a guess that fails only at the solution is sampled instead", async () => {
    // The best four of forty, but for the two that the other voter wants built, which stand in for each other.
    const weights = indices(40).map((project) => (project < 2 ? 10 : 11 + project));
    const hidden = (bundle) => additive(...weights)(bundle.slice(-4)) - (bundle.join() === "0,1" ? 10 : 0);
    const other = additive(...weights.map((_, project) => (project < 2 ? 1000 : 0)));
    const { basis, bidders } = await runOn(choosing(2), projects(40), [hidden, other]);
    expect(basis).toBe("sampled");
    expect(bidders[0].expectedValue).toBeCloseTo(10, 9);
  });

  test("additive voters are never too many for their formulas", async () => {
    const voter = additive(...indices(101).map((project) => 1 + project));
    expect(await runOn(choosing(1), projects(101), new Array(1000).fill(voter))).toMatchObject({
      certified: true,
      basis: "exact",
      chosen: ["i100"],
    });
  });

  test("one draw needs only what each project is worth alone", async () => {
    const scenario = generateScenario({ bidders: 3, items: 30, kinds: ["graphic"], seed: "one" });
    const totals = indices(30).map((project) => sum(valuationsOf(scenario).map((voter) => voter.value([project]))));
    const result = await runScenario(choosing(1), scenario);
    expect(result).toMatchObject({
      certified: true,
      basis: "exact",
      rangeValue: expect.closeTo(Math.max(...totals), 6),
    });
    expect(result.cost.queries).toBeLessThan(3 * 40);
  });
});

describe("from samples", () => {
  test.each([
    [2, 40, 3],
    [6, 60, 12],
    [40, 50, 4],
    [80, 60, 6],
  ])("is close to the closed form with %i voters and %i projects, choosing %i", (voters, count, choose) =>
    expectClosedForm(voters, count, choose),
  );

  test.each([
    ["fast", 1],
    ["sampled", 1],
    ["sampled", 60],
  ])("a voter cannot drown the others' answers in its own price (%s, %i others)", async (solver, count) => {
    const wanting = (from, weight) => additive(...indices(40).map((at) => (at >= from && at < from + 20 ? weight : 0)));
    const others = indices(count).map(() => wanting(20, 1 / count));
    const { bidders } = await runOn({ ...choosing(2), solver }, projects(40), [wanting(0, 1e20), ...others]);
    // Alone, the others spread two draws over twenty projects.
    expect(bidders[0].price).toBeCloseTo(20 * (1 - 0.95 ** 2), 1);
  });

  test("a run in which new projects enter is certified", async () => {
    const { items, valuations } = generated(3, 17, IRREGULAR)(new Random("3 irregular voters choose 6", 0));
    for (const seed of indices(6).map((at) => `${at} ${at}`))
      expect((await runOn({ ...choosing(6), solver: "sampled" }, items, valuations, { seed })).certified).toBe(true);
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
