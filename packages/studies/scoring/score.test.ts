import { expect, test } from "vitest";
import { applyStrategy } from "#bidder/strategies";
import { localOracle } from "#bundles";
import { runMechanism } from "#mechanism";
import { Random } from "#random";
import { indices, sum } from "#support";
import { compileValuation } from "#valuations";
import { intervalOf } from "../statistics/interval.js";
import { caseNamed } from "../testing/cases.js";
import { independentLottery, repeatedDraws } from "./lottery.js";
import { Scorer } from "./score.js";

const anyItem = { value: (bundle) => Math.min(1, bundle.length) };
const itemCount = { value: (bundle) => bundle.length };
const tickets = (count, chance) => indices(count).map((item) => ({ item, chance }));
const random = () => new Random("s");

test.each([
  [12, true, 10],
  [30, false, 1],
])("lotteries over %d items agree with their closed forms", (count, exact, digits) => {
  expect(independentLottery(anyItem, tickets(count, 0.03), random)).toEqual({
    value: expect.closeTo(1 - 0.97 ** count, digits),
    exact,
  });
  expect(repeatedDraws(itemCount, tickets(count, 0.03), 3, random)).toEqual({
    value: expect.closeTo(count * (1 - 0.97 ** 3), digits),
    exact,
  });
});

test("sampled lotteries are paired, so a small change of chance shows", () => {
  const [before, after] = [0.3, 0.302].map((chance) => independentLottery(itemCount, tickets(30, chance), random));
  expect(after.value - before.value).toBeCloseTo(0.06, 2);
});

test.each([
  ["tiny", "noisy", {}],
  ["tiny", "false-grand-bundle", { charge: "flat", wrapperScale: 3 }],
  ["minnows", "shading", {}],
  ["tiny", "inflating", { mechanism: "midr-vcg" }],
  ["tiny", "shading", { mechanism: "public-projects", choose: 2 }],
])("on %s, the scores of %s bidders under %j are the mean of what the draws give", async (name, strategy, settings) => {
  const { items, bidders } = caseNamed(name);
  const names = items.map((item) => item.name);
  const truths = bidders.map(({ valuation }) => compileValuation(valuation, names));
  const luck = truths.map(() => []);
  for (const seed of indices(1500).map(String)) {
    const reports = truths.map((truth, seat) => applyStrategy(strategy, truth, { items, seed: `${seed}/${seat}` }));
    const oracles = reports.map((report, seat) => localOracle(bidders[seat].name, report));
    const result = await runMechanism({ items, oracles, settings, seed });
    for (const [seat, { bundle, payment }] of result.bidders.entries()) {
      const drawn = truths[seat].value((result.chosen ?? bundle).map((item) => names.indexOf(item))) - payment;
      luck[seat].push(drawn - new Scorer(truths[seat], items, seat).score(result, seed).utility);
    }
  }
  for (const { low, high } of luck.map((samples) => intervalOf(samples, 100, 1e-9))) {
    expect(low).toBeLessThan(0);
    expect(high).toBeGreaterThan(0);
  }
});

test.each(["minnows", "every-kind"])("truthful scores on %s add up to the expected welfare", async (name) => {
  const { items, bidders } = caseNamed(name);
  const names = items.map((item) => item.name);
  const truths = bidders.map(({ valuation }) => compileValuation(valuation, names));
  const oracles = truths.map((truth, seat) => localOracle(bidders[seat].name, truth));
  const result = await runMechanism({ items, oracles, seed: "s" });
  const values = truths.map((truth, seat) => new Scorer(truth, items, seat).score(result, "s").value);
  expect(sum(values)).toBeCloseTo(result.expectedWelfare, 8);
});

test("a bidder that midr-vcg leaves out scores nothing", async () => {
  const items = indices(13).map((item) => ({ name: `i${item}`, supply: 1 }));
  let isLate = false;
  const dodger = { value: (bundle) => (isLate ? 0 : bundle.length) };
  const result = await runMechanism({
    items,
    oracles: [localOracle("dodger", dodger), localOracle("rival", itemCount)],
    settings: { mechanism: "midr-vcg", solver: "sampled" },
    seed: "s",
    onEvent(event) {
      isLate ||= event.type === "priced";
    },
  });
  expect(result.bidders[0].active).toBe(false);
  expect(new Scorer(itemCount, items, 0).score(result, "s").utility).toBe(0);
});
