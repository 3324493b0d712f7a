import type { Oracle } from "#bundles";
import { functionOracle, type ValueFunction } from "#bundles/function-oracle.js";
import { InputError, LIMITS, quote } from "#support";
import type { Terms } from "./conduct/commitment.js";
import { conduct } from "./conduct/conduct.js";
import { localParticipant } from "./conduct/participant.js";
import { type AuctionOptions, checkNames } from "./inputs.js";
import { type KnownBidders, openTranscript } from "./open-transcript.js";
import type { AuctionResult } from "./result.js";

export interface RunOptions extends AuctionOptions {
  readonly bidders: readonly (Oracle | { readonly name: string; readonly value: ValueFunction })[];
}

/** An auction in this process, among oracles that are made once the terms are known. */
export async function runAmong(
  known: KnownBidders,
  oraclesFor: (terms: Terms) => readonly Oracle[],
  options: AuctionOptions,
): Promise<AuctionResult> {
  const transcript = await openTranscript(options, known.names.length, known);
  try {
    if (!transcript.seats) transcript.start(known.names.map((name) => ({ name })));
    return await conduct(transcript, oraclesFor(transcript.terms).map(localParticipant), options);
  } finally {
    transcript.store?.close();
  }
}

/** Runs an auction in this process. `made` has the oracles of the bidders that bring no function. */
export async function runAuction(
  { bidders, ...options }: AuctionOptions & { readonly bidders: readonly { readonly name: string }[] },
  made: ReadonlyMap<string, (terms: Terms) => Oracle> = new Map(),
): Promise<AuctionResult> {
  if (!Array.isArray(bidders)) throw new InputError("bidders must be a list of { name, value }, or of oracles.");
  const names = bidders.map((bidder) => bidder?.name);
  checkNames(names, "bidder", LIMITS.bidders);
  const unable = bidders.find(({ name, ask, value }) => typeof (ask ?? value ?? made.get(name)) !== "function");
  if (unable)
    throw new InputError(`The bidder ${quote(unable.name)} needs a function, as value or as ask, or a valuation.`);

  const oraclesFor = (terms: Terms): Oracle[] =>
    bidders.map((bidder) => {
      if (bidder.ask) return bidder;
      return (
        made.get(bidder.name)?.(terms) ?? functionOracle(bidder.name, (bundle) => bidder.value(bundle), terms.items)
      );
    });
  return runAmong({ names }, oraclesFor, options);
}
