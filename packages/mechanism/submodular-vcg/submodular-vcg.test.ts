import { describe, expect, test } from "vitest";
import { localOracle } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { runMechanism } from "../run-mechanism.js";
import {
  additive,
  isWithinSupplies,
  itemsOf,
  loadCase,
  runOn,
  runScenario,
  unitDemand,
  valuationsOf,
} from "../testing/auctions.js";

const EFFORT = process.env.npm_lifecycle_event === "test:promises" ? 30 : 1;
const mechanism = "submodular-vcg";
const units = (count) => itemsOf(indices(count).map(() => 1));
const utilitiesOf = ({ bidders }) => bidders.map(({ value, payment }) => value - payment);

/** Holds a result against the best welfare and each bidder's VCG utility, whether it is certified or not. */
function expectWithinBounds(result, best, owed, rounding = 0) {
  expect(result.violations).toEqual([]);
  expect(result.welfare + result.gap).toBeGreaterThanOrEqual(best - rounding);
  for (const [bidder, { value, payment, maxGain, queries }] of result.bidders.entries()) {
    expect(payment).toBeGreaterThanOrEqual(0);
    expect(payment).toBeLessThanOrEqual(value);
    expect(value - payment).toBeLessThanOrEqual(owed[bidder] + rounding);
    expect(value - payment).toBeGreaterThanOrEqual(owed[bidder] - (result.certified ? 0 : maxGain) - rounding);
    expect(queries).toBeLessThanOrEqual(result.queryBudget);
  }
}

describe("beside an item worth 1e12", () => {
  const small = (bundle) => bundle.filter((item) => item > 0 && item <= 21).length;

  test("a rival's many tiny marginals all count in a price, whatever the winner reports", async () => {
    const decoy = (bundle) => +bundle.includes(22);
    const rival = (bundle) =>
      bundle.includes(0) ? 1e12 - 1 + (3 / 1024) * small(bundle) : 0.01 * small(bundle) + 0.5 * decoy(bundle);
    for (const weight of [2, 0.02]) {
      const valuations = [(bundle) => weight * small(bundle), rival, (bundle) => 0.02 * decoy(bundle)];
      expect((await runOn(mechanism, units(23), valuations)).bidders[0].payment).toBeCloseTo((21 * 3) / 1024, 6);
    }
  });

  test("a bidder's tiny substitutes are not taken to add up", async () => {
    const wantsOne = (bundle) => (bundle.includes(0) ? 1e12 - 1 : 0) + (small(bundle) > 0 ? 0.003 : 0);
    const rivals = [(bundle) => (bundle.includes(0) ? 1e12 : 0), (bundle) => 0.002 * small(bundle)];
    const [{ value, payment }] = (await runOn(mechanism, units(22), [wantsOne, ...rivals])).bidders;
    expect(value).toBe(0.003);
    expect(payment).toBeCloseTo(0.002, 9);
  });
});

describe("on markets with known answers", () => {
  const owedOf = ({ bestWelfare, bestWelfareWithout }) => bestWelfareWithout.map((without) => bestWelfare - without);

  test.each([
    ["coverage", 25_000, 300],
    ["sums", 25_000, 300],
    ["irregular-large", 70_000, 400],
  ])("%s gets the best allocation and its VCG prices, within %i values and %i rounds", async (name, values, rounds) => {
    const { scenario, expected } = loadCase(name);
    const result = await runScenario(mechanism, scenario);
    expect(result).toMatchObject({ certified: true, basis: "deduced", gap: 0, welfare: expected.bestWelfare });
    expect(utilitiesOf(result)).toEqual(owedOf(expected));
    expect(result.bidders.every(({ maxGain }) => maxGain === 0)).toBe(true);
    expect(result.cost.queries).toBeLessThan(values);
    expect(result.cost.rounds).toBeLessThan(rounds);
  });

  test.each([1, 41, 42, 60, 200, 600])("a budget of %i values holds, and so do the bounds", async (queryBudget) => {
    const { scenario, expected } = loadCase("coverage");
    const asked = scenario.bidders.map(() => 0);
    const oracles = valuationsOf(scenario).map((valuation, bidder) =>
      localOracle(`b${bidder}`, { value: (bundle) => ++asked[bidder] && valuation.value(bundle) }),
    );
    const result = await runMechanism({ ...scenario, oracles, settings: { mechanism, queryBudget }, seed: "" });
    expect(result).toMatchObject({ certified: false, queryBudget });
    expect(result.bidders.map(({ queries }) => queries)).toEqual(asked);
    expectWithinBounds(result, expected.bestWelfare, owedOf(expected));
  });

  test("the welfare and its bound close in on the best", async () => {
    const { scenario, expected } = loadCase("coverage");
    const steps = [];
    await runScenario(mechanism, scenario, { onEvent: (event) => event.type === "step" && steps.push(event) });
    expect(steps[0].gap).toBeGreaterThan(0);
    for (const [at, { welfare, gap }] of steps.slice(1).entries()) {
      expect(welfare).toBeGreaterThanOrEqual(steps[at].welfare);
      expect(welfare + gap).toBeGreaterThanOrEqual(expected.bestWelfare);
    }
    expect(steps.at(-1)).toMatchObject({ welfare: expected.bestWelfare, gap: 0 });
  });
});

function randomMarket(random) {
  const pick = (choices) => choices[random.below(choices.length)];
  const itemCount = pick([3, 6, 9, 11, 12]);
  const scales = pick([[1], [Math.PI], [0.01], [0.01, 1e10], [0.01, 1, 1e6, 1e12]]);
  const shape = { bidders: 2 + random.below(5), items: itemCount, kinds: random.shuffle([...VALUATION_KINDS]) };
  const valuations = valuationsOf(generateScenario({ ...shape, seed: String(random.uniform()) })).map((valuation) => {
    const [scale, budget] = [pick(scales), 10 + random.below(50)];
    const total = additive(...indices(itemCount).map(() => random.below(20)));
    const ofMatroids = (bundle) => valuation.value(bundle);
    const value = pick([
      ofMatroids,
      ofMatroids,
      (bundle) => Math.min(budget, total(bundle)),
      (bundle) => total(bundle) ** 0.5,
    ]);
    return (bundle) => scale * value(bundle);
  });
  return { items: itemsOf(indices(itemCount).map(() => (itemCount < 11 ? pick([1, 1, 2, 3]) : 1))), valuations };
}

test.each(indices(40 * EFFORT))(
  "equals exact-vcg on random market %i, or is within its bounds if cut short",
  async (seed) => {
    const random = new Random("submodular", seed);
    const { items, valuations } = randomMarket(random);
    const exact = await runOn("exact-vcg", items, valuations);
    for (const queryBudget of [undefined, items.length + 2 + random.below(120)]) {
      const result = await runOn({ mechanism, queryBudget }, items, valuations);
      expect(result.certified || queryBudget !== undefined).toBe(true);
      expect(isWithinSupplies(result, items)).toBe(true);
      expectWithinBounds(result, exact.welfare, utilitiesOf(exact), 2 ** -46 * exact.welfare);
    }
  },
);

test.each([1e12, 1e20])("cents are settled to the cent beside a bid of %d", async (huge) => {
  const { scenario } = loadCase("coverage");
  const small = valuationsOf(scenario)
    .slice(0, 6)
    .map((valuation) => (bundle) => 0.01 * valuation.value(bundle));
  const giant = (bundle) => (bundle.includes(0) ? huge : 0);
  const withoutItem = small.map((value) => (bundle) => value(bundle.filter((item) => item > 0)));
  const beside = await runOn(mechanism, scenario.items, [...small, giant]);
  const alone = await runOn(mechanism, scenario.items, withoutItem);
  expect([beside.certified, alone.certified]).toEqual([true, true]);
  expect(utilitiesOf(beside).slice(0, -1)).toEqual(utilitiesOf(alone).map((utility) => expect.closeTo(utility, 9)));
});

test("equals substitutes-vcg among ties and supplies", async () => {
  const random = new Random("reviewers");
  const reviewers = indices(14).map(() => {
    const weights = indices(20).map(() => [0, 0, 1, 3][random.below(4)]);
    return (bundle) =>
      sum(
        bundle
          .map((item) => weights[item])
          .sort((a, b) => b - a)
          .slice(0, 4),
      );
  });
  const items = itemsOf(indices(20).map(() => 2));
  const [result, known] = await Promise.all(
    [mechanism, "substitutes-vcg"].map((name) => runOn(name, items, reviewers)),
  );
  expect(result).toMatchObject({ certified: true, welfare: known.welfare });
  expect(utilitiesOf(result)).toEqual(utilitiesOf(known));
});

test("one bidder that is hard to search does not use up the others' budgets", async () => {
  const { scenario } = loadCase("coverage");
  const random = new Random("hard");
  const total = additive(...indices(40).map(() => 70 + 20 * random.uniform()));
  const valuations = [...valuationsOf(scenario), (bundle) => Math.min(1000, total(bundle))];
  const { certified, bidders } = await runOn({ mechanism, queryBudget: 6000 }, scenario.items, valuations);
  expect(certified).toBe(false);
  expect(bidders.map(({ queries }) => queries === 6000)).toEqual([...indices(10).map(() => false), true]);
});

test("a bidder that makes the runs fail gains nothing by it", async () => {
  const { scenario, expected } = loadCase("coverage");
  const [truth, ...rivals] = valuationsOf(scenario);
  for (const seed of indices(6)) {
    const random = new Random("spoiler", seed);
    const total = additive(...indices(40).map(() => (10 + 10 * seed) * (1 + random.uniform())));
    const hard = (bundle) => Math.min(100 * (1 + seed), total(bundle));
    const lie = seed % 2 === 0 ? hard : (bundle) => truth.value(bundle) * (0.7 + 0.6 * random.uniform());
    const [{ bundle, payment }] = (await runOn({ mechanism, queryBudget: 1500 }, scenario.items, [lie, ...rivals]))
      .bidders;
    const utility = truth.value(bundle.map((name) => Number(name.slice(1)))) - payment;
    expect(utility).toBeLessThanOrEqual(expected.bestWelfare - expected.bestWelfareWithout[0]);
  }
});

describe("answers outside the class", () => {
  const accused = ({ violations }) => [...new Set(violations.map(({ bidder }) => bidder))];
  const ones = (count) => indices(count).map(() => 1);

  test.each([6, 30])("a pair that is worth more together is named among %i items", async (count) => {
    const pair = (bundle) => bundle.length + (bundle.includes(1) && bundle.includes(4) ? 5 : 0);
    const result = await runOn(mechanism, units(count), [unitDemand(...ones(count)), pair]);
    expect(result.certified).toBe(false);
    expect(accused(result)).toEqual(["b1"]);
    expect([result.gap, ...result.bidders.map(({ maxGain }) => maxGain)]).toEqual([undefined, undefined, undefined]);
  });

  test("a marginal that rises, but never above the item's value alone, is named", async () => {
    const bySize = [0, 10, 12, 18, 24];
    const result = await runOn(mechanism, units(16), [
      (bundle) => bySize[Math.min(4, bundle.length)],
      additive(...ones(16)),
    ]);
    expect(result.violations).toMatchObject([{ bidder: "b0", kind: "rising-marginal" }]);
  });

  test("a budget is within the class, and a small table makes the bound exact", async () => {
    const budgeted = (bundle) => Math.min(5, additive(5, 1, 1, 1, 2, 1, 1, 1)(bundle));
    const result = await runOn(mechanism, units(8), [budgeted, additive(...ones(8))]);
    expect(result).toMatchObject({ certified: true, basis: "exact", welfare: 12 });
  });
});
