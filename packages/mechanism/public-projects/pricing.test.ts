import { expect, test } from "vitest";
import { indices, sum } from "#support";
import { additive, itemsOf, runOn } from "../testing/auctions.js";
import { askElectorate } from "./electorate.js";
import { othersGains } from "./pricing.js";

const [PROJECTS, CHOOSE, SEEDS] = [20, 3, 12];
const pointOf = (...weights) => Float64Array.from(indices(PROJECTS), (project) => weights[project] ?? 0);

test("sampled gains are unbiased, even on paths that share few projects and leave draws blank", async () => {
  const worth = [indices(PROJECTS).map((project) => 1 + project), indices(PROJECTS).map((project) => 30 - project)];
  const start = pointOf(1, 1, 1);
  const ends = [pointOf(0, 0.5, 0, 1, 1, 0.5), pointOf(1, 0, 0, 0, 0, 0, 0, 0.5)];
  const valueAt = (weights, voter) =>
    sum(weights.map((weight, project) => worth[voter][project] * (1 - (1 - weight / CHOOSE) ** CHOOSE)));

  const estimates = [];
  const mechanism = {
    *decide(auction) {
      const electorate = yield* askElectorate(auction, CHOOSE);
      expect(electorate.sampled).toHaveLength(2);
      estimates.push(yield* othersGains(electorate, start, ends));
      return { converged: true, expectedWelfare: 0, awards: [] };
    },
  };
  const valuations = worth.map((weights) => additive(...weights));
  for (const seed of indices(SEEDS)) {
    await runOn({}, itemsOf(new Array(PROJECTS).fill(1)), valuations, { seed: `${seed}`, mechanism });
  }

  for (const voter of [0, 1]) {
    const truth = valueAt(ends[voter], 1 - voter) - valueAt(start, 1 - voter);
    const errors = estimates.map((gains) => gains[voter].gain - truth);
    const standardError = Math.sqrt(sum(errors.map((error) => error ** 2))) / SEEDS;
    expect(standardError).toBeLessThan(0.005 * valueAt(start, 1 - voter));
    // A steady bias would put this ratio at √12.
    expect(Math.abs(sum(errors) / SEEDS) / standardError).toBeLessThan(2.7);
  }
});
