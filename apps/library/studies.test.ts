import { expect, test } from "vitest";
import { audit, compare, generateScenario, InputError, runAuction, runExperiment, runTournament } from "../../index.js";

const additive = (name, lot) => ({ name, valuation: { kind: "additive", weights: { lot } } });
const oneLot = { items: ["lot"], bidders: [additive("ada", 10), additive("ben", 6)] };

const worth = (name, lot) => ({
  name,
  lot,
  value(bundle) {
    return this.lot * bundle.length;
  },
});
const asFunctions = { items: ["lot"], bidders: [worth("ada", 10), worth("ben", 6)] };

/** A coin picks the buyer, who pays `price` of what it says that the lot is worth. */
const coin = (price) => ({
  name: "coin",
  async decide({ bidders, ask, random }) {
    const buyer = Math.floor(random() * bidders.length);
    const [value] = await ask(buyer, [["lot"]]);
    const sale = value >= price(value) ? { bundle: ["lot"], payment: price(value) } : undefined;
    return bidders.map((_, bidder) => (bidder === buyer && sale) || { bundle: [], payment: 0 });
  },
});

test("runAuction takes a scenario, with its strategies, or its bidders among functions", async () => {
  const settings = { mechanism: "exact-vcg" };
  const shading = { ...oneLot, bidders: [oneLot.bidders[0], { ...oneLot.bidders[1], strategy: "shading" }] };
  expect((await runAuction(shading, { settings })).revenue).toBeCloseTo(4.8, 9);
  const bidders = [{ name: "cy", value: (bundle) => 8 * bundle.length }, ...oneLot.bidders];
  expect((await runAuction({ ...oneLot, bidders, settings })).bidders[1]).toMatchObject({ name: "ada", payment: 8 });
});

test("a random mechanism is compared by the mean of its draws", async () => {
  const { mechanisms } = await compare(oneLot, { mechanisms: ["exact-vcg", coin(() => 1)], seed: "s" });
  expect(mechanisms).toMatchObject([{ share: 1 }, { mechanism: "coin", draws: 64, expectedRevenue: 1 }]);
  expect(Math.abs(mechanisms[1].expectedWelfare - 8)).toBeLessThan(1);
});

test("the audit of a random mechanism has an interval, and accuses only where lying pays", async () => {
  const auditOf = async (price) =>
    (await audit(oneLot, { settings: { mechanism: coin(price) }, bidders: ["ada"], seed: "s" })).bidders[0];
  expect(await auditOf(() => 4)).toMatchObject({ profitable: false, exact: false, gain: 0 });
  const { low, high, profitable } = await auditOf((value) => value / 2);
  expect([profitable, low < 2.5, high > 2.5, high - low < 1]).toEqual([true, true, true, true]);
});

test("the audit lists the lies on which a mechanism fails", async () => {
  const decide = async ({ ask }) => {
    const [value] = await ask(0, [["lot"]]);
    return oneLot.bidders.map(() => ({ bundle: value === 5 ? ["lot"] : [], payment: 0 }));
  };
  const { bidders } = await audit(oneLot, { settings: { mechanism: { name: "odd", decide } }, seed: "s" });
  expect(bidders[0].refused[0]).toEqual({
    description: "reports 0.5 × every value",
    reason: expect.stringContaining("its supply is 1"),
  });
});

test("complements that are worth nothing alone count in audits and tournaments", async () => {
  const bidding = (name, items, value) => ({ name, valuation: { kind: "xor", bids: [{ items, value }] } });
  const scenario = { items: ["a", "b"], bidders: [bidding("pair", ["a", "b"], 10), bidding("single", ["a"], 4)] };
  const audited = await audit(scenario, { settings: { mechanism: "exact-vcg" }, workers: 1, seed: "s" });
  expect(audited).toMatchObject({ profitable: false, bidders: [{ utility: 6 }, { utility: 0 }] });
  const short = { mechanisms: ["exact-vcg"], strategies: ["shading"], repeats: 2, rounds: 1, workers: 1, seed: "s" };
  expect((await runTournament(scenario, short)).mechanisms).toMatchObject([{ welfare: 10, revenue: 4 }]);
});

test("a mechanism that is an object plays tournaments and experiments", async () => {
  const mechanisms = [coin((value) => value / 2)];
  const { standings } = await runTournament(oneLot, { mechanisms, strategies: ["shading"], seed: "s" });
  expect(standings[0]).toMatchObject({ mechanism: "coin", strategy: "shading", verdict: "pays" });
  const scenarios = [oneLot, { ...generateScenario({ bidders: 2, items: 2, seed: "s" }), name: "no lot" }];
  expect((await runExperiment({ scenarios, mechanisms, seed: "s" })).rows).toMatchObject([
    { market: "scenario 1", bestWelfare: 10, refusal: null },
    { market: "no lot", share: null, refusal: expect.stringContaining('"lot" is not an item on sale') },
  ]);
});

test("valuations that are functions, and a strategy that is an object, give what their descriptions give", async () => {
  const [seed, mechanisms] = ["s", ["greedy-first-price"]];
  const figures = ({ best, mechanisms }) => [best.welfare, mechanisms.map(({ seconds, ...rest }) => rest)];
  expect(figures(await compare(asFunctions, { seed }))).toEqual(figures(await compare(oneLot, { seed })));
  const audited = (market) => audit(market, { settings: { mechanism: mechanisms[0] }, seed, workers: 1 });
  expect(await audited(asFunctions)).toEqual(await audited(oneLot));

  const mine = { name: "mine", bid: (seat) => (bundle) => 0.8 * seat.value(bundle) };
  const { standings } = await runTournament(asFunctions, { mechanisms, strategies: ["shading", mine], seed });
  expect(standings.map(({ gain }) => gain)).toEqual([1, 1, 0]);
  const richer = {
    ...asFunctions,
    bidders: [{ name: "ada", value: async (bundle) => 20 * bundle.length }, worth("ben", 6)],
  };
  const { rows } = await runExperiment({ scenarios: [asFunctions, richer], mechanisms, seed });
  expect(rows.map(({ bestWelfare, share }) => [bestWelfare, share])).toEqual([
    [10, 1],
    [20, 1],
  ]);
});

test("the best allocation of functions on many items comes from submodular-vcg, or is unknown", async () => {
  const items = Array.from({ length: 24 }, (_, item) => `i${item}`);
  const bestOf = async (value) => {
    const bidders = ["ada", "ben"].map((name) => ({ name, value: ({ length }) => value(length) }));
    return (await compare({ items, bidders }, { mechanisms: ["greedy-first-price"] })).best;
  };
  expect(await bestOf((count) => Math.min(2, count))).toEqual({
    welfare: 4,
    exact: true,
    found: 4,
    source: "submodular-vcg",
  });
  expect(await bestOf((count) => count ** 2)).toMatchObject({ welfare: 2 * 24 ** 2, exact: false, source: "unknown" });
});

test("a best that a mechanism beats is unknown", async () => {
  const items = Array.from({ length: 20 }, (_, item) => `i${item}`);
  const hump = { name: "ada", value: ({ length }) => (length === 7 ? 100 : 0) };
  const decide = () => [
    { bundle: items.slice(0, 7), payment: 0 },
    { bundle: [], payment: 0 },
  ];
  const [market, mechanisms] = [
    { items, bidders: [hump, worth("ben", 1)] },
    ["greedy-first-price", { name: "seven", decide }],
  ];
  const { best, mechanisms: rows } = await compare(market, { mechanisms });
  expect([best.source, rows.map(({ share }) => share)]).toEqual(["unknown", [0.2, 1]]);
  const swept = await runExperiment({ scenarios: [market], mechanisms });
  expect(swept.rows).toMatchObject([{ share: 0.2, bestExact: false }, { share: 1 }]);
});

test("a mechanism that ignores its seed is said to, and is scored by a mean", async () => {
  let calls = 0;
  const decide = ({ bidders }) => bidders.map((_, bidder) => ({ bundle: [], payment: bidder ? 0 : calls++ % 2 }));
  const mechanism = { name: "fickle", decide };
  const { mechanisms } = await compare(oneLot, { mechanisms: ["exact-vcg", mechanism, coin(() => 1)] });
  expect(mechanisms.map(({ unrepeatable }) => unrepeatable)).toEqual([undefined, true, undefined]);
  expect(mechanisms[1].expectedRevenue).toBeCloseTo(0.5, 1);
  expect((await runExperiment({ scenarios: [oneLot], mechanisms: [mechanism] })).rows[0].unrepeatable).toBe(true);
  expect((await audit(oneLot, { settings: { mechanism }, bidders: ["ada"], repeats: 2 })).unrepeatable).toBe(true);
});

test.each([
  [() => compare("market.json"), "Read a file with readScenario(path)"],
  [() => runAuction(), "runAuction takes { items, bidders }"],
  [() => compare(oneLot, { mechanism: "exact-vcg" }), 'Did you mean "mechanisms"?'],
  [() => audit({ items: ["lot"], bidders: [{ name: "a", value: async () => 1 }] }), "need a number at once"],
  [() => compare({ items: ["lot"], bidders: [{ name: "a", value: () => -1 }] }), 'Bidder "a" valued'],
  [
    () => runTournament({ items: ["lot"], bidders: [{ name: "a", value: (bundle) => bundle.length || -1 }] }),
    "valued {}",
  ],
  [() => audit({ items: ["lot"], bidders: [{ name: "a", value: 5 }] }), "must be a function"],
  [() => runTournament(asFunctions, { entrants: ["mine.mjs"] }), "Pass the strategy in strategies"],
  [() => compare(oneLot, { settings: { set: { reserve: 1 } } }), "--set goes with a mechanism of your own"],
  [() => compare(oneLot, { settings: { epsilon: "0.1" } }), "epsilon must be a number"],
  [() => audit(oneLot, { seed: 3 }), "seed: must be text, not 3"],
  [() => runTournament({ generate: { model: "mrvm" } }), '"gsvm", "lsvm"'],
  [() => runExperiment({ bidders: 4 }), "must be a list of numbers of bidders"],
  [() => runExperiment({ mechanisms: [coin(() => 1), coin(() => 2)] }), 'Two mechanisms are called "coin"'],
])("wrong argument %# is named", async (call, message) => {
  await expect(call()).rejects.toThrow(InputError);
  await expect(call()).rejects.toThrow(message);
});
