import { expect } from "vitest";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { climb } from "../public-projects/ascent.js";
import { ClauseBook } from "../public-projects/clauses.js";
import { finish, runScenario } from "./auctions.js";

export const choosing = (choose) => ({ mechanism: "public-projects", choose });
export const weightsOf = ({ projectWeights }, items) =>
  Float64Array.from(items, ({ name }) => projectWeights[name] ?? 0);

/** Holds a sampled run on coverage voters to the optimum and the prices that their closed form gives. */
export async function expectClosedForm(bidders, items, choose) {
  const scenario = generateScenario({ bidders, items, interest: 24, seed: "sampled", kinds: ["coverage"] });
  const clauseOf = (element) => ({ ...element, projects: element.items.map((name) => Number(name.slice(1))) });
  const clauses = scenario.bidders.map(({ valuation }) => valuation.elements.map(clauseOf));
  const book = new ClauseBook(clauses, choose);
  const start = new Float64Array(items).fill(choose / items);
  const solve = (without) =>
    finish(climb({ objective: book.objective(without), choose, tolerance: 1e-9, maxSteps: 2000 }, start));
  const best = solve();

  const result = await runScenario(choosing(choose), scenario);
  const shortfall = best.value - book.objective()(weightsOf(result, scenario.items)).value;
  expect(result.certified).toBe(true);
  expect(result.cost.rounds).toBeGreaterThan(2);
  expect(shortfall).toBeLessThan(Math.min(result.gap, 1e-3 * best.value));
  expect(Math.abs(result.rangeValue / best.value - 1)).toBeLessThan(0.01);
  const prices = indices(bidders).map((voter) => solve(voter).value - book.objective(voter)(best.weights).value);
  const errors = result.bidders.map(({ price }, voter) => price - prices[voter]);
  expect(Math.abs(result.revenue / sum(prices) - 1)).toBeLessThan(0.04);
  expect(Math.sqrt(sum(errors.map((error) => error ** 2)) / bidders)).toBeLessThan((0.01 * best.value) / bidders);
}
