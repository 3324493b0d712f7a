import { expect, test } from "vitest";
import { answerQuery, queryOf, sliceQuery } from "#bundles";
import { InputError } from "#support";
import { compileValuation } from "#valuations";
import { applyOwnStrategy, applyStrategy, checkStrategyName, STRATEGY_NAMES } from "./index.js";

const items = ["a", "b", "__proto__"].map((name) => ({ name, supply: 1 }));
const weights = JSON.parse('{"a": 10, "b": 6, "__proto__": 2}');
const valuation = { kind: "uniform", capacity: 2, weights };
const truth = compileValuation(valuation, ["a", "b", "__proto__"]);
const play = (name, context = {}) => applyStrategy(name, truth, { items, seed: "s", ...context });
const bundles = [[], [1], [0, 1], [0, 1, 2]];

test.each([
  ["truthful", [0, 6, 16, 16]],
  ["shading", [0, 4.8, 12.8, 12.8]],
  ["inflating", [0, 9, 24, 24]],
  ["demand-reduction", [0, 6, 13, 13]],
  ["single-minded", [0, 0, 16, 16]],
  ["false-grand-bundle", [0, 6, 16, 48]],
  ["ring", [0, 4.2, 11.2, 11.2]],
])("%s answers as it says", (name, expected) => {
  expect([...answerQuery(play(name), queryOf(bundles))]).toEqual(expected.map((value) => expect.closeTo(value)));
});

test.each(STRATEGY_NAMES)("%s gives the same answers however a query is cut up", (name) => {
  const query = queryOf(bundles, [0, 2]);
  const inPieces = play(name);
  const pieces = bundles.flatMap((_, index) => [...answerQuery(inPieces, sliceQuery(query, index, index + 1))]);
  expect(pieces).toEqual([...answerQuery(play(name), query)]);
});

test("noise follows the seed and stays within a fifth", () => {
  const [first, second] = ["s", "t"].map((seed) => play("noisy", { seed }).value([0]));
  expect(first).not.toBe(second);
  expect(Math.abs(first - 10)).toBeLessThanOrEqual(2);
});

test("adaptive bids less for an item that it was asked about more", () => {
  const after = (asked) => answerQuery(play("adaptive"), queryOf([asked, asked, asked, [0]]))[3];
  expect(after([0])).toBeLessThan(after([1]));
});

test.each([0.35, 1])("learning finds a best factor of %d", (best) => {
  const history = [];
  const factor = () => play("learning", { history }).value([0]) / 10;
  while (history.length < 25) history.push({ value: 0, payment: 0, utility: -((factor() - best) ** 2) });
  expect(factor()).toBeCloseTo(best, 1);
});

test("a misspelt strategy gets a suggestion", () => {
  expect(() => checkStrategyName("shadding")).toThrow(
    new InputError('Unknown strategy "shadding". Did you mean "shading"?'),
  );
});

test("a user's strategy speaks of items by name, in any order", () => {
  const deal = { items, valuation, seed: "s", settings: { mechanism: "midr-vcg" }, bidders: 2, history: [] };
  const own = (bid) => applyOwnStrategy({ bid }, deal);
  const withLast = own(
    ({ value }) =>
      (bundle) =>
        value(["__proto__", ...bundle]),
  );
  expect([[], [0], [2]].map((bundle) => withLast.value(bundle))).toEqual([2, 12, 2]);
  expect(() =>
    own(
      ({ value }) =>
        () =>
          value(["z"]),
    ).value([]),
  ).toThrow('"z" is not an item on sale');
  expect(() => own(() => 3)).toThrow("must return a function");
});
