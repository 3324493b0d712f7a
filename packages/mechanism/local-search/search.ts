import type { Query } from "#bundles";
import { deriveSeed, Random } from "#random";
import { sum } from "#support";
import type { Auction, Decision } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { type BidderModel, basisOf, withoutGuesses } from "../expectations/bidder-model.js";
import type { Yardstick } from "../expectations/samples/draws.js";
import { type Audience, GuessTests } from "./guess-tests.js";
import { type MainRun, runMain } from "./main-run.js";
import type { Point } from "./point.js";
import { Pricer, type Pricing } from "./pricing.js";
import { type Rehearsed, rehearse } from "./rehearsal.js";

/** A range and its lottery: all that an auction and public projects do differently. */
export interface AllocationRule<RangePoint extends Point> {
  learn(profiles: readonly Profile[]): Task<BidderModel[]>;
  start(models: readonly BidderModel[]): RangePoint;
  audiences(main: RangePoint): Audience[];
  /** How many outcomes are rehearsed where some bidder has to be asked about them. */
  readonly outcomeCount: number;
  /** Each bidder's bundles in `count` outcomes. */
  drawOutcomes(main: RangePoint, count: number, random: Random): Query[];
  /** For each bidder, a lower bound on its values, where the lottery allows one. */
  floors?(main: RangePoint): Yardstick[];
  onStep?(main: RangePoint, step: number, gap: number): void;
}

export interface BidderOutcome extends Rehearsed, Pricing {
  readonly model: BidderModel;
  /** W. */
  readonly welfareWithout: number;
  /** π. */
  readonly price: number;
}

export interface Solution<RangePoint extends Point>
  extends MainRun,
    Pick<Decision, "basis" | "guessDraws" | "converged"> {
  readonly main: RangePoint;
  readonly bidders: readonly BidderOutcome[];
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
export function* search<RangePoint extends Point>(
  auction: Auction,
  rule: AllocationRule<RangePoint>,
): Task<Solution<RangePoint>> {
  auction.emit({ type: "phase", phase: "learning" });
  let models = yield* rule.learn(yield* askProfiles(auction));

  for (let attempt = 0; ; attempt++) {
    const seed = deriveSeed(auction.seed, "attempt", attempt);
    const main = rule.start(models);
    auction.emit({ type: "phase", phase: "search" });
    let step = 0;
    const onStep = (gap: number) => rule.onStep?.(main, step++, gap);
    const { run, readings } = yield* runMain(auction, main, new Random(seed, "main"), onStep);

    auction.emit({ type: "phase", phase: "pricing" });
    const tests = new GuessTests(main, rule.audiences(main), auction.settings.epsilon, new Random(seed, "guess tests"));
    const pricings = yield* new Pricer(auction, main, readings, tests, new Random(seed, "pricing")).priceAll();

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
      const verdicts = [run, ...pricings].map((each) => each.verdict);
      const verdict = (["short", "close"] as const).find((worst) => verdicts.includes(worst)) ?? run.verdict;
      const figures = { ...run, verdict, basis: basisOf(models), ...tests.figures, converged: verdict !== "short" };
      return { main, bidders: outcomesOf(models, pricings, rehearsed), ...figures };
    }
    models = models.map((model, bidder) => (rehearsed[bidder].isRefuted ? withoutGuesses(model) : model));
  }
}
