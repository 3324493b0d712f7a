import { readRecord } from "#auctioneer";
import type { ScenarioBidder } from "#scenarios";
import type { PlainQuery } from "./answers-of.js";
import type { AuctionFlags } from "./flags.js";

/** By name, what a resumed record holds of the bidders with a strategy. Call it once the torn tail is cut off. */
export function askedBefore(
  bidders: readonly ScenarioBidder[],
  flags: Pick<AuctionFlags, "record" | "resume">,
): Map<string, PlainQuery[]> {
  const names = new Set(bidders.filter(({ strategy }) => strategy !== undefined).map(({ name }) => name));
  if (!flags.resume || flags.record === undefined || names.size === 0) return new Map();
  return new Map(
    readRecord(flags.record)
      .bidders.filter(({ name }) => names.has(name))
      .map(({ name, answers }) => [name, answers.map(({ query }) => ({ ...query, masks: [...query.masks] }))]),
  );
}
