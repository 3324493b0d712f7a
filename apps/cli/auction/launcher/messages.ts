import type { AuctionResult, KnownBidders } from "#auctioneer";
import type { Item } from "#bundles";
import { InputError, messageOf } from "#support";
import type { RunBidder } from "../answers-of.js";
import type { AuctionFlags } from "../flags.js";

// What the launcher and its children tell each other. It travels on their private channel, never on a command line.

/** It holds no valuation. */
export type ToAuctioneer =
  | {
      readonly type: "open";
      readonly items: readonly Item[];
      readonly known: KnownBidders;
      /** One for each name. */
      readonly tokens: readonly string[];
      readonly flags: AuctionFlags;
    }
  | { readonly type: "crashed"; readonly names: readonly string[]; readonly reason: string };

export interface ToBidders {
  readonly url: string;
  readonly items: readonly Item[];
  /** There are more bidder processes than cores. */
  readonly isCrowded: boolean;
  readonly bidders: readonly (RunBidder & { readonly token: string })[];
}

interface Failure {
  readonly type: "failed";
  readonly message: string;
  readonly isInput: boolean;
}

export type FromChild =
  | { readonly type: "listening"; readonly url: string; readonly seed: string }
  | { readonly type: "result"; readonly result: AuctionResult }
  | Failure;

export function tellLauncher(message: FromChild): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

export function reportFailure(error: unknown): Promise<void> {
  if (process.env.CANDOR_DEBUG) console.error(error);
  return tellLauncher({ type: "failed", message: messageOf(error), isInput: error instanceof InputError });
}

export function errorOf({ message, isInput }: Failure): Error {
  return isInput ? new InputError(message) : new Error(message);
}

/** However the launcher ends, `kill -9` included, its channel closes. */
export function endWithLauncher(): void {
  process.on("disconnect", () => process.exit(1));
  if (!process.connected) process.exit(1);
}
