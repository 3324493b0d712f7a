import { expect, test } from "vitest";
import { loadHighs } from "#linear-programs";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { InputError, indices, sum } from "#support";
import {
  additive,
  allBundles,
  bruteForceWelfare,
  finish,
  isWithinSupplies,
  itemsOf,
  loadCase,
  MATROID_KINDS,
  randomTable,
  runOn,
  runScenario,
  valuationsOf,
} from "../testing/auctions.js";
import { contestOf, optionsOf } from "./contest.js";
import { solveByRecursion } from "./recursion.js";
import { solveBySearch } from "./search.js";

test.each(["one-item", "tiny", "minnows", "small", "every-kind"])("reaches the best welfare on %s", async (name) => {
  const { scenario, expected } = loadCase(name);
  const result = await runScenario("exact-vcg", scenario);
  expect(result).toMatchObject({ certified: true, welfare: expected.bestWelfare });
  for (const [bidder, without] of (expected.bestWelfareWithout ?? []).entries()) {
    const { payment, value } = result.bidders[bidder];
    expect(payment).toBe(without - (result.welfare - value));
  }
});

test("sells a pair to a bidder who values neither item alone", async () => {
  const pair = (bundle) => (bundle.length === 2 ? 10 : 0);
  const result = await runOn("exact-vcg", itemsOf([1, 1]), [additive(4, 0), pair, additive(0, 3)]);
  expect(result).toMatchObject({ certified: true, violations: [], revenue: 7 });
  expect(result.bidders[1]).toMatchObject({ bundle: ["i0", "i1"], price: 7, welfareWithout: 7, maxGain: 0 });
});

test("equals brute force on arbitrary tables with supplies", async () => {
  for (const seed of indices(20)) {
    const supplies = [1, 1 + (seed % 2), 1 + (seed % 4)];
    const valuations = indices(4).map((bidder) => randomTable(`${seed}/${bidder}`, supplies.length));
    const result = await runOn("exact-vcg", itemsOf(supplies), valuations);
    expect(result.welfare).toBeCloseTo(bruteForceWelfare(supplies, valuations), 9);
    expect(isWithinSupplies(result, itemsOf(supplies))).toBe(true);
    for (const [bidder, { welfareWithout }] of result.bidders.entries()) {
      expect(welfareWithout).toBeCloseTo(bruteForceWelfare(supplies, valuations.toSpliced(bidder, 1)), 9);
    }
  }
});

test("the search and the recursion find the same welfare and prices", async () => {
  const highs = await loadHighs();
  const batcher = {
    *waitFor() {
      yield;
      return highs;
    },
  };
  const utilities = ({ choices, prices }) => choices.map(({ value }, bidder) => value - prices[bidder]);
  for (const seed of indices(30)) {
    const tables = indices(5).map((bidder) => {
      const value = randomTable(`${seed}/${bidder}`, 5);
      const values = Float64Array.from(allBundles(5), (bundle) => value(bundle) * bundle.length);
      return seed % 2 === 0 ? values : values.map((exact) => Math.round(exact / 30));
    });
    const contest = contestOf(tables.map(optionsOf), itemsOf([1, 2, 3, 2, 1]));
    const expected = utilities(finish(solveByRecursion(contest)));
    expect(utilities(finish(solveBySearch(contest, batcher)))).toEqual(
      expected.map((utility) => expect.closeTo(utility, 9)),
    );
  }
});

test.each([1, 3])("takes 14 items with a supply of %i", async (supply) => {
  const scenario = generateScenario({ bidders: 6, items: 14, seed: "14", kinds: MATROID_KINDS, interest: 14, supply });
  const exact = await runScenario("exact-vcg", scenario);
  const substitutes = await runScenario("substitutes-vcg", scenario);
  const figures = ({ welfare, bidders }) => [welfare, ...bidders.map(({ welfareWithout }) => welfareWithout)];
  expect(figures(exact)).toEqual(figures(substitutes));
});

test.each([
  ["alike", () => 1],
  ["at irrational weights", (item) => Math.sqrt(2 + item)],
])("sells every seat to fifteen identical bidders who value twelve courses %s", async (_, weight) => {
  const weights = indices(12).map(weight);
  const bestThree = (bundle) => additive(...weights)(bundle.slice(-3));
  const result = await runOn("exact-vcg", itemsOf(weights.map(() => 3)), new Array(15).fill(bestThree));
  expect(result.welfare).toBeCloseTo(3 * sum(weights), 9);
  // Any fourteen still have room for all 36 seats, so a winner's price is all its value.
  for (const { payment, value } of result.bidders) expect(payment).toBeCloseTo(value, 9);
});

test("shares out tied supplies among bidders who are no gross substitutes", async () => {
  const random = new Random("4");
  const valuations = indices(16).map(() => {
    const needs = indices(8).map(() => random.shuffle(indices(12)).slice(0, 2));
    return (bundle) => needs.filter((either) => either.some((item) => bundle.includes(item))).length;
  });
  const items = itemsOf(indices(12).map(() => 3));
  const [exact, searched] = await Promise.all(
    ["exact-vcg", "submodular-vcg"].map((name) => runOn(name, items, valuations)),
  );
  expect(isWithinSupplies(exact, items)).toBe(true);
  expect(searched.certified).toBe(true);
  const figures = ({ welfare, bidders }) => [welfare, ...bidders.map(({ welfareWithout }) => welfareWithout)];
  expect(figures(exact)).toEqual(figures(searched));
});

test("refuses too many items before it asks anything", async () => {
  const refusal = runOn("exact-vcg", itemsOf(new Array(19).fill(1)), [() => expect.unreachable()]);
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(/19 items.*at most 18 items.*submodular-vcg.*For complements/);
});

test("charges the prices of brute force on markets of bids on bundles", async () => {
  for (const seed of indices(18)) {
    const random = new Random("xor", seed);
    const items = itemsOf(indices(5).map(() => (seed % 3 === 0 ? 1 + random.below(2) : 1)));
    const bid = () => ({
      items: random.shuffle(items.map(({ name }) => name)).slice(0, 1 + random.below(3)),
      value: seed % 2 === 0 ? 1 + random.below(5) : 100 * random.uniform(),
    });
    const bidders = indices(4).map(() => ({ valuation: { kind: "xor", bids: indices(3).map(bid) } }));
    const values = valuationsOf({ items, bidders }).map((valuation) => (bundle) => valuation.value(bundle));
    const supplies = items.map(({ supply }) => supply);
    const result = await runScenario("exact-vcg", { items, bidders });
    const best = bruteForceWelfare(supplies, values);
    expect(result.welfare).toBeCloseTo(best, 9);
    for (const [bidder, { payment, value }] of result.bidders.entries()) {
      expect(payment).toBeCloseTo(bruteForceWelfare(supplies, values.toSpliced(bidder, 1)) - (best - value), 9);
    }
  }
});

test("tells the 17th and 18th contested items from the first", async () => {
  const items = itemsOf(new Array(18).fill(1));
  const bidding = (...bids) => ({ valuation: { kind: "xor", bids } });
  const everything = bidding({ items: items.map(({ name }) => name), value: 10 });
  const pair = bidding({ items: ["i16", "i17"], value: 8 });
  const rest = bidding({ items: items.slice(0, 16).map(({ name }) => name), value: 7 });
  const bidders = [pair, everything, rest];
  const result = await runScenario("exact-vcg", { items, bidders });
  expect(result.welfare).toBe(15);
  expect(result.bidders.map(({ payment }) => payment)).toEqual([3, 0, 2]);
});
