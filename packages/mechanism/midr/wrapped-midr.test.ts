import { beforeAll, describe, expect, test } from "vitest";
import { indices, sum } from "#support";
import { loadCase, runScenario } from "../testing/auctions.js";

const { scenario } = loadCase("minnows");
const SEEDS = indices(1200).map(String);
const runAll = (settings) => Promise.all(SEEDS.map((seed) => runScenario(settings, scenario, { seed })));

function expectMeanNear(samples, expected) {
  const mean = sum(samples) / samples.length;
  const standardError = Math.sqrt(sum(samples.map((sample) => (sample - mean) ** 2))) / samples.length;
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(4 * standardError + 1e-9);
}

describe("two active bidders, an inactive one and an irrelevant one", () => {
  let flat = [];
  let proportional = [];
  beforeAll(async () => {
    [flat, proportional] = await Promise.all([runAll({ charge: "flat" }), runAll({})]);
  });
  const offeredTo = (name) => flat.filter(({ branch }) => branch.bidder === name);

  test("the branches come with the paper's chances", () => {
    expectMeanNear(
      flat.map(({ branch }) => Number(branch.kind === "vcg")),
      3 / 4,
    );
    for (const { name } of scenario.bidders)
      expectMeanNear(
        flat.map(({ branch }) => Number(branch.bidder === name)),
        1 / 16,
      );
  });

  test("in the VCG branch active bidders owe their prices, and the others get and owe nothing", () => {
    for (const { bidders } of offeredTo(undefined)) {
      expect(bidders.map(({ payment }) => payment)).toEqual([bidders[0].price, bidders[1].price, 0, 0]);
      expect([bidders[2].bundle, bidders[3].bundle]).toEqual([[], []]);
    }
  });

  test("an active bidder gets the grand bundle for W/N²", () => {
    for (const { bidders, revenue, welfare } of offeredTo("b0")) {
      expect(bidders.map(({ bundle }) => bundle)).toEqual([["i0", "i1"], [], [], []]);
      expect(revenue).toBeCloseTo(1093.75 / 16, 6);
      expect(welfare).toBe(1600);
    }
  });

  test("an inactive bidder gets the grand bundle half the time, free", () => {
    const offers = [...offeredTo("b2"), ...offeredTo("b3")];
    expectMeanNear(
      offers.map(({ branch }) => Number(branch.awarded)),
      1 / 2,
    );
    for (const { branch, bidders, revenue, unsold } of offers) {
      const { bundle, value, grandBundleValue } = bidders.find(({ name }) => name === branch.bidder);
      expect(value).toBe(branch.awarded ? grandBundleValue : 0);
      expect(bundle.length + unsold.length).toBe(2);
      for (const { reason } of unsold) expect(reason).toBe(branch.awarded ? "surplus" : "grand-bundle");
      expect(revenue).toBe(0);
    }
  });

  test("both charges average to the stated expected payment, and welfare to the stated expected welfare", () => {
    const stated = flat[0].bidders[0].expectedPayment;
    expect(stated).toBeCloseTo((3 / 4) * 377.722659 + 1093.75 / 256, 4);
    for (const results of [flat, proportional]) {
      expectMeanNear(
        results.map(({ bidders }) => bidders[0].payment),
        stated,
      );
      expectMeanNear(
        results.map(({ welfare }) => welfare),
        results[0].expectedWelfare,
      );
    }
  });

  test("only the flat charge can exceed what was won", () => {
    const overcharges = ({ bidders }) => bidders.some(({ payment, value }) => payment > value);
    expect([flat.some(overcharges), proportional.some(overcharges)]).toEqual([true, false]);
  });
});

test("a larger scale makes the grand bundle rarer, and a smaller one than n is refused", async () => {
  const { branch, expectedWelfare, rangeValue } = await runScenario({ wrapperScale: 1000 }, scenario);
  expect(branch).toEqual({ kind: "vcg", chance: 1 - 4e-6 });
  expect(expectedWelfare / rangeValue).toBeCloseTo(1, 4);
  await expect(runScenario({ wrapperScale: 3 }, scenario)).rejects.toThrow(/number of bidders \(4\)/);
});

test("midr-vcg has the same lottery and prices, and no wrapper", async () => {
  const [wrapped, plain] = await Promise.all(
    [{}, { mechanism: "midr-vcg", charge: "flat" }].map((each) => runScenario(each, scenario)),
  );
  expect(plain.bidders).toMatchObject(
    wrapped.bidders.map(({ probabilities, price }) => ({ probabilities, payment: price })),
  );
  expect(plain.expectedWelfare).toBe(plain.rangeValue);
  expect(plain.branch).toBeUndefined();
});
