import type { Query } from "#bundles";
import { deriveSeed, Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import type { Basis } from "../core/result.js";
import type { Task } from "../core/task.js";
import { type BidderModel, basisOf, withoutGuesses } from "../expectations/bidder-model.js";
import { type Drawn, drawOutcome } from "./final-draw.js";
import { type Audience, GuessTests } from "./guess-tests.js";
import { runMain } from "./main-run.js";
import type { Point } from "./point.js";
import { Pricer, type Pricing } from "./pricing.js";

/** A range and its lottery: all that an auction and public projects do differently. */
export interface AllocationRule<Place extends Point> {
  learn(profiles: readonly Profile[]): Task<BidderModel[]>;
  start(models: readonly BidderModel[]): Place;
  audiences(main: Place): Audience[];
  /** How many outcomes are drawn where some bidder has to be asked about them. */
  readonly outcomeCount: number;
  /** Each bidder's bundles in `count` outcomes. */
  drawOutcomes(main: Place, count: number, random: Random): Query[];
  onStep?(main: Place, step: number, gap: number): void;
}

export interface BidderOutcome extends Drawn, Pricing {
  readonly profile: Profile;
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
  readonly converged: boolean;
}

function outcomesOf(models: readonly BidderModel[], pricings: readonly Pricing[], drawn: readonly Drawn[]) {
  return models.map(({ profile }, bidder): BidderOutcome => {
    const { externality } = pricings[bidder];
    // Summed afresh, since subtracting this bidder from the total could round the others away.
    const othersValue = sum(drawn.map((other, index) => (index === bidder ? 0 : other.expectedValue)));
    const welfareWithout = Math.max(0, othersValue + externality);
    return { ...drawn[bidder], ...pricings[bidder], profile, welfareWithout, price: Math.max(0, externality) };
  });
}

/** The main run, the run without each bidder, and the draw. A refuted guess is sampled instead, and all is redone. */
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
    const pricings = yield* new Pricer(auction, main, run, tests, new Random(seed, "pricing")).priceAll();

    auction.emit({ type: "phase", phase: "draw" });
    const random = new Random(auction.seed, "draw", attempt);
    const count = models.some(({ witnesses }) => witnesses) ? rule.outcomeCount : 1;
    const outcomes = rule.drawOutcomes(main, count, random);
    const drawn = yield* drawOutcome(auction, main, tests, outcomes, random.below(count));

    if (drawn.every(({ isRefuted }) => !isRefuted)) {
      const converged = run.converged && pricings.every((pricing) => pricing.converged);
      return { main, bidders: outcomesOf(models, pricings, drawn), gap: run.gap, basis: basisOf(models), converged };
    }
    models = models.map((model, bidder) => (drawn[bidder].isRefuted ? withoutGuesses(model) : model));
  }
}
