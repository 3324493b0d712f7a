import { Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../../core/mechanism.js";
import type { Task } from "../../core/task.js";
import { formulasOf } from "../../expectations/bidder-model.js";
import {
  type AskedDraws,
  askAboutDraws,
  excessOver,
  meanAndVariance,
  type Yardstick,
} from "../../expectations/samples/draws.js";
import { DRAWS } from "../1-range/rounding.js";
import type { BidderSolution } from "../1-range/solution.js";
import { independentDraws } from "./decoys.js";
import { bestItems, yardstickOf } from "./yardstick.js";

/** More draws leave less to chance. Only a bidder whose bill is close to its value is asked about so many. */
const MANY_DRAWS = 16 * DRAWS;
/** The margin for noise, in standard errors. A normal error exceeds it once in 10⁹. */
const STANDARD_ERRORS = 6;
/** What no draw of a rehearsal shows comes up this often among as many more at most once in 2³⁰. */
const UNSEEN_DRAWS = 30;

/** How a bidder's bill is laid on the draws of the lottery. It is final before those are made. */
export interface Tariff {
  /** The largest bill that the draws' values cover, if the bidder is in the class. At most about O. */
  readonly chargeable: number;
  /** Among how many draws the outcome hides. */
  readonly draws: number;
  /** What each draw weighs. Absent where the charge is flat. */
  readonly yardstick?: Yardstick;
}

/** The bidder's guessed formulas. Without any, the point between floor and ceiling at which its answers lie on average. */
function closestYardstick({ model, probabilities }: BidderSolution, rehearsal: AskedDraws): Yardstick {
  if (model.guesses.size > 0) return yardstickOf(formulasOf(model), probabilities);
  const [floor, ceiling] = [1, Number.POSITIVE_INFINITY].map((count) => bestItems(model, probabilities, count));
  const [aboveFloor, aboveCeiling] = [floor, ceiling].map((bound) => sum(excessOver(bound, rehearsal)));
  const share = aboveFloor > Math.max(0, aboveCeiling) ? aboveFloor / (aboveFloor - aboveCeiling) : 0;
  const between = (low: number, high: number): number => low + share * (high - low);
  return {
    mean: between(floor.mean, ceiling.mean),
    values(draws) {
      const highs = ceiling.values(draws);
      return floor.values(draws).map((low, draw) => between(low, highs[draw]));
    },
  };
}

/** Trusts the yardstick as far as a rehearsal bears it out, less a margin for noise and for what that did not show. */
function tariffFrom(bidder: BidderSolution, rehearsal: AskedDraws): Tariff {
  const { count, scope } = rehearsal.draws;
  const yardstick = closestYardstick(bidder, rehearsal);
  const { mean, variance } = meanAndVariance(excessOver(yardstick, rehearsal));
  const largeBundle = yardstick.mean + Math.max(0, ...scope.map((item) => bidder.model.profile.singletons[item]));
  // The rehearsal and the draws that count each have that variance.
  const margin = STANDARD_ERRORS * Math.sqrt((2 * variance) / count) + (UNSEEN_DRAWS * largeBundle) / count;
  return { chargeable: yardstick.mean + Math.min(0, mean) - margin, draws: count, yardstick };
}

/** The first tariff under which `bill` is chargeable, or else the one that comes closest. */
export function* tariffFor(auction: Auction, bidder: BidderSolution, bill: number): Task<Tariff> {
  const { model, probabilities, expectedValue, rehearsal } = bidder;
  const draws = rehearsal ? DRAWS : 1;
  // By overstating a bundle that it seldom wins, a bidder could move its whole bill there.
  if (auction.settings.charge === "flat" || model.profile.isErratic) return { chargeable: expectedValue, draws };

  const floor = bestItems(model, probabilities, 1);
  const certain: Tariff = { chargeable: floor.mean, draws, yardstick: floor };
  if (!rehearsal) return certain;
  const enough = [tariffFrom(bidder, rehearsal), certain].find(({ chargeable }) => chargeable >= bill);
  if (enough) return enough;

  const random = new Random(auction.seed, "long rehearsal", auction.bidders[model.profile.bidder]);
  const finer = tariffFrom(
    bidder,
    yield* askAboutDraws(model.profile, independentDraws(probabilities, MANY_DRAWS, random)),
  );
  return finer.chargeable > certain.chargeable ? finer : certain;
}
