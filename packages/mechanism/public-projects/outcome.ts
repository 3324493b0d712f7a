import type { Bundle } from "#bundles";
import { Random } from "#random";
import { sum } from "#support";
import type { Task } from "../core/task.js";
import { expectationOf } from "./clauses.js";
import { type Electorate, sizeFor, type Voter } from "./electorate.js";
import { bundleOf, drawSamples, Lottery } from "./lottery.js";
import { survey } from "./survey.js";

export interface Outcome {
  readonly chosen: Bundle;
  /** Each voter's value for the projects chosen, and its mean over the lottery. */
  readonly worth: readonly { readonly value: number; readonly expectedValue: number }[];
}

/** Draws many outcomes, asks the sampled voters about them all, and only then picks one. */
export function* drawOutcome({ auction, choose, voters, sampled }: Electorate, weights: Float64Array): Task<Outcome> {
  const random = new Random(auction.seed, "projects", "draw");
  const count = sampled.length === 0 ? 1 : sizeFor(auction, 2 ** 20, 2048, 8192);
  const samples = drawSamples(new Array(count).fill(new Lottery(weights, choose)), choose, random);
  const ballots = yield* survey(sampled, samples, []);
  const pick = random.below(count);
  const chosen = bundleOf(samples[pick]);

  const isChosen = new Set(chosen);
  const worthTo = ({ profile, exact }: Voter) => {
    if (!exact) {
      const { values } = ballots[sampled.indexOf(profile)];
      return { value: values[pick], expectedValue: sum(values) / count };
    }
    const subset = sum(profile.support.map((project, bit) => (isChosen.has(project) ? 2 ** bit : 0)));
    const expectedValue = Math.max(0, exact.table[0] + expectationOf(exact.clauses, weights, choose));
    return { value: exact.table[subset], expectedValue };
  };
  return { chosen, worth: voters.map(worthTo) };
}
