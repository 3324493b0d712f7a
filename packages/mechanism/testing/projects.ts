import { expect } from "vitest";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { ClauseBook } from "../public-projects/clause-book.js";
import { ProjectLayout, ProjectPoint } from "../public-projects/project-point.js";
import { runScenario } from "./auctions.js";
import { optimaFrom } from "./exact.js";

export const choosing = (choose) => ({ mechanism: "public-projects", choose });
export const weightsOf = ({ projectWeights }, items) =>
  Float64Array.from(items, ({ name }) => projectWeights[name] ?? 0);

/** The expectation over every sequence of `draws` draws. */
export function expectation(value, weights, choose, draws = choose, hits = []) {
  if (draws === 0) return value([...new Set(hits)].sort((a, b) => a - b));
  const after = (more) => expectation(value, weights, choose, draws - 1, [...hits, ...more]);
  const onHits = sum(weights.map((weight, project) => (weight > 0 ? (weight / choose) * after([project]) : 0)));
  return onHits + (1 - sum(weights) / choose) * after([]);
}

/** The optima of voters who are given as clauses, and the true point of any result. */
export function solvedClauses(voters, items, choose) {
  const models = voters.map(() => ({ profile: { support: indices(items.length) }, blocks: [] }));
  const layout = new ProjectLayout(models, new ClauseBook(voters, choose), items.length, choose);
  const pointOf = (result) => {
    const point = ProjectPoint.start(layout);
    for (const [project, weight] of weightsOf(result, items).entries()) point.set(project, weight);
    point.evaluate();
    return point;
  };
  return { ...optimaFrom(ProjectPoint.start(layout)), pointOf };
}

/** Holds a run on coverage voters to the optimum and the prices that their closed form gives. */
export async function expectClosedForm(bidders, items, choose, solver = "sampled") {
  const scenario = generateScenario({ bidders, items, interest: 24, seed: "sampled", kinds: ["coverage"] });
  const clauseOf = (element) => ({ ...element, items: element.items.map((name) => Number(name.slice(1))) });
  const clauses = scenario.bidders.map(({ valuation }) => valuation.elements.map(clauseOf));
  const { best, optimum, without, pointOf } = solvedClauses(clauses, scenario.items, choose);

  const result = await runScenario({ ...choosing(choose), solver }, scenario);
  const shortfall = optimum - pointOf(result).welfare;
  expect(result).toMatchObject({ certified: true, basis: solver === "fast" ? "guessed" : "sampled" });
  expect(shortfall).toBeLessThan(Math.min(result.gap, 1e-3 * optimum));
  expect(Math.abs(result.rangeValue / optimum - 1)).toBeLessThan(0.01);
  const prices = without.map((welfare, voter) => welfare - optimum + best.exactValueOf(voter));
  const errors = result.bidders.map(({ price }, voter) => price - prices[voter]);
  const priceError = Math.sqrt(sum(errors.map((error) => error ** 2)) / bidders) / (optimum / bidders);
  expect(Math.abs(result.revenue / sum(prices) - 1)).toBeLessThan(0.04);
  expect(priceError).toBeLessThan(solver === "fast" ? 1e-4 : 0.01);
}
