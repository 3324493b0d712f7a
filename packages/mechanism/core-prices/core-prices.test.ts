import { describe, expect, test } from "vitest";
import { solveSmall } from "#linear-programs";
import { Random } from "#random";
import { indices, sum } from "#support";
import { resolveEach, resolveSettings } from "../core/settings.js";
import { allBundles, bruteForceWelfare, itemsOf, runOn } from "../testing/auctions.js";

const MARKETS = Number(process.env.CANDOR_MARKETS ?? 16);

const bestOf = (bids) => (bundle) =>
  Math.max(0, ...bids.filter(([items]) => items.every((item) => bundle.includes(item))).map(([, value]) => value));

/** From "A 20 or BC 30; B 20", where each letter is an item. */
const biddersOf = (text) =>
  text.split("; ").map((bidder) => {
    const bids = bidder.split(" or ").map((bid) => bid.split(" "));
    return bestOf(bids.map(([letters, value]) => [[...letters].map((letter) => "ABCD".indexOf(letter)), +value]));
  });

function randomMarket(seed) {
  const random = new Random("core", seed);
  const supplies = indices(4).map(() => (random.below(5) === 0 ? 2 : 1));
  const bid = () => {
    const items = random.shuffle(indices(4)).slice(0, 1 + Math.floor(4 * random.uniform() ** 2));
    // Whole numbers make ties.
    return [items, items.length * (seed % 2 ? 1 + random.below(6) : 10 * random.uniform())];
  };
  return { supplies, valuations: indices(5).map(() => bestOf(indices(1 + random.below(2)).map(bid))) };
}

/** The least of Σ cost · payment over the core, with every group listed, by another solver than the mechanism's. */
function leastOverCore(groups, bidders, costs, revenue = Infinity) {
  const constraints = Object.fromEntries([
    ...groups.map(({ need }, at) => [`group${at}`, { min: need - 1e-9 }]),
    ...bidders.map(({ value }, at) => [`bid${at}`, { max: value }]),
    ["revenue", { max: Math.min(1e6, revenue) }],
  ]);
  const columnOf = (bidder) => ({
    ...Object.fromEntries(groups.map(({ members }, at) => [`group${at}`, members.includes(bidder) ? 0 : 1])),
    ...{ [`bid${bidder}`]: 1, revenue: 1, cost: costs[bidder] },
  });
  const variables = Object.fromEntries(bidders.map((_, bidder) => [`p${bidder}`, columnOf(bidder)]));
  const solution = solveSmall({ optimize: "cost", opType: "min", constraints, variables });
  expect(solution.feasible).toBe(true);
  return solution.result;
}

describe.each(["exact-vcg", "mlca"])("core prices under %s", (mechanism) => {
  const run = (supplies, valuations) => runOn({ mechanism, pricing: "core" }, itemsOf(supplies), valuations);
  const near = (figures) => figures.map((figure) => expect.closeTo(figure, 9));

  test.each([
    ["A 80; B 60", "AB 100", [40, 20], [60, 40]],
    ["AB 20; C 20; D 20", "ABC 28; ABD 26; AB 10; C 10; D 10", [10, 10, 10], [16, 12, 10]],
    ["A 20 or BC 30; B 20 or AD 25; CD 20", "A 5; B 5", [5, 5, 15], [5, 5, 15]],
    ["A 28; B 20", "AB 32; A 14; B 12", [14, 12], [17, 15]],
  ])("%s against %s", async (winning, losing, vcg, core) => {
    const result = await run([1, 1, 1, 1], biddersOf(`${winning}; ${losing}`));
    const losers = losing.split("; ").map(() => 0);
    expect(result.bidders.map(({ price }) => price)).toEqual([...vcg, ...losers]);
    expect(result.bidders.map(({ payment }) => payment)).toEqual(near([...core, ...losers]));
    expect(result.certified).toBe(true);
    expect(result.bidders.filter((bidder) => "maxGain" in bidder)).toEqual([]);
  });

  test("hold for a small contest beside a huge one", async () => {
    const { bidders } = await run([1, 1, 1, 1], biddersOf("A 80; B 60; AB 100; C 8e11; D 6e11; CD 1e12"));
    const payments = [60, 40, 0, 6e11, 4e11, 0].map((payment) => expect.closeTo(payment, 2));
    expect(bidders.map(({ payment }) => payment)).toEqual(payments);
  });

  test("are those from listing every group, on random markets", async () => {
    let raised = 0;
    for (const seed of indices(MARKETS)) {
      const { supplies, valuations } = randomMarket(seed);
      const { bidders, revenue, certified } = await run(supplies, valuations);
      expect(certified, `seed ${seed}`).toBe(true);
      const groups = allBundles(bidders.length).map((members) => {
        const best = bruteForceWelfare(
          supplies,
          members.map((bidder) => valuations[bidder]),
        );
        return { members, need: best - sum(members.map((bidder) => bidders[bidder].value)) };
      });
      for (const { members, need } of groups) {
        const paid = sum(bidders.map(({ payment }, bidder) => (members.includes(bidder) ? 0 : payment)));
        expect(paid, `seed ${seed}`).toBeGreaterThan(need - 1e-7);
      }
      for (const { payment, value } of bidders) expect(payment).toBeLessThanOrEqual(value);
      expect(revenue, `seed ${seed}`).toBeCloseTo(
        leastOverCore(
          groups,
          bidders,
          bidders.map(() => 1),
        ),
        5,
      );
      // A point of a convex set is the nearest to VCG if no other lies farther along the way back to VCG.
      const raises = bidders.map(({ payment, price }) => payment - price);
      const own = sum(bidders.map(({ payment }, bidder) => payment * raises[bidder]));
      expect(own, `seed ${seed}`).toBeCloseTo(leastOverCore(groups, bidders, raises, revenue + 1e-8), 4);
      if (sum(raises) > 0) raised++;
    }
    expect(raised).toBeGreaterThan(MARKETS / 8);
  });
});

test("only core pricing enters the settings, and only those of the mechanisms that have it", () => {
  expect(resolveSettings({ mechanism: "exact-vcg", pricing: "vcg" })).toEqual(
    resolveSettings({ mechanism: "exact-vcg" }),
  );
  expect(() => resolveSettings({ pricing: "core" })).toThrow("goes with --mechanism exact-vcg or mlca");
  expect(() => resolveEach(["midr-vcg"], { pricing: "core" })).toThrow("not with midr-vcg");
  const both = resolveEach(["midr-vcg", "mlca"], { pricing: "core" });
  expect(both.map(({ pricing }) => pricing)).toEqual([undefined, "core"]);
});

test("are found among many winners, where the quadratic solver needs a second scale", async () => {
  const random = new Random("many", 3);
  const valuations = indices(60).map(() => {
    const items = random.shuffle(indices(8)).slice(0, 1 + random.below(3));
    return bestOf([[items, items.length * (1 + random.uniform())]]);
  });
  const result = await runOn({ mechanism: "exact-vcg", pricing: "core" }, itemsOf(indices(8).map(() => 6)), valuations);
  expect(result.certified).toBe(true);
  expect(result.revenue).toBeGreaterThan(sum(result.bidders.map(({ price }) => price)));
});
