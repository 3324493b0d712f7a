import { type Bundle, bundleAt, type Query, queryOf, rowLength } from "#bundles";
import { indices, sum } from "#support";
import type { Answer } from "../core/evidence.js";
import type { Auction } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { type BidderModel, basisOf } from "../expectations/bidder-model.js";
import { Prediction } from "../expectations/formulas/prediction.js";
import { distinctBundles } from "../expectations/samples/distinct-bundles.js";
import type { GuessTests } from "./guess-tests.js";
import type { Point } from "./point.js";

/** A bidder's part in the draw. */
export interface Drawn {
  readonly bundle: Bundle;
  readonly value: number;
  readonly expectedValue: number;
  /** The standard error of the mean over the draws. */
  readonly valueError: number;
  /** An answer has contradicted one of its guessed formulas. */
  readonly isRefuted: boolean;
}

interface Lot {
  readonly model: BidderModel;
  /** Its bundle in each outcome that was drawn, and which of them counts. */
  readonly draws: Query;
  readonly pick: number;
  /** Its expected value by its formulas. */
  readonly modelled: number;
  readonly guessTests: readonly Query[];
}

/** Undefined where a block is sampled. */
function predictionOf({ blocks }: BidderModel, itemCount: number): Prediction | undefined {
  const formulas = blocks.filter((block) => block.kind === "formula");
  return formulas.length === blocks.length ? new Prediction(formulas, itemCount) : undefined;
}

function firstSurprise(
  auction: Auction,
  model: BidderModel,
  queries: readonly Query[],
  answers: readonly Float64Array[],
): Answer | undefined {
  const prediction = predictionOf(model, auction.items.length);
  for (const [at, query] of queries.entries()) {
    const row = prediction?.firstSurprise(query, answers[at], model.profile.slack) ?? -1;
    if (row >= 0) return { bundle: bundleAt(query, row), value: answers[at][row * rowLength(query)] };
  }
  return undefined;
}

/**
 * Asks about every draw, never the winning one alone, and takes the mean as O unless formulas foretold every answer.
 * A bidder then pays the same in expectation whatever it answers here. The same round repeats early questions and tests the guessed formulas.
 */
function* askAboutDraws(auction: Auction, { model, draws, pick, modelled, guessTests }: Lot): Task<Drawn> {
  const { profile, guesses, witnesses = { bundles: [], values: [] } } = model;
  const repeats = [indices(auction.items.length), ...witnesses.bundles];
  const { query: distinct, placeOf } = distinctBundles(draws);
  const queries = [distinct, queryOf(repeats), queryOf([[]], profile.support), ...guessTests];
  const answers = yield* together(queries.map((query) => profile.ask(query)));
  const [values, repeated] = answers;
  const drawn = Float64Array.from(placeOf, (place) => values[place]);
  for (const [at, bundle] of witnesses.bundles.entries())
    profile.checkSame(bundle, witnesses.values[at], repeated[1 + at]);

  const surprise = firstSurprise(auction, model, queries, answers);
  if (surprise && guesses.size === 0) {
    const claim = "its items seemed to fall into independent groups, yet this is not the sum of its parts";
    auction.evidence.report(profile.bidder, "rising-marginal", claim, [surprise]);
  }
  const mean = sum(drawn) / drawn.length;
  const valueError = Math.sqrt(sum(drawn.map((value) => (value - mean) ** 2))) / drawn.length;
  const expectedValue = surprise || basisOf([model]) === "sampled" ? mean : modelled;
  const isRefuted = surprise !== undefined && guesses.size > 0;
  return { bundle: bundleAt(draws, pick), value: drawn[pick], expectedValue, valueError, isRefuted };
}

/** Finds what the outcome `pick`, and the lottery behind it, are worth to each bidder. */
export function drawOutcome(
  auction: Auction,
  main: Point,
  guessTests: GuessTests,
  outcomes: readonly Query[],
  pick: number,
): Task<Drawn[]> {
  function* drawFor(model: BidderModel, bidder: number): Task<Drawn> {
    const draws = outcomes[bidder];
    const modelled = main.exactValueOf(bidder);
    if (model.witnesses)
      return yield* askAboutDraws(auction, { model, draws, pick, modelled, guessTests: guessTests.queriesFor(bidder) });
    // One table holds all this bidder's answers, so nothing is left to ask.
    const bundle = bundleAt(draws, pick);
    const value = predictionOf(model, auction.items.length)?.value(bundle) ?? 0;
    return { bundle, value, expectedValue: modelled, valueError: 0, isRefuted: false };
  }
  return together(main.layout.models.map(drawFor));
}
