import { expect, test } from "vitest";
import { answerQuery } from "#bundles";
import { indices } from "#support";
import { compileValuation } from "#valuations";
import { MECHANISM_NAMES, sellsByLottery } from "./core/settings.js";
import { runMechanism } from "./run-mechanism.js";

const SELLERS = MECHANISM_NAMES.filter((name) => name !== "public-projects");
const WITHOUT_LOTTERY = SELLERS.filter((name) => !sellsByLottery(name) && name !== "mlca");

/** Students who each take one seat, with their values by course. */
function run(mechanism, supplies, students, seed, onEvent) {
  const items = Object.entries(supplies).map(([name, supply]) => ({ name, supply }));
  const oracles = students.map((weights, at) => {
    const valuation = compileValuation({ kind: "unit-demand", weights }, Object.keys(supplies));
    return { name: `s${at}`, ask: async (query) => answerQuery(valuation, query) };
  });
  return runMechanism({ items, oracles, settings: { mechanism }, seed: `${seed}`, onEvent });
}

test.each(SELLERS)("%s gives each of four tied students one of two seats equally often", async (mechanism) => {
  const wins = [0, 0, 0, 0];
  for (const seed of indices(200)) {
    const { bidders } = await run(mechanism, { art: 2 }, Array(4).fill({ art: 6 }), seed);
    for (const [at, { bundle }] of bidders.entries()) wins[at] += bundle.length;
  }
  // A lottery leaves some seats empty. The bound is 3.5 standard deviations.
  const mean = sellsByLottery(mechanism) ? wins.reduce((a, b) => a + b) / 4 : 100;
  expect(mean).toBeGreaterThan(50);
  for (const count of wins) expect(Math.abs(count - mean)).toBeLessThan(25);
});

// mlca does not ask about each item alone.
test.each(WITHOUT_LOTTERY)("%s names those between whom a tie decided, and nobody else", async (mechanism) => {
  const tiedIn = async (...students) => (await run(mechanism, { art: 1, law: 1 }, students, "t")).tied;
  expect(await tiedIn({ art: 6 }, { law: 2 }, { art: 6 })).toEqual(["s0", "s2"]);
  expect(await tiedIn({ art: 5, law: 3 }, { art: 5, law: 3 }, { law: 1 })).toEqual(["s0", "s1"]);
  expect(await tiedIn({ art: 6 }, { art: 5.999999 })).toBeUndefined();
  expect(await tiedIn({ art: 4, law: 4 }, { art: 4, law: 4 })).toBeUndefined();
});

test("a winner is tied where the others would do as well without it", async () => {
  const students = [{ art: 2 }, { art: 5, law: 3 }];
  const results = await Promise.all(indices(8).map((seed) => run("exact-vcg", { art: 1, law: 1 }, students, seed)));
  const wins = results.filter(({ bidders }) => bidders[0].bundle.length > 0);
  expect(wins.length).toBeGreaterThan(0);
  for (const { tied } of wins) expect(tied).toEqual(["s0"]);
});

test("results and events name the bidders in the given order, whatever order was drawn", async () => {
  for (const seed of indices(6)) {
    const prices = [];
    const onEvent = ({ type, bidder, price }) => {
      if (type === "priced") prices[bidder] = price;
    };
    const students = [{ art: 9 }, { art: 4, law: 2 }, { law: 7 }];
    const { bidders } = await run("substitutes-vcg", { art: 1, law: 1 }, students, seed, onEvent);
    expect(bidders.map(({ name, bundle }) => `${name} ${bundle}`)).toEqual(["s0 art", "s1 ", "s2 law"]);
    expect(prices).toEqual([4, 0, 2]);
  }
});
