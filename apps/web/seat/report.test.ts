import { expect, test } from "vitest";
import { generateScenario } from "#scenarios";
import { VALUATION_KINDS } from "#valuations";
import { Reporter, TRUTH } from "./report.js";

const items = ["a", "b"].map((name) => ({ name, supply: 1 }));

test("a report is the truth, the truth scaled, or the same kind of valuation with other values", () => {
  const reporter = new Reporter({ kind: "unit-demand", weights: { a: 10, b: 8 } }, { items, cap: 20 });
  expect(reporter.answers(TRUTH)).toEqual([0, 10, 8, 10]);
  expect(reporter.answers({ factor: 0.5, typed: {} })).toEqual([0, 5, 4, 5]);
  expect(reporter.answers({ factor: 0.5, typed: { 1: "12,5" } })).toEqual([0, 5, 12.5, 12.5]);
  for (const text of ["21", "-1", "ten"]) expect(reporter.answers({ factor: 1, typed: { 0: text } })).toBeUndefined();
});

test.each(VALUATION_KINDS.filter((kind) => !/xor/.test(kind)))("each item of a %s valuation can be edited", (kind) => {
  const scenario = generateScenario({ bidders: 1, items: 6, interest: 5, seed: "s", kinds: [kind] });
  const reporter = new Reporter(scenario.bidders[0].valuation, { items: scenario.items, cap: 1000 });
  const typedAs = (values) => reporter.answers({ factor: 1, typed: values.map(String) });
  const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));
  expect(typedAs(reporter.trueValues)).toEqual(closeTo(reporter.answers(TRUTH)));
  const said = [3, 0, 41, 5, 9, 26];
  expect(said.map((_, item) => typedAs(said)[1 << item])).toEqual(closeTo(said));
});
