import { Random } from "#random";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { askProfiles } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { vcgDecision } from "../core/vcg-decision.js";
import { probe } from "./checks.js";
import { clear, refresh } from "./clearing.js";
import { DescendingAuction } from "./descending-auction.js";

/** Runs without a bidder share their rounds, as many at a time as visit this many arcs between them. */
const ARCS_AT_ONCE = 1e8;
const PROBED_AT_ONCE = 200;

/** The VCG price: what the others gain when the bidder's units go back on sale. None of its answers enters it. */
function* priceOf({ evidence, emit }: Auction, descent: DescendingAuction, bidder: number): Task<number> {
  const rest = descent.without(bidder);
  yield* clear(rest, evidence);
  emit({ type: "priced", bidder, price: rest.gain, steps: descent.traders[bidder].bundle.length });
  return rest.gain;
}

function* decide(auction: Auction): Task<Decision> {
  const { evidence, seed } = auction;
  auction.emit({ type: "phase", phase: "learning" });
  const profiles = yield* askProfiles(auction);

  auction.emit({ type: "phase", phase: "search" });
  const descent = DescendingAuction.open(profiles, auction.items);
  yield* clear(descent, evidence);
  yield* refresh(descent, evidence);
  const holdings = descent.traders.map(({ bundle, position }) => ({ bundle, value: position?.value ?? 0 }));

  auction.emit({ type: "phase", phase: "pricing" });
  const pricing = profiles.map(({ bidder }) => priceOf(auction, descent, bidder));
  const probing = profiles.map((profile, bidder) =>
    probe(evidence, profile, holdings[bidder], descent.prices, new Random(seed, "probe", bidder)),
  );
  const prices = yield* together(pricing, Math.ceil(ARCS_AT_ONCE / (1 + descent.size)));
  yield* together(probing, PROBED_AT_ONCE);
  return vcgDecision(holdings, prices, evidence.violations.length === 0);
}

export const substitutesVcg: Mechanism = {
  guarantee: "No lie pays, and the allocation is the best one, if each bidder is gross substitutes; else neither.",
  decide,
};
