import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toggled } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices } from "#support";
import { compileValuation, VALUATION_KINDS } from "./index.js";
import { parseValuation } from "./schema/index.js";
import { ITEM_NAMES, valuationsByKind } from "./testing/arbitraries.js";
import { bruteForceTable, subsets } from "./testing/brute-force.js";

const ITEMS = indices(ITEM_NAMES.length);
const BUNDLES = subsets(ITEMS);
const wholeWeights = valuationsByKind(fc.nat(9));
const farApartWeights = valuationsByKind(fc.constantFrom(1e-9, 0.1, 0.3, 0.7, 1, 1e12 / 3, 1e12));

const compiled = (spec) => compileValuation(parseValuation(spec, ITEM_NAMES), ITEM_NAMES);

function tableOf(spec) {
  const valuation = compiled(spec);
  return BUNDLES.map((bundle) => valuation.value(bundle));
}

/** The row, written between two sentinels into a buffer that is not clean. */
function rowOf(valuation, bundle, toggles) {
  const answers = new Float64Array(toggles.length + 3).fill(-1);
  valuation.writeRow(bundle, toggles, answers, 1);
  return [...answers];
}

const rowByValues = (valuation, bundle, toggles) => [
  -1,
  ...[bundle, ...toggles.map((item) => toggled(bundle, item))].map((other) => valuation.value(other)),
  -1,
];

describe.each([...VALUATION_KINDS, "xor"])("%s", (kind) => {
  test("equals brute force", () => {
    fc.assert(
      fc.property(wholeWeights[kind], (spec) => void expect(tableOf(spec)).toEqual(bruteForceTable(spec, ITEM_NAMES))),
    );
  });

  test("writes rows that equal its values, to rounding even where weights lie far apart", () => {
    const agrees = (spec, toggles) => {
      const valuation = compiled(spec);
      return BUNDLES.every((bundle) => {
        const expected = rowByValues(valuation, bundle, toggles);
        return rowOf(valuation, bundle, toggles).every(
          (value, t) => Math.abs(value - expected[t]) <= 1e-12 * Math.abs(expected[t]),
        );
      });
    };
    const toggles = fc.oneof(fc.constant(ITEMS), fc.subarray(ITEMS));
    fc.assert(fc.property(fc.oneof(wholeWeights[kind], farApartWeights[kind]), toggles, agrees));
  });
});

describe.each(VALUATION_KINDS)("%s, which has no complements,", (kind) => {
  test("is normalised, monotone and submodular", () => {
    const holds = (spec) => {
      const v = tableOf(spec);
      const gain = (s, j) => v[s | (1 << j)] - v[s];
      const isSound = (_, s) =>
        ITEMS.every((j) => gain(s, j) >= 0 && ITEMS.every((k) => gain(s | (1 << k), j) <= gain(s, j)));
      return v[0] === 0 && v.every(isSound);
    };
    fc.assert(fc.property(wholeWeights[kind], holds), { numRuns: 40 });
  });

  test("writes exact rows over many items", () => {
    const { items, bidders } = generateScenario({ bidders: 2, items: 150, interest: 120, kinds: [kind], seed: "rows" });
    const everything = indices(items.length);
    const names = items.map((item) => item.name);
    const random = new Random("bundles");
    for (const valuation of bidders.map((bidder) => compileValuation(bidder.valuation, names))) {
      for (const share of [0.02, 0.05, 0.1, 0.3, 0.9]) {
        const bundle = everything.filter(() => random.uniform() < share);
        expect(rowOf(valuation, bundle, everything)).toEqual(rowByValues(valuation, bundle, everything));
      }
    }
  });
});

describe("linear independence is exact", () => {
  const rankOf = (a, b, field) =>
    compileValuation({ kind: "linear", weights: { a: 1, b: 1 }, vectors: { a, b }, field }, ["a", "b"]).value([0, 1]);

  test("where doubles would cancel", () => {
    expect(rankOf([2 ** 52, 2 ** 52 - 1], [2 ** 52 + 1, 2 ** 52])).toBe(2);
    expect(rankOf(["100000000000000000001", 1], ["300000000000000000003", 3])).toBe(1);
  });

  test.each([2, 67108859, 2147483647, "170141183460469231731687303715884105727"])("modulo %s", (prime) => {
    expect(rankOf([1, 0], [1, prime], prime)).toBe(1);
    expect(rankOf([1, 0], [1, prime])).toBe(2);
  });
});

test("compiling refuses an item that is not on sale", () => {
  expect(() => compileValuation({ kind: "additive", weights: { nort: 1 } }, ["north", "south"])).toThrow(
    'weights > nort: unknown item "nort". Did you mean "north"?',
  );
});

test("an empty bundle cannot be bid for", () => {
  expect(() => compiled({ kind: "xor", bids: [{ items: [], value: 1 }] })).toThrow("bids[0] > items: a bid above 0");
});
