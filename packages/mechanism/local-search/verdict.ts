import type { Auction } from "../core/mechanism.js";
import type { Verdict } from "../core/result.js";
import { basisOf } from "../expectations/bidder-model.js";
import type { ClimbLimits } from "./climb.js";
import { NOBODY, type Point } from "./point.js";

/** What a run aims for, and what it may spend. Gaps are shares of its own welfare. */
export interface Limits extends ClimbLimits {
  readonly tolerance: number;
  /** The most that a run may leave when its budget is spent, and still be certified. */
  readonly looseTolerance: number;
  readonly mostDraws: number;
}

/**
 * The bidder that a run leaves out has no say here, since the run sets its price. A price is a difference of two
 * welfares, so what counts is the error beside one bidder's share: tolerances go with ε / n.
 */
export function limitsOf({ bidders, evidence, settings, tuning }: Auction, { layout, absent }: Point): Limits {
  const { tolerance: rules, ascent, sampling } = tuning;
  const present = layout.models.filter((_, bidder) => bidder !== absent);
  const basis = basisOf(present);
  // Answers that break the model may never let the gap close.
  const isInDoubt = present.some(({ profile }) => evidence.isAgainst(profile.bidder));
  const mostSteps = isInDoubt || basis === "sampled" ? ascent.fewSteps : ascent.mostSteps;
  const budget = { mostSteps, mostDraws: isInDoubt ? sampling.fewestToJudge : sampling.mostDraws };
  const [{ epsilon }, count] = [settings, bidders.length];

  if (basis === "sampled") {
    const shares = absent === NOBODY ? Math.max(rules.fewestBidders, count) : count + 1;
    const tolerance = ((absent === NOBODY ? 1 : rules.sampledWithout) * epsilon) / Math.min(rules.manyBidders, shares);
    return { ...budget, aim: tolerance / ascent.finer, tolerance, looseTolerance: epsilon };
  }
  const guessed = (rules.formulas * epsilon) / Math.max(rules.manyBidders, count);
  const tolerance = basis === "exact" ? Math.min(guessed, rules.tables) : guessed;
  const limits = { ...budget, tolerance, looseTolerance: tolerance };
  // The main run goes further than the others, which then need not redo its work.
  if (absent === NOBODY) return { ...limits, aim: tolerance / ascent.finer ** 2 };
  // An imbalance costs about its square. Few runs are cheap, so they leave less of it and give finer prices.
  return { ...limits, aim: tolerance, ripple: (Math.sqrt(tolerance) * count) / ascent.rippleBidders };
}

/** What is known of a run's point. */
export interface Judgement {
  readonly gap: number;
  readonly welfare: number;
  /** The bundles of the panel that judged it. Absent where nothing is sampled, so that another pass would not help. */
  readonly draws?: number;
  /** The standard error of the price that it sets is above what is allowed. */
  readonly isPriceNoisy?: boolean;
}

/** The one test that ends a run. Undefined where it goes on. */
export function verdictOf(
  { gap, welfare, draws = Infinity, isPriceNoisy }: Judgement,
  limits: Limits,
): Verdict | undefined {
  if (gap <= limits.tolerance * welfare && !isPriceNoisy) return "met-tolerance";
  if (draws < limits.mostDraws) return undefined;
  return gap <= limits.looseTolerance * welfare ? "close" : "short";
}
