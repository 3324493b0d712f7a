import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { answerQuery } from "#bundles";
import { Random } from "#random";
import { generateScenario, readScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { casePath } from "../../../../../test/helpers/candor.js";
import { TableFormula } from "../../../expectations/formulas/table-formula.js";
import {
  additive,
  allBundles,
  isWithinSupplies,
  itemsOf,
  loadCase,
  runOn,
  runScenario,
  unitDemand,
  valuationsOf,
} from "../../../testing/auctions.js";

const units = (count) => itemsOf(indices(count).map(() => 1));

/** The root mean square of the price errors, as a share of the mean bidder's value. */
function priceError(result, exact) {
  const squares = exact.bidders.map(({ price }, bidder) => (result.bidders[bidder].price - price) ** 2);
  return Math.sqrt(sum(squares) / squares.length) / (exact.rangeOptimum / result.bidders.length);
}

/** The true F of a result's probabilities, from whole tables. */
function trueWelfare({ bidders }, items, valuations) {
  const bundles = allBundles(items.length);
  const values = valuations.map((valuation, bidder) => {
    const table = new TableFormula(
      indices(items.length),
      Float64Array.from(bundles, (bundle) => valuation.value(bundle)),
    );
    const p = Float64Array.from(items, ({ name }) => bidders[bidder].probabilities[name] ?? 0);
    return table.expect(p, new Float64Array(p.length), 0);
  });
  return sum(values);
}

describe("against exact answers", () => {
  const small = ["one-item", "tiny", "minnows", "small", "every-kind"];
  test.each(small.flatMap((name) => ["tight", "paper"].map((range) => [name, range])))(
    "%s, %s range",
    async (name, range) => {
      const { scenario, expected } = loadCase(name);
      const result = await runScenario({ range }, scenario);
      const exact = expected[range];
      expect(result).toMatchObject({ certified: true, sampled: false, basis: "exact" });
      expect(Math.abs(result.rangeValue / exact.rangeOptimum - 1)).toBeLessThan(1e-8);
      expect(result.gap).toBeLessThan(1e-7 * exact.rangeOptimum);
      expect(priceError(result, exact)).toBeLessThan(1e-4);
      expect(result.bidders).toMatchObject(exact.bidders.map(({ relevant, active }) => ({ relevant, active })));
    },
  );

  test.each([
    ["medium", "fast", 1e-3],
    ["large", "fast", 1e-3],
    ["medium", "sampled", 0.03],
    ["irregular", "fast", 0.03],
  ])("%s, %s solver", async (name, solver, allowedPriceError) => {
    const { scenario, expected } = loadCase(name);
    const result = await runScenario({ solver }, scenario);
    expect(result.certified).toBe(true);
    expect(Math.abs(result.rangeValue / expected.tight.rangeOptimum - 1)).toBeLessThan(0.01);
    expect(priceError(result, expected.tight)).toBeLessThan(allowedPriceError);
    expect(isWithinSupplies(result, scenario.items)).toBe(true);
  });
});

test("random small markets of every kind are certified, within supplies, and cost nobody more than they win", () =>
  fc.assert(
    fc.asyncProperty(
      fc.record({
        bidders: fc.integer({ min: 1, max: 6 }),
        items: fc.integer({ min: 1, max: 7 }),
        supply: fc.integer({ min: 1, max: 4 }),
        kinds: fc.shuffledSubarray([...VALUATION_KINDS], { minLength: 1 }),
        seed: fc.nat().map(String),
      }),
      fc.constantFrom("tight", "paper"),
      async (shape, range) => {
        const scenario = generateScenario(shape);
        const result = await runScenario({ range }, scenario, { seed: shape.seed });
        expect(result.certified).toBe(true);
        expect(isWithinSupplies(result, scenario.items)).toBe(true);
        for (const { payment, value } of result.bidders) expect(payment).toBeLessThanOrEqual(value);
        const sold = sum(result.bidders.map(({ bundle }) => bundle.length));
        expect(sold + sum(result.unsold.map((entry) => entry.units))).toBe(shape.items * shape.supply);
      },
    ),
  ));

test.each([
  ["irregular-few", 1.5e6],
  ["irregular", 1.2e6],
])("on %s maxGain is within 5%% of the mean bidder's value, from at most %d values", async (name, queries) => {
  const { bidders, rangeValue, basis, cost } = await runScenario({}, readScenario(casePath(name)));
  const gains = bidders.map(({ maxGain }) => maxGain).sort((a, b) => a - b);
  expect(basis).toBe("sampled");
  expect(gains[gains.length >> 1]).toBeLessThan((0.05 * rangeValue) / bidders.length);
  expect(cost.queries).toBeLessThan(queries);
  expect(cost.rounds).toBeLessThan(80);
});

describe("beyond the reach of one table", () => {
  test("matroids that no formula fits are sampled, and the fresh gap covers the true shortfall", async () => {
    const kinds = ["graphic", "transversal", "laminar", "paving"];
    const scenario = generateScenario({ bidders: 4, items: 14, kinds, seed: "irregular" });
    const valuations = valuationsOf(scenario);
    const [result, closer] = await Promise.all([0.01, 0.002].map((epsilon) => runScenario({ epsilon }, scenario)));
    const [reached, better] = [result, closer].map((each) => trueWelfare(each, scenario.items, valuations));
    expect(result.certified).toBe(true);
    expect(result.gap).toBeGreaterThan(Math.max(1e-4 * reached, better - reached));
    expect(1 - reached / better).toBeLessThan(1e-3);
    expect(closer.gap).toBeLessThan(result.gap);
  });

  test("two sampled bidders come within a thousandth of the optimum, and within the gap", async () => {
    // Each element is covered by most items, so only the rare small bundles have any gradient.
    const items = units(14);
    const valuations = ["a", "b"].map((name) => {
      const random = new Random("wide", name);
      const elements = indices(6).map(() => indices(14).filter(() => random.uniform() < 0.85));
      return { value: (bundle) => elements.filter((own) => own.some((item) => bundle.includes(item))).length };
    });
    const run = (settings, seed) =>
      runOn(
        { solver: "sampled", ...settings },
        items,
        valuations.map(({ value }) => value),
        { seed },
      );
    const best = trueWelfare(await run({ epsilon: 1e-4 }, "best"), items, valuations);
    for (const seed of indices(12).map(String)) {
      const result = await run({}, seed);
      expect(result).toMatchObject({ certified: true, sampled: true });
      expect(best - trueWelfare(result, items, valuations)).toBeLessThan(Math.min(result.gap, 1e-3 * best));
    }
  });

  test("rivals that a giant had crowded out are still certified when it leaves", async () => {
    const likeItems = (most, next, weight) => (bundle) =>
      weight * (Math.min(most, bundle.length) + 0.01 * Math.min(next, bundle.length));
    const bidders = [likeItems(3, 4, 8), likeItems(13, 12, 5), likeItems(13, 13, 600)];
    for (const seed of indices(4)) {
      expect((await runOn({ range: "paper" }, units(13), bidders, { seed: `s${seed}` })).certified).toBe(true);
    }
  });

  test("a guess that passes its probes but fails at the solution is sampled instead", async () => {
    // Best four of forty, but for one circuit. The rivals leave this bidder just the four items of that circuit.
    const weights = indices(40).map((item) => (item < 5 ? 10 : 11 + item));
    const circuitWeight = (bundle) => (bundle.join() === "0,1,2,3" ? 10 : 0);
    const paving = (bundle) => additive(...weights)(bundle.slice(-4)) - circuitWeight(bundle);
    const rival = additive(...weights.map((_, item) => (item < 4 ? 0 : 1000)));
    const phases = [];
    const onEvent = (event) => event.type === "phase" && phases.push(event.phase);
    const result = await runOn({}, units(40), [paving, rival], { onEvent });
    expect(phases.filter((phase) => phase === "search")).toHaveLength(2);
    expect(result.certified).toBe(true);
    // Each of the four comes with probability 3/4, and all together are worth 30.
    expect(result.bidders[1].welfareWithout).toBeGreaterThan(result.bidders[0].expectedValue);
    expect(Math.abs(result.bidders[0].expectedValue - (30 - 10 * 0.75 ** 4))).toBeLessThan(0.5);
  });

  test.each(["fast", "sampled"])("the %s solver's result does not depend on when answers arrive", async (solver) => {
    const scenario = generateScenario({ bidders: 4, items: 20, seed: "order" });
    const random = new Random("delays");
    const oracles = valuationsOf(scenario).map((valuation, bidder) => ({
      name: `b${bidder}`,
      async ask(query) {
        for (let turns = random.below(20); turns > 0; turns--) await undefined;
        return answerQuery(valuation, query);
      },
    }));
    expect(await runScenario({ solver }, scenario, { oracles })).toEqual(await runScenario({ solver }, scenario));
  });
});

describe("a bidder's own answers", () => {
  test.each([
    ["fast", 8, 1e-6],
    ["fast", 20, 0.01],
    ["sampled", 20, 0.01],
  ])("do not move the welfare without it (%s, %i items)", async (solver, items, allowed) => {
    const scenario = generateScenario({ bidders: 4, items, seed: "own" });
    const [first, ...rest] = valuationsOf(scenario);
    const runs = [1, 1e-9, 1e9].map((scale) =>
      runOn({ solver }, scenario.items, [(bundle) => scale * first.value(bundle), ...rest]),
    );
    const [truthful, ...scaled] = (await Promise.all(runs)).map(({ bidders }) => bidders[0].welfareWithout);
    for (const welfare of scaled) expect(Math.abs(welfare / truthful - 1)).toBeLessThan(allowed);
  });
});

describe("odd markets", () => {
  test("all-zero values sell nothing that matters and charge nothing", async () => {
    const result = await runOn({}, units(20), [() => 0, () => 0]);
    expect(result).toMatchObject({ certified: true, rangeValue: 0, gap: 0, revenue: 0, welfare: 0 });
  });

  test("a lone bidder gets everything for nothing", async () => {
    const result = await runOn({}, units(2), [additive(3, 4)]);
    expect(result.bidders[0]).toMatchObject({ bundle: ["i0", "i1"], payment: 0, probabilities: { i0: 1, i1: 1 } });
  });

  test("tied bidders are treated alike", async () => {
    const tied = indices(3).map(() => unitDemand(5, 5));
    const { bidders } = await runOn({}, units(2), tied);
    for (const { probabilities, price } of bidders) {
      expect(probabilities.i0).toBeCloseTo(1 / 3, 9);
      expect(price).toBeCloseTo(bidders[0].price, 6);
    }
  });

  test("near ties converge", async () => {
    const random = new Random("near");
    const bidders = indices(5).map(() => unitDemand(...indices(3).map(() => 1 + 1e-5 * random.uniform())));
    expect((await runOn({}, units(3), bidders)).certified).toBe(true);
  });

  test("a giant on one item does not blur a contest twelve orders of magnitude smaller on the others", async () => {
    const minnows = [unitDemand(0, 1, 0.8), unitDemand(0, 0.7, 0.9)];
    const [withGiant, withPeer] = await Promise.all(
      [1e12, 1].map((weight) => runOn({}, units(3), [additive(weight, 0, 0), ...minnows])),
    );
    for (const bidder of [1, 2]) {
      expect(withGiant.bidders[bidder].expectedValue).toBeCloseTo(withPeer.bidders[bidder].expectedValue, 6);
      expect(withGiant.bidders[bidder].price).toBeCloseTo(withPeer.bidders[bidder].price, 6);
    }
    expect(withGiant.bidders[0].price).toBeCloseTo(0, 6);
  });
});

describe.each([4, 20])("answers outside the model, among %i items", (count) => {
  const honest = unitDemand(...indices(count).map((item) => 5 + item));
  const liars = {
    "empty-bundle": () => (bundle) => 1 + bundle.length,
    "negative-marginal": () => (bundle) => (bundle.length === 2 ? 0.5 : Math.min(1, bundle.length)),
    "marginal-above-singleton": () => (bundle) => bundle.length ** 2,
    "two-values": () => {
      let asked = 0;
      return (bundle) => bundle.length * (++asked > count + 2 ? 2 : 3);
    },
  };

  test.each(Object.keys(liars))("%s is named, and the result is not certified", async (kind) => {
    const { certified, violations } = await runOn({}, units(count), [honest, liars[kind]()]);
    expect(certified).toBe(false);
    expect(violations.map(({ bidder }) => bidder)).not.toContain("b0");
    expect(violations).toContainEqual(
      expect.objectContaining({ bidder: "b1", kind, message: expect.stringContaining("v({") }),
    );
  });

  test("random answers still end, within supplies", async () => {
    const random = new Random("noise");
    const result = await runOn({}, units(count), [honest, () => 100 * random.uniform(), () => random.uniform()]);
    expect(result.certified).toBe(false);
    expect(isWithinSupplies(result, units(count))).toBe(true);
    expect(JSON.stringify(result)).not.toContain("null");
  });

  test.each([Number.NaN, -1, Number.POSITIVE_INFINITY])("an answer of %d is refused", async (answer) => {
    await expect(runOn({}, units(count), [honest, () => answer])).rejects.toThrow(/Bidder "b1" answered/);
  });
});
