import { expect, test } from "vitest";
import { answerQuery, queryOf } from "#bundles";
import { runScenario } from "#mechanism/testing/auctions.js";
import { bestWelfare } from "#studies/compare/best-allocation.js";
import { indices } from "#support";
import { integerProgramVcg } from "../../../bench/integer-program-vcg.js";
import { formatScenario, generateScenario, parseScenario, scenarioFrom, valuationsOf } from "../index.js";

test.each([
  ["gsvm", 84.0046324025],
  ["lsvm", 489.1404727436],
])("the first bidder of %s 1 has the published highest value", (model, highest) => {
  expect(valuationsOf(generateScenario({ model, seed: 1 }))[0].value(indices(18))).toBeCloseTo(highest, 9);
});

test.each([
  ["gsvm", "101", 399.620487],
  ["lsvm", "102", 548.109565],
])("%s %s has its known optimum, after a trip through its file", async (model, seed, best) => {
  const scenario = parseScenario(JSON.parse(formatScenario(generateScenario({ model, seed }))));
  expect(await bestWelfare(scenario)).toMatchObject({ welfare: expect.closeTo(best, 6), exact: true });
});

test("the integer program charges the regional bidders of GSVM what exact-vcg does", async () => {
  const { items, bidders } = generateScenario({ model: "gsvm", seed: 7 });
  const wanted = new Set(bidders.slice(0, 3).flatMap(({ valuation }) => Object.keys(valuation.weights)));
  const scenario = { items: items.filter(({ name }) => wanted.has(name)), bidders: bidders.slice(0, 3) };
  const { bidders: expected } = await integerProgramVcg(scenario);
  const result = await runScenario("exact-vcg", scenario);
  expect(result.revenue).toBeGreaterThan(0);
  expect(result.bidders).toMatchObject(expected.map(({ payment }) => ({ payment: expect.closeTo(payment, 6) })));
});

test.each(["gsvm", "lsvm"])("a row of %s holds the values of the toggled bundles", (model) => {
  const query = queryOf([[], [0, 1, 2, 4, 8, 13]], indices(18));
  for (const valuation of valuationsOf(generateScenario({ model, seed: "any text" }))) {
    const oneByOne = answerQuery({ value: (bundle) => valuation.value(bundle) }, query);
    expect([...answerQuery(valuation, query)]).toEqual([...oneByOne].map((value) => expect.closeTo(value, 9)));
  }
});

test("a study's instances count up from its seed", () => {
  expect(scenarioFrom({ generate: { model: "lsvm" } }, "101", 2)).toEqual(
    generateScenario({ model: "lsvm", seed: 103 }),
  );
});

test("what is wrong with a model or a grid is named", () => {
  expect(() => generateScenario({ model: "gsv", seed: 1 })).toThrow('Did you mean "gsvm"?');
  expect(() => generateScenario({ model: "gsvm", seed: 1, bidders: 3 })).toThrow("leave out bidders");
  const withGrid = (grid) => () =>
    parseScenario({
      items: ["a", "b"],
      bidders: [{ name: "x", valuation: { kind: "lsvm", a: 1, b: 1, weights: { a: 1 }, grid } }],
    });
  expect(withGrid([["b"]])).toThrow('"a" has a weight but is not in the grid');
  expect(withGrid([["a"], ["a"]])).toThrow('"a" is in the grid twice');
});
