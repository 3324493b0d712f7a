import type { Bundle } from "#bundles";
import { sum } from "#support";
import type { Answer } from "../core/evidence.js";
import type { Auction, Decision, Mechanism } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";

interface Bid extends Answer {
  readonly bidder: number;
  readonly marginal: number;
}

/** What a bidder says that its holding would be worth with `item`, which comes after all that it holds. */
function* askBid(profile: Profile, held: Answer, item: number): Task<Bid> {
  const bundle: Bundle = [...held.bundle, item];
  const [value] = held.bundle.length === 0 ? [profile.singletons[item]] : yield* profile.askAbout([bundle]);
  const bid = { bidder: profile.bidder, bundle, value, marginal: value - held.value };
  profile.checkMarginal(item, bid.marginal, () => [held, bid]);
  return bid;
}

function* decide(auction: Auction): Task<Decision> {
  auction.emit({ type: "phase", phase: "learning" });
  const profiles = yield* askProfiles(auction);
  const holdings = profiles.map((): Answer => ({ bundle: [], value: 0 }));

  auction.emit({ type: "phase", phase: "search" });
  for (const [item, { supply }] of auction.items.entries()) {
    const interested = profiles.filter(({ singletons }) => singletons[item] > 0);
    const bids = yield* together(interested.map((profile) => askBid(profile, holdings[profile.bidder], item)));
    // The sort is stable, so a tie goes to the earlier bidder.
    const ranked = bids.filter(({ marginal }) => marginal > 0).sort((a, b) => b.marginal - a.marginal);
    for (const bid of ranked.slice(0, supply)) holdings[bid.bidder] = bid;
  }

  return {
    converged: true,
    expectedWelfare: sum(holdings.map(({ value }) => value)),
    awards: holdings.map(({ bundle, value }) => ({ bundle, value, payment: value, expectedPayment: value })),
  };
}

export const greedyFirstPrice: Mechanism = {
  guarantee: "Lying pays. If nobody lies and returns diminish, it reaches at least half of the best welfare.",
  decide,
};
