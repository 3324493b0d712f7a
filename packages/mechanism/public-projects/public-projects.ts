import { sum } from "#support";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { askElectorate } from "./electorate.js";
import { drawOutcome } from "./outcome.js";
import { othersGains } from "./pricing.js";
import { solveMain, solveWithout } from "./runs.js";

/** Each run without a voter holds its own copy of the others' answers. */
const RUNS_AT_ONCE = 16;

function* decide(auction: Auction): Task<Decision> {
  auction.emit({ type: "phase", phase: "learning" });
  const electorate = yield* askElectorate(auction, auction.settings.choose ?? 1);

  auction.emit({ type: "phase", phase: "search" });
  const main = yield* solveMain(electorate);

  auction.emit({ type: "phase", phase: "pricing" });
  const solving = auction.bidders.map((_, voter) => solveWithout(electorate, voter, main));
  const runs = yield* together(solving, RUNS_AT_ONCE);
  const ends = runs.map(({ weights }) => weights);
  const gains = yield* othersGains(electorate, main.weights, ends);

  auction.emit({ type: "phase", phase: "draw" });
  const { chosen, worth } = yield* drawOutcome(electorate, main.weights);
  const expectedValues = worth.map(({ expectedValue }) => expectedValue);
  const awards = worth.map(({ value, expectedValue }, voter): Award => {
    const { profile } = electorate.voters[voter];
    const { gain, error } = gains[voter];
    const price = Math.max(0, gain);
    const welfareWithout = sum(expectedValues.toSpliced(voter, 1)) + gain;
    // Through the floor at 0, noise raises the expected price, and a lie might quiet it.
    const maxGain = main.gap + Math.max(runs[voter].gap, runs[voter].allowed) + error + profile.slack;
    const figures = { expectedValue, welfareWithout, price, maxGain };
    return { ...figures, bundle: chosen, value, payment: price, expectedPayment: price };
  });
  return {
    rangeValue: sum(expectedValues),
    gap: main.gap,
    basis: electorate.sampled.length > 0 ? "sampled" : "exact",
    expectedWelfare: sum(expectedValues),
    converged: [main, ...runs].every(({ gap, allowed }) => gap <= allowed),
    awards,
    projects: { chosen, weights: main.weights },
  };
}

export const publicProjects: Mechanism = {
  guarantee: "No lie gains more than maxGain in expectation, and welfare is at least 1 − 1/e of the best set's.",
  decide,
};
