import { LIMITS } from "#support";
import type { Auction } from "../core/mechanism.js";
import { basisOf } from "../expectations/bidder-model.js";
import { NOBODY, type Point } from "./point.js";

const TABLE_TOLERANCE = 1e-7;
/** Among more bidders than this, sampled runs aim no finer, so that their cost keeps in step with the market. */
const MOST_SHARES = 64;
/** A sampled run's gap, in units of ε times one bidder's share of the welfare; and the fewest bidders that it counts. */
const SAMPLED = { main: { units: 1, fewestShares: 10 }, without: { units: 2, fewestShares: 3 } };
const BUDGET = { panelSize: 16_384, steps: 20_000, attempts: 12 };
/** Answers that break the model may never let the gap close. */
const BUDGET_IN_DOUBT = { panelSize: 256, steps: 300, attempts: 0 };
/** Attempt a has this many times the first one's moving draws, to the power a(a + 1)/2: most need just a little more. */
const GROWTH = 1.7;
/** A local model is only worth so much climbing. */
const MODEL_STEPS = 400;

/** Gaps, as shares of a run's own welfare, and what it may spend to reach them. */
export interface Tolerances {
  /** Where the ascent stops. */
  readonly aim: number;
  /** If set, the ascent at first leaves alone the items whose relative gap is below this. */
  readonly firstCalm?: number;
  /** The most that the run accepts before its budget is spent. */
  readonly enough: number;
  /** The most that a certified run may leave. */
  readonly allowed: number;
  readonly steps: number;
  readonly panelSize: number;
  /** A run without a bidder goes on for this many attempts, on panels of that size, while it is not certified. */
  readonly attempts: number;
}

/**
 * The bidder that a run leaves out has no say here, since the run sets its price. The main run goes further than the
 * others, which then need not redo its work.
 */
export function tolerancesFor({ bidders, evidence, settings }: Auction, { layout, absent }: Point): Tolerances {
  const { epsilon } = settings;
  const present = layout.models.filter((_, bidder) => bidder !== absent);
  const budget = present.some(({ profile }) => evidence.isAgainst(profile.bidder)) ? BUDGET_IN_DOUBT : BUDGET;
  const basis = basisOf(present);
  // A price is a difference of two welfares, so what counts is the error beside one bidder's share.
  // Among few bidders that would leave too much welfare unclaimed.
  if (basis === "sampled") {
    const { units, fewestShares } = SAMPLED[absent === NOBODY ? "main" : "without"];
    const enough = (units * epsilon) / Math.max(fewestShares, Math.min(MOST_SHARES, bidders.length));
    return { ...budget, steps: Math.min(budget.steps, MODEL_STEPS), aim: enough / 16, enough, allowed: epsilon };
  }
  const allowed = Math.min(epsilon / Math.max(40, bidders.length) / 2, basis === "guessed" ? 1 : TABLE_TOLERANCE);
  if (absent === NOBODY) return { ...budget, aim: allowed / 100, enough: allowed, allowed };
  // An imbalance costs about its square. Few runs are cheap, so they use less of that room and give finer prices.
  const firstCalm = (Math.sqrt(allowed) * bidders.length) / LIMITS.bidders;
  return { ...budget, aim: allowed, firstCalm, enough: allowed, allowed };
}

/**
 * The moving draws on which the runs without a bidder are judged, whose noise is a share of one bidder's value. Like the
 * baseline's size, their number follows from the settings and the number of bidders, so that no answer has a say in it.
 */
export function changeSize({ bidders, settings }: Auction, attempt: number): number {
  const wanted = (2 * Math.min(1, MOST_SHARES / bidders.length)) / settings.epsilon;
  const first = Math.ceil(Math.max(32, Math.min(wanted, BUDGET.panelSize / 4)));
  return Math.min(BUDGET.panelSize, Math.ceil(first * GROWTH ** ((attempt * (attempt + 1)) / 2)));
}

/** The draws at the main run's point from which those runs measure their changes. Each level has four times as many. */
export function baselineSize({ bidders, settings }: Auction, level: number): number {
  const first = Math.max(128, (3 * Math.min(1, MOST_SHARES / bidders.length)) / settings.epsilon);
  return Math.min(BUDGET.panelSize, first * 4 ** level);
}
