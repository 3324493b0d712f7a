import type { BidderResult, MechanismResult } from "#mechanism";
import { INACTIVE_CHANCE, oddsOf } from "#mechanism/midr/3-payments/wrapper.js";
import type { Outcome, Start } from "#protocol";
import type { Transcript } from "./conduct/transcript.js";
import type { AuctionResult } from "./result.js";

/** The same for a resumed auction, so that its bidders go on where they were. */
export function startOf({ terms, commitment: { hash: commitment } }: Transcript): Start {
  return { auction: commitment.slice(0, 16), items: terms.items, settings: terms.settings, commitment };
}

export type Chances = Pick<Outcome, "chances" | "grandBundleChance">;

/** What a bidder stood to get before the draw, the wrapper's branches included. Empty where nothing was drawn. */
export function chancesOf({ branch, bidders, settings }: MechanismResult, bidder: BidderResult): Chances {
  const { probabilities, active = true } = bidder;
  if (!probabilities) return {};
  const odds = branch && oddsOf(bidders.length, settings.wrapperScale);
  const held = active ? (odds?.vcg ?? 1) : 0;
  const chances = Object.entries(probabilities).map(([item, chance]) => ({ item, chance: held * chance }));
  return {
    chances: chances.filter(({ chance }) => chance > 0),
    ...(odds && { grandBundleChance: odds.grandBundle * (active ? 1 : INACTIVE_CHANCE) }),
  };
}

/** What each bidder is told, by name. Prices and welfare stay out, since they speak of the others. */
export function outcomesOf(transcript: Transcript, result: AuctionResult): Map<string, Outcome> {
  const { ledgers, outcome } = transcript;
  const { auction, commitment } = startOf(transcript);
  const digests = new Map(ledgers.map(({ name }, seat) => [name, outcome?.digests[seat]]));
  return new Map(
    result.bidders.map((bidder) => {
      const { name, bundle, value, payment } = bidder;
      const award = { bundle, value, payment, chosen: result.chosen, ...chancesOf(result, bidder) };
      return [name, { auction, ...award, commitment, digest: digests.get(name) }];
    }),
  );
}
