import { Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import { askProfiles } from "../../../core/profile.js";
import type { Task } from "../../../core/task.js";
import { basisOf, learnBidders, withoutGuesses } from "../../../expectations/bidder-model.js";
import { withFetching } from "../../../expectations/samples/sampled-block.js";
import { type BidderSolution, type RangeSolution, statedFigures } from "../../1-range/solution.js";
import { type Drawn, drawOutcome } from "./final-draw.js";
import { Layout } from "./layout.js";
import { Point } from "./point.js";
import { type Pricing, priceAll } from "./pricing.js";
import { FIRST_PANEL_SIZE, Run } from "./run.js";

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
    const layout = new Layout(auction, models);
    const main = Point.start(layout);
    auction.emit({ type: "phase", phase: "search" });
    const run = yield* withFetching(layout.sampled, new Run(auction, main).solve(FIRST_PANEL_SIZE));
    auction.emit({ type: "phase", phase: "pricing" });
    const { pricings, guessTests } = yield* withFetching(layout.sampled, priceAll(auction, main, run.panelSize));
    auction.emit({ type: "phase", phase: "draw" });
    const drawn = yield* drawOutcome(auction, main, guessTests, new Random(auction.seed, "draw", attempt));

    if (drawn.every(({ isRefuted }) => !isRefuted)) {
      const converged = run.gap <= run.allowedGap && pricings.every((pricing) => pricing.converged);
      const basis = basisOf(models);
      return { bidders: bidderSolutions(main, pricings, drawn), gap: run.gap, basis, converged };
    }
    models = models.map((model, bidder) => (drawn[bidder].isRefuted ? withoutGuesses(auction, model) : model));
  }
}
