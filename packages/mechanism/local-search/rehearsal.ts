import { bundleAt, type Query, queryOf, rowLength } from "#bundles";
import { indices } from "#support";
import type { Answer } from "../core/evidence.js";
import type { Auction } from "../core/mechanism.js";
import { both, type Task, together } from "../core/task.js";
import { type BidderModel, basisOf, formulasOf } from "../expectations/bidder-model.js";
import { Prediction } from "../expectations/formulas/prediction.js";
import {
  type AskedDraws,
  askAboutDraws,
  excessOver,
  meanAndVariance,
  type Yardstick,
} from "../expectations/samples/draws.js";

/** What a bidder's answers about the lottery show, before the outcome is drawn. */
export interface Rehearsed {
  /** O. */
  readonly expectedValue: number;
  /** The standard error of O. */
  readonly valueError: number;
  /** An answer has contradicted one of its guessed formulas. */
  readonly isRefuted: boolean;
  /** Absent where tables give every value. */
  readonly rehearsal?: AskedDraws;
}

interface Part {
  readonly model: BidderModel;
  /** Its bundles in outcomes that will not count. */
  readonly draws: Query;
  /** Its expected value by its formulas. */
  readonly modelled: number;
  readonly guessTests: readonly Query[];
  /** Only what the answers add to this has to be estimated, so a bundle too rare to be drawn still counts. */
  readonly floor?: Yardstick;
}

/** The first answer that a bidder's formulas did not foretell. None where a block is sampled. */
export function firstSurprise(
  model: BidderModel,
  queries: readonly Query[],
  answers: readonly Float64Array[],
): Answer | undefined {
  if (basisOf([model]) === "sampled") return undefined;
  const prediction = new Prediction(formulasOf(model), model.profile.singletons.length);
  for (const [at, query] of queries.entries()) {
    const row = prediction.firstSurprise(query, answers[at], model.profile.slack);
    if (row >= 0) return { bundle: bundleAt(query, row), value: answers[at][row * rowLength(query)] };
  }
  return undefined;
}

/** Asks about draws of the lottery. The same round repeats early questions and tests the guessed formulas. */
export function* rehearse(auction: Auction, { model, draws, modelled, guessTests, floor }: Part): Task<Rehearsed> {
  const { profile, guesses, witnesses } = model;
  if (!witnesses) return { expectedValue: modelled, valueError: 0, isRefuted: false };
  const repeats = [indices(auction.items.length), ...witnesses.bundles];
  const tests = [queryOf(repeats), queryOf([[]], profile.support), ...guessTests];
  const [rehearsal, answers] = yield* both(
    askAboutDraws(profile, draws),
    together(tests.map((query) => profile.ask(query))),
  );
  for (const [at, bundle] of witnesses.bundles.entries())
    profile.checkSame(bundle, witnesses.values[at], answers[0][1 + at]);

  const surprise = firstSurprise(model, [draws, ...tests], [rehearsal.values, ...answers]);
  if (surprise && guesses.size === 0) {
    const claim = "its items seemed to fall into independent groups, yet this is not the sum of its parts";
    auction.evidence.report(profile.bidder, "rising-marginal", claim, [surprise]);
  }
  if (!surprise && basisOf([model]) !== "sampled") {
    return { expectedValue: modelled, valueError: 0, isRefuted: false, ...(guesses.size > 0 && { rehearsal }) };
  }
  const { mean, variance } = meanAndVariance(floor ? excessOver(floor, rehearsal) : rehearsal.values);
  const expectedValue = Math.max(0, (floor?.mean ?? 0) + mean);
  return { expectedValue, valueError: Math.sqrt(variance / draws.count), isRefuted: guesses.size > 0, rehearsal };
}
