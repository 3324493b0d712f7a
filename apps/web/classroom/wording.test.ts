import { expect, test } from "vitest";
import { priceText } from "../seat/price.js";
import { reachOf } from "./board-charts.js";
import { ruleOf } from "./wording.js";

test("one wild bid does not set the scale of the gains", () => {
  expect(reachOf([0, 0, 0, 0, 0, -1, 12, 20, 31, -340])).toBe(31);
  expect([reachOf([-2, -300]), reachOf([-300]), reachOf([0]), reachOf([])]).toEqual([2, 300, 1, 1]);
});

test("VCG is the second price for one unit of one item only", () => {
  const rule = (supply) => ruleOf({ mechanism: "exact-vcg", offer: { items: [{ name: "a", supply }] } });
  expect([rule(1), rule(2)].map((text) => text.includes("second price"))).toEqual([true, false]);
});

test.each([
  [{ mechanism: "exact-vcg" }, /to 80, and with you 60\. You pay the difference: 20\./],
  [{ mechanism: "exact-vcg", payment: 25 }, /would outbid the difference, so you pay more: 25\./],
  [{ mechanism: "midr-vcg", chargeShare: 0.4 }, /owe the difference, 20, .*: 40% of 50 is 20\./],
  [{ mechanism: "midr-vcg" }, /whatever you draw/],
  [{ mechanism: "wrapped-midr", active: false }, /left out of the lottery/],
  [{ mechanism: "wrapped-midr", branch: "grand-bundle", wasOffered: true }, /fee: 20\./],
])("the price of %j is explained with its numbers", (more, text) => {
  const row = { bundle: ["a"], reportedValue: 50, payment: 20, price: 20, welfareWithout: 80, ...more };
  expect(priceText(row, false)).toMatch(text);
});
