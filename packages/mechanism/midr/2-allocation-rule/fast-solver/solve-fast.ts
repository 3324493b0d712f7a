import { indices } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import type { Task } from "../../../core/task.js";
import { learnBidders } from "../../../expectations/bidder-model.js";
import type { Audience } from "../../../local-search/guess-tests.js";
import { search } from "../../../local-search/search.js";
import { DRAWS, drawAllocations } from "../../1-range/rounding.js";
import type { BidderSolution, RangeSolution } from "../../1-range/solution.js";
import { bestItems } from "../../3-payments/yardstick.js";
import { AuctionLayout } from "./auction-layout.js";
import { AuctionPoint } from "./auction-point.js";

function audiences({ layout }: AuctionPoint): Audience[] {
  const { models, firstEntry, itemOf } = layout;
  return models.map(({ profile: { support } }, bidder) => {
    const entries = indices(support.length).map((place) => firstEntry[bidder] + place);
    return { bidders: [bidder], scope: support, coordinates: entries.sort((a, b) => itemOf[a] - itemOf[b]) };
  });
}

/** The local search over an auction's range. */
export function* solveFast(auction: Auction): Task<RangeSolution> {
  const { main, bidders, ...verdict } = yield* search<AuctionPoint>(auction, {
    learn: (profiles) => learnBidders(auction, profiles),
    start: (models) => AuctionPoint.start(new AuctionLayout(auction, models)),
    audiences,
    outcomeCount: DRAWS,
    drawOutcomes: ({ layout, p }, count, random) => drawAllocations(layout.rowsOf(p), auction.items, count, random),
    floors: ({ layout, p }) => layout.rowsOf(p).map((row, bidder) => bestItems(layout.models[bidder], row, 1)),
    onStep: ({ layout, p, welfare }, step, gap) =>
      auction.emit({ type: "step", step, welfare, gap, probabilities: () => layout.rowsOf(p) }),
  });
  const probabilities = main.layout.rowsOf(main.p);
  const solutions = bidders.map(
    ({ allowance, ...figures }, bidder): BidderSolution => ({
      ...figures,
      probabilities: probabilities[bidder],
      grandValue: figures.model.profile.grandValue,
      toleranceWithout: allowance,
    }),
  );
  return { ...verdict, bidders: solutions };
}
