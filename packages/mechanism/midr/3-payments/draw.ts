import { type Bundle, bundleAt, queryOf } from "#bundles";
import { Random } from "#random";
import { sum } from "#support";
import type { Auction } from "../../core/mechanism.js";
import { type Task, together } from "../../core/task.js";
import { formulasOf } from "../../expectations/bidder-model.js";
import { Prediction } from "../../expectations/formulas/prediction.js";
import { type AskedDraws, askAboutDraws } from "../../expectations/samples/draws.js";
import { firstSurprise } from "../../local-search/rehearsal.js";
import { drawAllocations } from "../1-range/rounding.js";
import type { BidderSolution } from "../1-range/solution.js";
import { hideAmong, independentDraws } from "./decoys.js";
import type { Tariff } from "./tariff.js";

/** A bidder's place in the lottery. `bill` is what it pays there on average. */
export interface Ticket {
  readonly bidder: BidderSolution;
  readonly tariff: Tariff;
  readonly bill: number;
}

/** What the lottery gave a bidder. */
export interface Lot {
  readonly bundle: Bundle;
  readonly value: number;
  readonly payment: number;
  /** Absent where the charge is flat. */
  readonly chargeShare?: number;
  /** Its formulas foretold its answers, or it has none. */
  readonly isAsForetold: boolean;
}

/**
 * The draws' bill is `bill` times their mean weight over the expected weight. That is `bill` on average, whatever is
 * answered. The answers only spread it over the draws, so answering 0 for one moves its part to the others.
 */
function charge({ bidder, tariff, bill }: Ticket, { draws, values }: AskedDraws, outcome: number) {
  const { yardstick } = tariff;
  if (!yardstick) return { payment: bill };
  const rate = bill > 0 ? bill / yardstick.mean : 0;
  const drawsBill = (rate * sum(yardstick.values(draws))) / draws.count;
  const believed = bidder.model.profile.withinReason(draws, values);
  const meanValue = sum(believed) / draws.count;
  if (meanValue === 0) return { payment: drawsBill, chargeShare: rate };
  const chargeShare = drawsBill / meanValue;
  return { payment: chargeShare * believed[outcome], chargeShare };
}

/** The bundle is never asked about on its own, but among decoys from the same lottery. */
function* lotOf({ items, bidders, seed }: Auction, ticket: Ticket, bundle: Bundle): Task<Lot> {
  const { model, probabilities, rehearsal } = ticket.bidder;
  if (!rehearsal) {
    const value = new Prediction(formulasOf(model), items.length).value(bundle);
    const known = { draws: queryOf([bundle]), values: Float64Array.of(value) };
    return { bundle, value, ...charge(ticket, known, 0), isAsForetold: true };
  }
  const random = new Random(seed, "decoys", bidders[model.profile.bidder]);
  const draws = independentDraws(probabilities, ticket.tariff.draws, random);
  const outcome = hideAmong(draws, bundle, random);
  const asked = yield* askAboutDraws(model.profile, draws);
  const isAsForetold = !firstSurprise(model, [draws], [asked.values]);
  return { bundle, value: asked.values[outcome], ...charge(ticket, asked, outcome), isAsForetold };
}

/** Draws the allocation, once. Who takes part, and every bill, is final by now. */
export function drawLots(auction: Auction, tickets: readonly Ticket[]): Task<Lot[]> {
  auction.emit({ type: "phase", phase: "draw" });
  const rows = tickets.map(({ bidder }) => bidder.probabilities);
  const allocation = drawAllocations(rows, auction.items, 1, new Random(auction.seed, "draw", 0));
  return together(tickets.map((ticket, at) => lotOf(auction, ticket, bundleAt(allocation[at], 0))));
}
