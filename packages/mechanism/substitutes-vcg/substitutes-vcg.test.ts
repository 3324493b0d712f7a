import { expect, test } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import {
  additive,
  isWithinSupplies,
  itemsOf,
  loadCase,
  MATROID_KINDS,
  runOn,
  runScenario,
  unitDemand,
  valuationsOf,
} from "../testing/auctions.js";

const run = (items, valuations) => runOn("substitutes-vcg", items, valuations);

/** Few distinct weights make ties, and thirds make rounding. */
function reweighted({ items, bidders }, reweigh) {
  const weights = (valuation) => Object.entries(valuation.weights).map(([item, weight]) => [item, reweigh(weight)]);
  const changed = (valuation) => ({ ...valuation, weights: Object.fromEntries(weights(valuation)) });
  return { items, bidders: bidders.map(({ name, valuation }) => ({ name, valuation: changed(valuation) })) };
}

test.each([
  ["whole weights", (weight) => weight],
  ["ties", (weight) => 1 + (weight % 2)],
  ["ties that round differently", (weight) => (1 + (weight % 3)) / 3 + 0.1],
])("agrees with exact-vcg on random matroids with %s", async (_, reweigh) => {
  for (const seed of indices(40)) {
    const random = new Random(`${seed}`);
    const size = { bidders: 2 + random.below(5), items: 2 + random.below(6), supply: 1 + random.below(2) };
    const kinds = random.shuffle([...MATROID_KINDS]);
    const scenario = reweighted(generateScenario({ ...size, kinds, seed: `${seed}` }), reweigh);
    const exact = await runScenario("exact-vcg", scenario);
    const result = await runScenario("substitutes-vcg", scenario);
    expect(result).toMatchObject({ certified: true, welfare: expect.closeTo(exact.welfare, 9) });
    expect(isWithinSupplies(result, scenario.items)).toBe(true);
    // Tied allocations may differ, but a bidder's VCG utility is the same in each.
    for (const [bidder, { value, payment }] of exact.bidders.entries()) {
      expect(result.bidders[bidder].value - result.bidders[bidder].payment).toBeCloseTo(value - payment, 9);
    }
  }
});

test("its warm-started prices equal cold runs without each bidder", async () => {
  const scenario = generateScenario({ bidders: 6, items: 30, seed: "cold", kinds: MATROID_KINDS.slice(3), supply: 2 });
  const valuations = valuationsOf(scenario);
  const result = await run(scenario.items, valuations);
  expect(result.certified).toBe(true);
  for (const [bidder, { welfareWithout }] of result.bidders.entries()) {
    expect(welfareWithout).toBe((await run(scenario.items, valuations.toSpliced(bidder, 1))).welfare);
  }
});

test("sells many items, and many units, in few rounds", async () => {
  const random = new Random("many");
  const weights = indices(3).map(() => indices(300).map(() => 1 + random.below(1000)));
  const wide = await run(
    itemsOf(new Array(300).fill(1)),
    weights.map((own) => additive(...own)),
  );
  const bids = indices(300).map((item) => weights.map((own) => own[item]).sort((a, b) => b - a));
  expect(wide).toMatchObject({ welfare: sum(bids.map((bid) => bid[0])), revenue: sum(bids.map((bid) => bid[1])) });
  expect(wide.cost.rounds).toBeLessThan(10);

  const deep = await run(
    itemsOf([60]),
    indices(100).map((bidder) => additive(1 + bidder)),
  );
  expect(deep.revenue).toBe(60 * 40);
  expect(deep.cost.rounds).toBeLessThan(10);
});

test.each(["small", "every-kind", "medium"])("does not certify the coverage bidders of %s", async (name) => {
  const { scenario } = loadCase(name);
  const result = await runScenario("substitutes-vcg", scenario);
  expect(result.certified).toBe(false);
  expect(result.bidders[0].maxGain).toBeUndefined();
  for (const { bidder } of result.violations) {
    expect(["coverage", "sum"]).toContain(scenario.bidders[Number(bidder.slice(1))].valuation.kind);
  }
});

test("certifies no allocation that is not the best, on random coverage bidders", async () => {
  let suboptimal = 0;
  for (const seed of indices(40)) {
    const scenario = generateScenario({ bidders: 3, items: 7, seed: `${seed}`, kinds: ["coverage", "uniform"] });
    const result = await runScenario("substitutes-vcg", scenario);
    if (result.welfare === (await runScenario("exact-vcg", scenario)).welfare) continue;
    suboptimal++;
    expect(result.certified).toBe(false);
  }
  expect(suboptimal).toBeGreaterThan(0);
});

test("notices complements that are worth nothing alone", async () => {
  const hidden = (bundle) => (bundle.includes(0) ? 9 : bundle.length === 2 ? 8 : 0);
  const hiddenAndMore = (bundle) => unitDemand(5, 0, 0)(bundle) + (bundle.includes(1) && bundle.includes(2) ? 1 : 0);
  for (const valuation of [hidden, hiddenAndMore]) {
    expect((await run(itemsOf([1, 1, 1]), [valuation, additive(10, 1, 1)])).certified).toBe(false);
  }
});

test("ends with a feasible allocation whatever the answers are", async () => {
  for (const seed of indices(10)) {
    const random = new Random(`${seed}`);
    const items = itemsOf(indices(12).map(() => 1 + random.below(3)));
    const noise = () => 10 ** (random.below(4) * seed * 0.8) * random.uniform();
    const result = await run(items, [noise, noise, noise, noise]);
    expect(result.certified).toBe(false);
    expect(isWithinSupplies(result, items)).toBe(true);
    for (const { payment } of result.bidders) expect(payment).toBeGreaterThanOrEqual(0);
  }
});

test("a winner who answers 0 once it is ahead still pays", async () => {
  let asked = 0;
  const fickle = (bundle) => (++asked <= 3 ? 10 * bundle.length : 0);
  const { bidders } = await run(itemsOf([1]), [fickle, additive(6)]);
  expect(bidders[0]).toMatchObject({ bundle: [], value: 0, payment: 6 });
});
