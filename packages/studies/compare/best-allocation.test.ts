import { expect, test } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { integerProgramVcg } from "../../../bench/integer-program-vcg.js";
import { loadCase, runScenario, valuationsOf } from "../../mechanism/testing/auctions.js";
import { bestWelfare } from "./best-allocation.js";

test.each(["one-item", "tiny", "minnows", "small", "every-kind", "medium", "large"])("solves %s", async (name) => {
  const { scenario, expected } = loadCase(name);
  expect(await bestWelfare(scenario)).toEqual({
    welfare: expected.bestWelfare,
    exact: true,
    found: expected.bestWelfare,
  });
});

test.each(["small", "medium"])("prices %s", async (name) => {
  const { scenario, expected } = loadCase(name);
  const { best, bidders, finishedSolves } = await integerProgramVcg(scenario);
  expect(finishedSolves).toBe(bidders.length + 1);
  expect(bidders.map(({ value, payment }) => best.welfare - value + payment)).toEqual(expected.bestWelfareWithout);
});

test.each(VALUATION_KINDS)("agrees with exact-vcg on %s bidders among others", async (kind) => {
  for (const seed of indices(4)) {
    const kinds = [kind, kind, "sum", "coverage"];
    const scenario = generateScenario({ bidders: 2 + seed, items: 8, seed: `${seed}`, kinds, supply: 1 + (seed >> 1) });
    const exact = await runScenario("exact-vcg", scenario);
    const { best, bidders } = await integerProgramVcg(scenario);
    const utility = ({ value, payment }) => value - payment;
    expect(best.welfare).toBe(exact.welfare);
    expect(bidders.map(utility)).toEqual(exact.bidders.map(utility));
  }
});

test.each(indices(8))("agrees with exact-vcg on bundle bids, and without time bounds them (%i)", async (seed) => {
  const random = new Random("bundle bids", seed);
  const { items, bidders: others } = generateScenario({ bidders: seed % 2, items: 7, seed: `${seed}` });
  const names = items.map(({ name }) => name);
  const bid = () => ({ items: random.shuffle([...names]).slice(0, 2 + random.below(3)), value: random.below(200) });
  const xors = indices(4).map((n) => ({ name: `x${n}`, valuation: { kind: "xor", bids: indices(3).map(bid) } }));
  const scenario = { items, bidders: [...others, ...xors] };
  const exact = await runScenario("exact-vcg", scenario);
  const { best, bidders } = await integerProgramVcg(scenario);
  const utility = ({ value, payment }) => value - payment;
  expect([best.welfare, bidders.map(utility)]).toEqual([exact.welfare, exact.bidders.map(utility)]);
  expect((await bestWelfare(scenario, { seconds: 0 })).welfare).toBeGreaterThanOrEqual(exact.welfare);
});

test("agrees with substitutes-vcg where the matroids need cuts", async () => {
  const scenario = generateScenario({ bidders: 4, items: 50, seed: "cuts", kinds: ["graphic", "linear"] });
  expect((await bestWelfare(scenario)).welfare).toBe((await runScenario("substitutes-vcg", scenario)).welfare);
});

test("finds the best pair of public projects", async () => {
  const { scenario } = loadCase("every-kind");
  const pairs = indices(10).flatMap((second) => indices(second).map((first) => [first, second]));
  const valuations = valuationsOf(scenario);
  const best = Math.max(...pairs.map((pair) => sum(valuations.map((valuation) => valuation.value(pair)))));
  expect(await bestWelfare(scenario, { choose: 2 })).toMatchObject({ welfare: best, exact: true });
});

test("sees a value twelve orders of magnitude below another", async () => {
  const bidder = (name, weights) => ({ name, valuation: { kind: "unit-demand", weights } });
  const items = ["a", "__proto__"].map((name) => ({ name, supply: 1 }));
  const small = (value) => JSON.parse(`{"__proto__": ${value}}`);
  const bidders = [bidder("whale", { a: 1e12 }), bidder("low", small(1)), bidder("high", small(2))];
  const result = await integerProgramVcg({ items, bidders });
  expect(result.best.welfare).toBe(1e12 + 2);
  expect(result.bidders[2]).toEqual({ bundle: [1], value: 2, payment: 1 });
});

test("without time, states an upper bound and no payments", async () => {
  const { scenario, expected } = loadCase("medium");
  const { best, bidders, finishedSolves } = await integerProgramVcg(scenario, { seconds: 0 });
  expect({ exact: best.exact, finishedSolves }).toEqual({ exact: false, finishedSolves: 0 });
  expect(best.welfare).toBeGreaterThanOrEqual(expected.bestWelfare);
  expect(best.welfare).toBeLessThan(2 * expected.bestWelfare);
  expect(bidders.filter(({ payment }) => payment !== undefined)).toEqual([]);
});
