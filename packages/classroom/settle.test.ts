import { expect, test } from "vitest";
import { resolveSettings } from "#mechanism";
import { Random } from "#random";
import { indices, sum } from "#support";
import { compileValuation } from "#valuations";
import { dealGroup, marketOf, STORY_MARKETS } from "./markets.js";
import { settle } from "./settle.js";
import { tableOf, withinCap } from "./table.js";

const items = ["a", "b"].map((name) => ({ name, supply: 1 }));
const valuationOf = (kind, a, b) => ({ kind, weights: { a, b } });
const auctionOf = (mechanism, seats, offer = { items }) => ({
  id: "id",
  settings: resolveSettings({ mechanism }),
  market: { offer },
  groupSize: seats.length,
  seats,
});

test("a first-price auction, worked by hand", async () => {
  const seats = [
    { name: "shades", valuation: valuationOf("additive", 100, 30), report: [0, 70, 10, 80] },
    { name: "inflates", valuation: valuationOf("additive", 20, 40), report: [0, 20, 55, 75] },
    { name: "slept", valuation: valuationOf("additive", 60, 50) },
  ];
  expect(await settle(auctionOf("greedy-first-price", seats), { seed: "s" })).toMatchObject({
    bestWelfare: 150,
    seats: [
      { bundle: ["a"], value: 100, payment: 70, earnings: 30, expectedEarnings: 30, expectedIfTruthful: 0, gain: 30 },
      { bundle: ["b"], value: 40, payment: 55, earnings: -15, expectedIfTruthful: 0, gain: -15, robot: false },
      { name: "Robot 1", robot: true, bundle: [], truthful: true, reportedValues: [60, 50] },
    ],
  });
});

test("the truth is scored against the others' reports, not against their values", async () => {
  const seats = [
    { name: "ada", valuation: valuationOf("additive", 100, 0), report: [0, 10, 0, 10] },
    { name: "bo", valuation: valuationOf("additive", 90, 0), report: [0, 30, 0, 30] },
  ];
  const [ada, bo] = (await settle(auctionOf("exact-vcg", seats), { seed: "s" })).seats;
  expect([ada.expectedEarnings, ada.expectedIfTruthful, bo.expectedEarnings, bo.expectedIfTruthful]).toEqual([
    0, 70, 80, 80,
  ]);
});

test("a liar's expectation and chances are those of what is awarded, once surplus is withheld", async () => {
  // By its report b is the better, so a, which it truly wants, is withheld whenever it draws both.
  const seats = [
    { name: "liar", valuation: valuationOf("unit-demand", 100, 0), report: [0, 80, 90, 90] },
    { valuation: valuationOf("additive", 20, 20) },
    { valuation: valuationOf("additive", 15, 15) },
  ];
  const draws = [];
  for (const seed of indices(300))
    draws.push((await settle(auctionOf("wrapped-midr", seats), { seed: `${seed}` })).seats[0]);
  const [{ chances, grandBundleChance, expectedValue, expectedEarnings }] = draws;
  const [a, b] = chances.map(({ chance }) => chance);
  expect(grandBundleChance).toBeCloseTo(1 / 9, 12);
  expect(expectedValue).toBeCloseTo(100 * a * (1 - b / (2 / 3)), 9);
  expect(100 * (a + grandBundleChance) - expectedValue).toBeGreaterThan(25);
  const meanOf = (read) => sum(draws.map(read)) / draws.length;
  expect(Math.abs(meanOf(({ earnings }) => earnings) - expectedEarnings)).toBeLessThan(6);
  expect(Math.abs(meanOf(({ bundle }) => Number(bundle.includes("b"))) - b - grandBundleChance)).toBeLessThan(0.08);
});

test.each(STORY_MARKETS.map((market) => [market.offer.title, market]))(
  "in %s, no report within the cap gains under our mechanism",
  async (_, market) => {
    const { offer } = market;
    const names = offer.items.map(({ name }) => name);
    const random = new Random("lies");
    for (const size of [2, 3, 4, 5, 6, 8]) {
      const seats = dealGroup(market, size, random).map((valuation, seat) => {
        const weights = Object.fromEntries(names.map((name) => [name, random.below(offer.cap)]));
        return {
          name: `${seat}`,
          valuation,
          report: tableOf(compileValuation({ ...valuation, weights }, names), names.length),
        };
      });
      for (const seat of (await settle(auctionOf("wrapped-midr", seats, offer), { seed: "s" })).seats) {
        expect(seat.gain).toBeLessThanOrEqual(0);
        expect(seat.expectedEarnings).toBeLessThan(seat.expectedIfTruthful + 1e-4);
      }
    }
  },
);

test("a bid of a billion is scaled to the cap, and a report within it is left alone", () => {
  expect(withinCap([7, 1e9, 5e8, 1.5e9], 200)).toEqual([0, 200, 100, 300]);
  expect(withinCap([0, 200, 0.1, 200.1], 200)).toEqual([0, 200, 0.1, 200.1]);
});

test("a scenario's cap is round and leaves room to lie, and each group shares out its valuations", () => {
  const bidders = [120, 7, 33].map((a) => ({ name: `${a}`, valuation: valuationOf("additive", a, 1) }));
  const market = marketOf({ items, bidders }, "mine");
  expect(market.offer.cap).toBe(500);
  expect(new Set(dealGroup(market, 3, new Random("s"))).size).toBe(3);
  expect(dealGroup(market, 5, new Random("s"))).toHaveLength(5);
  expect(marketOf({ items, bidders: [] }, "mine").source).toEqual({ capacity: 2 });
});

test("a random mechanism of the lecturer's own is scored over many draws", async () => {
  const own = {
    name: "coin",
    async decide({ ask, random }) {
      const [value] = await ask(0, [["a"]]);
      return [random() < 0.5 ? { bundle: ["a"], payment: value } : { bundle: [], payment: 0 }];
    },
  };
  const seats = [{ name: "shades", valuation: valuationOf("additive", 100, 0), report: [0, 60, 0, 60] }];
  const [{ earnings, gain, expectedIfTruthful }] = (await settle(auctionOf(own, seats), { seed: "s", own })).seats;
  expect([0, 40]).toContain(earnings);
  expect([expectedIfTruthful, Math.abs(gain - 20) < 8]).toEqual([0, true]);
});

test("robots shade where the terms say so, and a seat learns how its price arose", async () => {
  const seats = [
    { name: "ada", valuation: valuationOf("additive", 100, 0), report: [0, 100, 0, 100] },
    { valuation: valuationOf("additive", 60, 20) },
  ];
  const shares = new Set();
  for (const seed of indices(30)) {
    const auction = { ...auctionOf("greedy-first-price", seats), robotsShade: true };
    shares.add(Math.round((100 * (await settle(auction, { seed: `${seed}` })).seats[1].reportedValues[0]) / 60));
  }
  expect([...shares].sort()).toEqual([70, 75, 80, 85, 90]);
  const [ada] = (await settle(auctionOf("exact-vcg", seats), { seed: "s" })).seats;
  expect(ada).toMatchObject({ welfareWithout: 80, price: 60, payment: 60 });
});
