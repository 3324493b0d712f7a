import { Random } from "#random";
import { sum } from "#support";
import { ROUNDING } from "../core/evidence.js";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { askProfiles } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { vcgDecision } from "../core/vcg-decision.js";
import { type Certificate, certificateOf } from "./certificate.js";
import { probe, TABLE_ITEMS } from "./checks.js";
import { clear, refresh } from "./clearing.js";
import { DescendingAuction } from "./descending-auction.js";

/** Runs without a bidder share their rounds, as many at a time as visit this many arcs between them. */
const ARCS_AT_ONCE = 1e8;
const PROBED_AT_ONCE = 200;

interface Run extends Certificate {
  /** Each trader's value for what it ends with. */
  readonly values: readonly number[];
}

function* runToEnd(descent: DescendingAuction): Task<Run> {
  yield* clear(descent);
  yield* refresh(descent);
  return { ...certificateOf(descent), values: descent.traders.map(({ position }) => position?.value ?? 0) };
}

/**
 * Going on from the main run is quick, but the bidder's answers shaped those prices and holdings. So that end counts
 * only if the others' answers prove it the best. Beside a rival that broke the model, no start would prove anything.
 */
function* runWithout({ items, evidence }: Auction, main: DescendingAuction, bidder: number): Task<Run> {
  const warm = main.without(bidder);
  const run = yield* runToEnd(warm);
  const others = warm.traders.map(({ profile }) => profile);
  if (run.gap <= run.rounding || others.some((other) => evidence.isAgainst(other.bidder))) return run;
  return yield* runToEnd(DescendingAuction.open(others, items));
}

function* decide(auction: Auction): Task<Decision> {
  const { evidence, seed, emit } = auction;
  emit({ type: "phase", phase: "learning" });
  const profiles = yield* askProfiles(auction);

  emit({ type: "phase", phase: "search" });
  const descent = DescendingAuction.open(profiles, auction.items);
  const main = yield* runToEnd(descent);
  const probing = descent.traders.map(({ profile, bundle }) =>
    probe(evidence, profile, bundle, descent.prices, new Random(seed, "probe", profile.bidder)),
  );
  yield* together(probing, PROBED_AT_ONCE);

  emit({ type: "phase", phase: "pricing" });
  const runs = [main];
  const pricing = descent.traders.map(function* ({ profile, bundle }, bidder) {
    const run = yield* runWithout(auction, descent, bidder);
    runs.push(run);
    // Trader by trader, so that a giant whose bundle stays the same does not round the others' gains away.
    const price = Math.max(0, sum(main.values.toSpliced(bidder, 1).map((before, at) => run.values[at] - before)));
    emit({ type: "priced", bidder, price, steps: bundle.length });
    const error = main.gap + main.rounding + run.gap + run.rounding;
    return { bundle, value: main.values[bidder], price, error, scale: profile.grandValue };
  });
  const bidders = yield* together(pricing, Math.ceil(ARCS_AT_ONCE / (1 + descent.size)));

  const isBest = evidence.violations.length === 0 && runs.every(({ gap, values }) => gap <= ROUNDING * sum(values));
  const basis = profiles.every(({ support }) => support.length <= TABLE_ITEMS) ? "exact" : "guessed";
  return vcgDecision(bidders, basis, isBest);
}

export const substitutesVcg: Mechanism = {
  guarantee: "No lie pays, and the allocation is the best one, if each bidder is gross substitutes; else neither.",
  decide,
};
