import { expect, test } from "vitest";
import { localOracle } from "#bundles";
import { generateScenario } from "#scenarios";
import { indices } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { withholdSurplus } from "./surplus.js";
import { additive, itemsOf, runOn, runScenario, valuationsOf } from "./testing/auctions.js";

test.each(["wrapped-midr", "midr-vcg", "exact-vcg", "substitutes-vcg", "submodular-vcg", "greedy-first-price"])(
  "under %s a bidder keeps its whole value, and no item that it could spare",
  async (mechanism) => {
    for (const seed of indices(20).map(String)) {
      const kinds = VALUATION_KINDS.slice(Number(seed) % (VALUATION_KINDS.length - 2));
      const scenario = generateScenario({ bidders: 3, items: 8, kinds, supply: 2, seed });
      const { bidders } = await runScenario(mechanism, scenario, { seed });
      for (const [bidder, valuation] of valuationsOf(scenario).entries()) {
        const bundle = bidders[bidder].bundle.map((name) => Number(name.slice(1)));
        expect(valuation.value(bundle)).toBe(bidders[bidder].value);
        for (const at of bundle.keys())
          expect(valuation.value(bundle.toSpliced(at, 1))).toBeLessThan(bidders[bidder].value);
      }
    }
  },
);

test("the grand bundle comes without the items that are worth nothing, which stay unsold", async () => {
  const { bidders, unsold } = await runOn({}, itemsOf([1, 1, 1]), [additive(1e12, 0, 0.01)]);
  expect(bidders[0].bundle).toEqual(["i0", "i2"]);
  expect(unsold).toEqual([{ item: "i1", units: 1, reason: "surplus" }]);
});

test("complements are not broken up", async () => {
  const items = itemsOf([1, 1, 1]);
  const pair = { value: (bundle) => (bundle.includes(0) ? 1 : 0) + (bundle.includes(1) && bundle.includes(2) ? 9 : 0) };
  const whole = await runOn("greedy-first-price", items, [additive(1, 1, 1)]);
  expect((await withholdSurplus(whole, items, [localOracle("b0", pair)])).bidders[0].bundle).toHaveLength(3);
});
