import { Random } from "#random";
import type { Auction } from "../../core/mechanism.js";
import type { Task } from "../../core/task.js";
import { formulasOf } from "../../expectations/bidder-model.js";
import { Yardstick } from "../../expectations/formulas/yardstick.js";
import { type AskedDraws, askAboutDraws, independentDraws, meanAndVariance } from "../../expectations/samples/draws.js";
import { DRAWS } from "../1-range/rounding.js";
import type { BidderSolution } from "../1-range/solution.js";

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
  /** A draw weighs its value by this, plus `extra`. Absent where the charge is flat. */
  readonly yardstick?: Yardstick;
  readonly extra: number;
}

/** Trusts what a rehearsal's answers add to the yardstick, less a margin for noise and for what it did not show. */
function tariffFrom(bidder: BidderSolution, yardstick: Yardstick, rehearsal: AskedDraws): Tariff {
  const { count, scope } = rehearsal.draws;
  const { mean, variance } = meanAndVariance(yardstick.excessOf(rehearsal));
  const largeBundle = bidder.expectedValue + Math.max(0, ...scope.map((item) => bidder.model.profile.singletons[item]));
  // The rehearsal and the draws that count each have that variance.
  const margin = STANDARD_ERRORS * Math.sqrt((2 * variance) / count) + (UNSEEN_DRAWS * largeBundle) / count;
  return { chargeable: yardstick.mean + mean - margin, draws: count, yardstick, extra: Math.max(0, mean - margin) };
}

/** The first tariff under which `bill` is chargeable, or else the one that comes closest. */
export function* tariffFor(auction: Auction, bidder: BidderSolution, bill: number): Task<Tariff> {
  const { model, probabilities, expectedValue, rehearsal } = bidder;
  const draws = rehearsal ? DRAWS : 1;
  // By overstating a bundle that it seldom wins, a bidder could move its whole bill there.
  if (auction.settings.charge === "flat" || model.profile.isErratic)
    return { chargeable: expectedValue, draws, extra: 0 };

  const floor = Yardstick.floorOf(model, probabilities);
  const certain: Tariff = { chargeable: floor.mean, draws, yardstick: floor, extra: 0 };
  if (!rehearsal) return certain;
  const closest = model.guesses.size > 0 ? new Yardstick(formulasOf(model), probabilities) : floor;
  const tariffs = [tariffFrom(bidder, closest, rehearsal), certain];
  const enough = tariffs.find(({ chargeable }) => chargeable >= bill);
  if (enough) return enough;

  const random = new Random(auction.seed, "long rehearsal", auction.bidders[model.profile.bidder]);
  const longer = yield* askAboutDraws(model.profile, independentDraws(probabilities, MANY_DRAWS, random));
  const finer = tariffFrom(bidder, closest, longer);
  return finer.chargeable > certain.chargeable ? finer : certain;
}
