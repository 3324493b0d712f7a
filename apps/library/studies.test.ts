import { expect, test } from "vitest";
import { audit, compare, generateScenario, InputError, runAuction, runExperiment, runTournament } from "../../index.js";

const additive = (name, lot) => ({ name, valuation: { kind: "additive", weights: { lot } } });
const oneLot = { items: ["lot"], bidders: [additive("ada", 10), additive("ben", 6)] };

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

test.each([
  [() => compare("market.json"), "Read a file with readScenario(path)"],
  [() => runAuction(), "runAuction takes { items, bidders }"],
  [() => compare(oneLot, { mechanism: "exact-vcg" }), 'Did you mean "mechanisms"?'],
  [() => audit({ items: ["lot"], bidders: [{ name: "a", value: () => 1 }] }), 'unknown key "value"'],
  [() => audit(oneLot, { seed: 3 }), "seed: must be text, not 3"],
  [() => runTournament({ generate: { model: "mrvm" } }), '"gsvm", "lsvm"'],
  [() => runExperiment({ bidders: 4 }), "must be a list of numbers of bidders"],
  [() => runExperiment({ mechanisms: [coin(() => 1), coin(() => 2)] }), 'Two mechanisms are called "coin"'],
])("wrong argument %# is named", async (call, message) => {
  await expect(call()).rejects.toThrow(InputError);
  await expect(call()).rejects.toThrow(message);
});
