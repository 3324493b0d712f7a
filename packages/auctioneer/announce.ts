import type { Outcome, Start } from "#protocol";
import type { Transcript } from "./conduct/transcript.js";
import type { AuctionResult } from "./result.js";

/** The same for a resumed auction, so that its bidders go on where they were. */
export function startOf({ terms, commitment: { hash: commitment } }: Transcript): Start {
  return { auction: commitment.slice(0, 16), items: terms.items, settings: terms.settings, commitment };
}

/** What each bidder is told, by name. Prices and welfare stay out, since they speak of the others. */
export function outcomesOf(transcript: Transcript, result: AuctionResult): Map<string, Outcome> {
  const { ledgers, outcome } = transcript;
  const { auction, commitment } = startOf(transcript);
  const digests = new Map(ledgers.map(({ name }, seat) => [name, outcome?.digests[seat]]));
  return new Map(
    result.bidders.map(({ name, bundle, value, payment }) => [
      name,
      { auction, bundle, value, payment, chosen: result.chosen, commitment, digest: digests.get(name) },
    ]),
  );
}
