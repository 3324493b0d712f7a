import { deriveSeed, Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import { askProfiles } from "../../../core/profile.js";
import type { Task } from "../../../core/task.js";
import { basisOf, learnBidders, withoutGuesses } from "../../../expectations/bidder-model.js";
import { type BidderSolution, type RangeSolution, statedFigures } from "../../1-range/solution.js";
import { type Drawn, drawOutcome } from "./final-draw.js";
import { GuessTests } from "./guess-tests.js";
import { Layout } from "./layout.js";
import { runMain } from "./main-run.js";
import { Point } from "./point.js";
import { Pricer, type Pricing } from "./pricing.js";

function bidderSolutions(main: Point, pricings: readonly Pricing[], drawn: readonly Drawn[]): BidderSolution[] {
  return main.layout.models.map(({ profile }, bidder) => {
    const { bundle, value, expectedValue, valueError } = drawn[bidder];
    const { externality, tolerance } = pricings[bidder];
    // Summed afresh, since subtracting this bidder from the total could round the others away.
    const othersValue = sum(drawn.map((other, index) => (index === bidder ? 0 : other.expectedValue)));
    return {
      probabilities: main.layout.rowOf(bidder, main.p),
      ...statedFigures(profile),
      expectedValue,
      valueError,
      welfareWithout: Math.max(0, othersValue + externality),
      price: Math.max(0, externality),
      toleranceWithout: tolerance,
      bundle,
      value,
    };
  });
}

/** The main run, the run without each bidder, and the draw. A refuted guess is sampled instead, and all is redone. */
export function* solveFast(auction: Auction): Task<RangeSolution> {
  auction.emit({ type: "phase", phase: "learning" });
  const profiles = yield* askProfiles(auction);
  let models = yield* learnBidders(auction, profiles);

  for (let attempt = 0; ; attempt++) {
    const seed = deriveSeed(auction.seed, "attempt", attempt);
    const main = Point.start(new Layout(auction, models));
    auction.emit({ type: "phase", phase: "search" });
    const run = yield* runMain(auction, main, new Random(seed, "main"));
    auction.emit({ type: "phase", phase: "pricing" });
    const guessTests = new GuessTests(main, auction.settings.epsilon, new Random(seed, "guess tests"));
    const pricings = yield* new Pricer(auction, main, run, guessTests, new Random(seed, "pricing")).priceAll();
    auction.emit({ type: "phase", phase: "draw" });
    const drawn = yield* drawOutcome(auction, main, guessTests, new Random(auction.seed, "draw", attempt));

    if (drawn.every(({ isRefuted }) => !isRefuted)) {
      const converged = run.converged && pricings.every((pricing) => pricing.converged);
      const basis = basisOf(models);
      return { bidders: bidderSolutions(main, pricings, drawn), gap: run.gap, basis, converged };
    }
    models = models.map((model, bidder) => (drawn[bidder].isRefuted ? withoutGuesses(model) : model));
  }
}
