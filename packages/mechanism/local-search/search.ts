import type { Query } from "#bundles";
import { deriveSeed, Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import type { Basis } from "../core/result.js";
import { type Task, together } from "../core/task.js";
import { type BidderModel, basisOf, withoutGuesses } from "../expectations/bidder-model.js";
import type { Yardstick } from "../expectations/formulas/yardstick.js";
import { type Audience, GuessTests } from "./guess-tests.js";
import { runMain } from "./main-run.js";
import type { Point } from "./point.js";
import { Pricer, type Pricing } from "./pricing.js";
import { type Rehearsed, rehearse } from "./rehearsal.js";

/** A range and its lottery: all that an auction and public projects do differently. */
export interface AllocationRule<Place extends Point> {
  learn(profiles: readonly Profile[]): Task<BidderModel[]>;
  start(models: readonly BidderModel[]): Place;
  audiences(main: Place): Audience[];
  /** How many outcomes are rehearsed where some bidder has to be asked about them. */
  readonly outcomeCount: number;
  /** Each bidder's bundles in `count` outcomes. */
  drawOutcomes(main: Place, count: number, random: Random): Query[];
  /** For each bidder, a lower bound on its values, where the lottery allows one. */
  floors?(main: Place): Yardstick[];
  onStep?(main: Place, step: number, gap: number): void;
}

export interface BidderOutcome extends Rehearsed, Pricing {
  readonly model: BidderModel;
  /** W. */
  readonly welfareWithout: number;
  /** π. */
  readonly price: number;
}

export interface Solution<Place extends Point> {
  readonly main: Place;
  readonly bidders: readonly BidderOutcome[];
  readonly gap: number;
  readonly basis: Basis;
  readonly guessDraws?: number;
  readonly converged: boolean;
}

function outcomesOf(models: readonly BidderModel[], pricings: readonly Pricing[], rehearsed: readonly Rehearsed[]) {
  return models.map((model, bidder): BidderOutcome => {
    const { externality } = pricings[bidder];
    // Summed afresh, since subtracting this bidder from the total could round the others away.
    const othersValue = sum(rehearsed.map((other, index) => (index === bidder ? 0 : other.expectedValue)));
    const welfareWithout = Math.max(0, othersValue + externality);
    return { ...rehearsed[bidder], ...pricings[bidder], model, welfareWithout, price: Math.max(0, externality) };
  });
}

/**
 * The main run, the run without each bidder, and a rehearsal of the lottery. A refuted guess is sampled instead, and all
 * is redone. The outcome is drawn only after this, so no answer can have it drawn again.
 */
export function* search<Place extends Point>(auction: Auction, rule: AllocationRule<Place>): Task<Solution<Place>> {
  auction.emit({ type: "phase", phase: "learning" });
  let models = yield* rule.learn(yield* askProfiles(auction));

  for (let attempt = 0; ; attempt++) {
    const seed = deriveSeed(auction.seed, "attempt", attempt);
    const main = rule.start(models);
    auction.emit({ type: "phase", phase: "search" });
    let step = 0;
    const run = yield* runMain(auction, main, new Random(seed, "main"), (gap) => rule.onStep?.(main, step++, gap));

    auction.emit({ type: "phase", phase: "pricing" });
    const tests = new GuessTests(main, rule.audiences(main), auction.settings.epsilon, new Random(seed, "guess tests"));
    const pricings = yield* new Pricer(auction, main, tests, new Random(seed, "pricing")).priceAll();

    const isAsked = models.some(({ witnesses }) => witnesses);
    const draws = rule.drawOutcomes(main, isAsked ? rule.outcomeCount : 0, new Random(seed, "rehearsal"));
    const floors = isAsked ? rule.floors?.(main) : undefined;
    const rehearsed = yield* together(
      models.map((model, bidder) => {
        const [modelled, guessTests] = [main.exactValueOf(bidder), tests.queriesFor(bidder)];
        return rehearse(auction, { model, draws: draws[bidder], modelled, guessTests, floor: floors?.[bidder] });
      }),
    );

    if (rehearsed.every(({ isRefuted }) => !isRefuted)) {
      const converged = run.converged && pricings.every((pricing) => pricing.converged);
      const figures = { gap: run.gap, basis: basisOf(models), ...tests.figures, converged };
      return { main, bidders: outcomesOf(models, pricings, rehearsed), ...figures };
    }
    models = models.map((model, bidder) => (rehearsed[bidder].isRefuted ? withoutGuesses(model) : model));
  }
}
