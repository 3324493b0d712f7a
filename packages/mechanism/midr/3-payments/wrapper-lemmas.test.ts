import { describe, expect, test } from "vitest";
import { indices, sum } from "#support";
import { additive, allBundles, loadCase, runOn, unitDemand, valuationsOf } from "../../testing/auctions.js";

const PUBLISHED = { range: "paper", charge: "flat" };
/** The relative gap to which full tables are solved: the paper's ε. */
const EPSILON = 1e-7;

function liesOf(truth, itemCount) {
  const all = indices(itemCount);
  const singletons = all.map((item) => truth([item]));
  const scaled = [0, 0.01, 0.5, 0.9, 0.99, 1.01, 1.1, 2, 30, 1e3, 1e5, 1e7];
  return [
    ...scaled.map((factor) => (bundle) => factor * truth(bundle)),
    ...all.map((hidden) => (bundle) => truth(bundle.filter((item) => item !== hidden))),
    ...all.map((puffed) => (bundle) => truth(bundle) + (bundle.includes(puffed) ? truth(all) : 0)),
    additive(...singletons),
    unitDemand(...singletons),
    (bundle) => truth(bundle) * (bundle.length === itemCount ? 1e6 : 1),
  ];
}

/** A bidder's exact expected utility, by its true valuation, in a wrapper with N = n. */
function utilityIn({ bidders }, bidder, truth, items) {
  const { active, probabilities, price, welfareWithout } = bidders[bidder];
  const n = bidders.length;
  const grandValue = truth(indices(items.length));
  if (!active) return grandValue / (2 * n ** 2);
  const chances = items.map(({ name }) => probabilities[name] ?? 0);
  const chanceOf = (bundle) => chances.reduce((total, p, item) => total * (bundle.includes(item) ? p : 1 - p), 1);
  const won = sum(allBundles(items.length).map((bundle) => chanceOf(bundle) * truth(bundle)));
  return (1 - 1 / n) * (won - price) + (grandValue - welfareWithout / n ** 2) / n ** 2;
}

/** What the truth and each lie bring one bidder. */
async function play(name, bidder, settings = PUBLISHED) {
  const { scenario } = loadCase(name);
  const valuations = valuationsOf(scenario);
  const truth = (bundle) => valuations[bidder].value(bundle);
  const outcomes = [];
  for (const report of [truth, ...liesOf(truth, scenario.items.length)]) {
    const result = await runOn(settings, scenario.items, valuations.with(bidder, report));
    outcomes.push({ ...result.bidders[bidder], utility: utilityIn(result, bidder, truth, scenario.items) });
  }
  const [honest, ...lies] = outcomes;
  return { honest, lies, n: valuations.length, best: Math.max(...lies.map(({ utility }) => utility)) };
}

test("Lemma 3.1: an irrelevant bidder gains nothing by any lie, and loses by each that makes it active", async () => {
  const { honest, lies, best } = await play("minnows", 3);
  const active = lies.filter((lie) => lie.active);
  expect(honest.relevant).toBe(false);
  expect(best).toBe(honest.utility);
  expect(active.length).toBeGreaterThan(0);
  for (const { utility } of active) expect(utility).toBeLessThan(0);
});

test.each(["tiny", "minnows", "small"])("Lemma 3.2: on %s the estimates are within εn⁷V", async (name) => {
  const { scenario, expected } = loadCase(name);
  const { rangeValue, bidders } = await runOn(PUBLISHED, scenario.items, valuationsOf(scenario));
  for (const [bidder, { relevant, grandBundleValue, welfareWithout }] of expected.paper.bidders.entries()) {
    if (!relevant) continue;
    const unit = EPSILON * bidders.length ** 7 * grandBundleValue;
    expect(Math.abs(rangeValue - expected.paper.rangeOptimum)).toBeLessThanOrEqual(3 * unit);
    expect(Math.abs(bidders[bidder].welfareWithout - welfareWithout)).toBeLessThanOrEqual(2 * unit);
  }
});

describe("Lemma 3.3: a relevant bidder", () => {
  test.each([
    ["tiny", 0, true],
    ["tiny", 1, true],
    ["minnows", 1, true],
    ["minnows", 2, false],
    ["small", 0, true],
  ])("of %s (number %i) is within 1 − εn⁹ of its best by the truth", async (name, bidder, active) => {
    const { honest, lies, best, n } = await play(name, bidder);
    expect(honest).toMatchObject({ relevant: true, active });
    expect(honest.utility).toBeGreaterThanOrEqual((1 - EPSILON * n ** 9) * best);
    expect(best - honest.utility).toBeLessThanOrEqual(honest.maxGain);
    expect(honest.utility).toBeGreaterThanOrEqual(honest.grandBundleValue / (2 * n ** 2));
    expect(lies.some(({ utility }) => utility < 0.9 * honest.utility)).toBe(true);
  });

  test("can gain from the slack of the paper's solver, but no more than maxGain", async () => {
    const { honest, best } = await play("one-item", 1, { ...PUBLISHED, solver: "paper", epsilon: 0.1 });
    expect(best).toBeGreaterThan(honest.utility);
    expect(best - honest.utility).toBeLessThanOrEqual(honest.maxGain);
  });
});

test.each(["minnows", "small", "every-kind"])("Theorem 1.6: on %s the wrapper keeps its share", async (name) => {
  const { scenario, expected } = loadCase(name);
  const { rangeValue, expectedWelfare, bidders } = await runOn(PUBLISHED, scenario.items, valuationsOf(scenario));
  const n = bidders.length;
  const inactive = bidders.filter(({ active }) => !active);
  expect(rangeValue).toBeGreaterThanOrEqual((1 - 1 / Math.E) * expected.bestWelfare);
  for (const bidder of inactive) expect(bidder.grandBundleValue).toBeLessThan((4 * bidder.welfareWithout) / n ** 2);
  const kept = rangeValue - sum(inactive.map(({ expectedValue }) => expectedValue));
  expect(expectedWelfare).toBeGreaterThanOrEqual((1 - 1 / n) * kept);
});
