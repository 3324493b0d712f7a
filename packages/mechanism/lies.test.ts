// Markets on which a promise about lying has been seen to fail.
import { describe, expect, test } from "vitest";
import { indices, sum } from "#support";
import { explainFlatPayers, explainLying, explainShutOut } from "./explain.js";
import { additive, itemsOf, runOn, unitDemand } from "./testing/auctions.js";

const units = (count) => itemsOf(indices(count).map(() => 1));
const bestOf = (count, weights) => (bundle) =>
  sum(
    bundle
      .map((item) => weights[item])
      .sort((a, b) => b - a)
      .slice(0, count),
  );
const accused = ({ violations }) => [...new Set(violations.map(({ bidder }) => bidder))];

describe("substitutes-vcg", () => {
  test("a report outside the class does not lower the price that its warm start leads to", async () => {
    const rivals = [bestOf(1, [13, 0, 16, 20, 15, 7]), bestOf(2, [0, 1, 0, 19, 18, 10])];
    const table = [
      0, 31, 27, 6, 36, 49, 41, 34, 17, 57, 11, 11, 41, 15, 39, 19, 7, 28, 51, 36, 38, 58, 51, 49, 19, 36, 3, 17, 43,
      16, 5, 42, 22, 58, 57, 17, 8, 36, 38, 27, 57, 16, 44, 27, 49, 43, 44, 30, 26, 18, 51, 50, 48, 2, 19, 59, 12, 51,
      29, 2, 23, 24, 14, 29,
    ];
    const lie = (bundle) => table[sum(bundle.map((item) => 2 ** item))];
    const result = await runOn("substitutes-vcg", units(6), [...rivals, lie]);
    expect(result.bidders[2]).toMatchObject({ welfareWithout: 53, payment: 17 });
    expect(accused(result)).toEqual(["b2"]);
  });

  test.each([
    [1e15, 1],
    [1e12, 0.001],
    [1e23, 0.01],
  ])("weights of %d beside rivals in units of %d move no price, and get nobody accused", async (huge, unit) => {
    const scaled = (weights) => weights.map((weight) => weight * unit);
    const rivals = [bestOf(1, scaled([0, 5, 17, 15, 17, 12])), bestOf(2, scaled([11, 20, 0, 0, 2, 9]))];
    const giant = bestOf(2, [huge, huge, 0, huge, 0, 7 * unit]);
    const result = await runOn("substitutes-vcg", units(6), rivals.toSpliced(1, 0, giant));
    expect(result.bidders[1].welfareWithout / unit).toBeCloseTo(48, 9);
    expect(result.violations).toEqual([]);
  });
});

describe("a wrong formula", () => {
  // The rival needs two things. Each of items 0 and 1 gives one, and each other item both.
  const needy = (bundle) => (bundle.some((item) => item > 1) ? 6 : 3 * bundle.length);
  // Any two of items 0 to 2 add up, and so look like its best two. But those two are worth no more than one.
  const circuit = (bundle) =>
    bestOf(2, [3, 3, ...indices(12).map(() => 3)])(bundle) - (bundle.join() === "0,1" ? 3 : 0);
  const items = itemsOf([2, ...indices(13).map(() => 1)]);
  const third = additive(0, 0.7, ...indices(12).map(() => 11));

  test.each([
    ["unit demand", needy, 0],
    ["unit demand, among many bidders", needy, 300],
    ["the best two", circuit, 0],
    ["the best two, among many bidders", circuit, 300],
  ])("that looks like %s sets no price", async (_, rival, crowd) => {
    const idle = indices(crowd).map(() => () => 0);
    const run = (settings, seed) =>
      runOn(settings, items, [additive(50, 11, ...indices(12).map(() => 0)), rival, third, ...idle], { seed });
    const [reference] = (await run({ solver: "sampled", epsilon: 0.002 }, "reference")).bidders;
    for (const seed of indices(6).map(String)) {
      const [{ price, maxGain }] = (await run({}, seed)).bidders;
      expect(Math.abs(price - reference.price)).toBeLessThan(maxGain + reference.maxGain);
    }
  });

  test("is found in a small market although it holds on all but 1 draw in 200, and the result says what could be missed", async () => {
    const rare = (bundle) =>
      bestOf(
        3,
        indices(14).map(() => 3),
      )(bundle) - (bundle.join() === "0,1,2" ? 3 : 0);
    const strong = additive(...indices(14).map((item) => (item < 3 ? 5 : 5.5)));
    for (const seed of indices(8).map(String))
      expect((await runOn({}, units(14), [rare, strong], { seed })).basis).toBe("sampled");
    const result = await runOn({}, units(14), [strong, strong]);
    expect(result).toMatchObject({ basis: "guessed", guessDraws: 4681 });
    expect(explainLying(result)).toMatch(/held on 4,681 draws of each run.* 1 draw in 1,560\.$/);
  });

  test("cannot be kept from its test by the bidder whose price it sets", async () => {
    const reports = [20, 30, 1e6].map((weight) => additive(weight, 8, ...indices(12).map(() => 0)));
    for (const report of reports) {
      for (const rival of [needy, circuit])
        expect((await runOn({}, items, [report, rival, third])).basis).toBe("sampled");
    }
  });
});

describe("a bill", () => {
  const [truth, ...rivals] = [unitDemand(10, 8, 0, 0), unitDemand(9, 7, 1, 0), unitDemand(8, 8, 1, 0)];
  const falseFor = (rare) => (bundle) => (bundle.join() === rare ? 1e24 : truth(bundle));

  /** What the first bidder pays on average in the lottery, as a share of its price. */
  async function paidInLottery(settings, valuations) {
    const results = await Promise.all(
      indices(300).map((seed) => runOn(settings, units(4), valuations, { seed: `${seed}` })),
    );
    const rows = results.filter(({ branch }) => branch?.kind !== "grand-bundle").map(({ bidders }) => bidders[0]);
    expect(rows[0].price).toBeGreaterThan(1);
    return sum(rows.map(({ payment }) => payment)) / sum(rows.map(({ price }) => price));
  }

  test.each([[{}], [{ wrapperScale: 1e9 }]])("does not move to a false grand bundle (%o)", async (settings) => {
    expect(await paidInLottery(settings, [falseFor("0,1,2,3"), ...rivals])).toBe(1);
  });

  test.each(["wrapped-midr", "midr-vcg"])("does not move to any other bundle under %s", async (mechanism) => {
    const lie = (bundle) => (bundle.length === 4 ? 1e24 : truth(bundle) + 0.01 * bundle.length);
    expect(await paidInLottery({ mechanism }, [lie, ...rivals])).toBe(1);
  });

  test("does not move to the grand bundle by a bid in the class, on an item that a rival is sure to win", async () => {
    const lie = (bundle) => truth(bundle) + (bundle.includes(3) ? 1e12 : 0);
    const paid = await paidInLottery({ wrapperScale: 1e5 }, [lie, ...rivals, additive(0, 0, 0, 1e14)]);
    expect(Math.abs(paid - 1)).toBeLessThan(0.15);
  });

  test("a false grand bundle makes no rival irrelevant", async () => {
    const result = await runOn({}, units(4), [falseFor("0,1,2,3"), ...rivals]);
    expect(result.bidders.map(({ active }) => active)).toEqual([true, true, true]);
    expect(explainShutOut(result)).toBeUndefined();
    expect(explainFlatPayers(result)).toMatch(/flat.*: b0\.$/);
  });

  test("a true giant that shuts the others out is named, with the way round it", async () => {
    const result = await runOn({}, units(4), [...rivals, additive(0, 0, 0, 1e9)]);
    expect(explainShutOut(result)).toMatch(/^b2 bid 1,000,000,000.* b0, b1 are .*--wrapper-scale.*midr-vcg/);
  });
});

describe("budget-additive bidders", () => {
  const budgeted = (count) => (bundle) => Math.min(5, additive(5, 1, 1, 1, 2, ...indices(count).map(() => 1))(bundle));

  test.each([[{}], [{ mechanism: "midr-vcg" }], [{ mechanism: "public-projects", choose: 2 }]])(
    "get no certificate from a table (%o)",
    async (settings) => {
      const result = await runOn(settings, units(8), [budgeted(8), additive(1, 1, 1, 1, 1, 1, 1, 1)]);
      expect(result).toMatchObject({ certified: false, violations: [{ bidder: "b0", kind: "not-concave" }] });
    },
  );

  test("beyond a table's reach, the bound states its assumption", async () => {
    const result = await runOn({}, units(14), [budgeted(14), budgeted(14)]);
    expect(explainLying(result)).toMatch(/^Judging by samples.*sums of matroid ranks, which cannot be tested in full/);
  });
});

describe("what a bidder's other values could hide", () => {
  test.each([
    [{}],
    [{ mechanism: "substitutes-vcg" }],
    [{ mechanism: "submodular-vcg" }],
    [{ mechanism: "public-projects", choose: 2 }],
  ])("a complement that is worth nothing alone is found (%o)", async (settings) => {
    const bids = (bundle) =>
      bundle.includes(1) || (bundle.includes(0) && bundle.includes(2)) ? 10 : +bundle.includes(0);
    const rival = (bundle) => (bundle.includes(1) ? 30 : 0);
    expect(accused(await runOn(settings, units(11), [bids, rival]))).toEqual(["b0"]);
  });

  test("cents beside 1e12 are still bid", async () => {
    const [giant, rival] = [additive(1e12, 0.04, 0.04), additive(0, 0.01, 0.01)];
    const { bidders } = await runOn("midr-vcg", itemsOf([3, 1, 1]), [giant, rival, rival]);
    expect(bidders[0].probabilities.i1).toBeGreaterThan(0.5);
  });
});

test("under exact-vcg, a huge bid on an uncontested item rounds no price away", async () => {
  const valuations = [additive(1e17, 16, 0), additive(0, 20, 3), additive(0, 0, 5)];
  const { bidders } = await runOn("exact-vcg", units(3), valuations);
  expect(bidders[0]).toMatchObject({ bundle: ["i0"], welfareWithout: 25 });
  expect(bidders.map(({ payment }) => payment)).toEqual([0, 16, 3]);
});
