import type { Outcome } from "#bidder/core";
import { functionOracle, type ValueFunction } from "#bundles/function-oracle.js";
import { InputError } from "#support";
import { bidFromNode, type NodeBidOptions } from "./node-bid.js";

export interface JoinOptions
  extends Pick<NodeBidOptions, "url" | "name" | "token" | "secret" | "ca" | "retrySeconds" | "signal"> {
  readonly value: ValueFunction;
}

/** Bids in an auction that is hosted elsewhere. Rejects with a `ProtocolError` if the bidder is refused or dropped. */
export async function joinAuction(options: JoinOptions): Promise<Outcome> {
  const { url, name, token, secret, ca, retrySeconds, signal, value } = options;
  if (typeof value !== "function") throw new InputError("value must be a function from a bundle to its value.");
  const valuation: NodeBidOptions["valuation"] = ({ items }) => functionOracle(name, value, items);
  const outcome = await bidFromNode({ url, name, token, secret, ca, retrySeconds, signal, valuation });
  if (!outcome) throw new Error("The auctioneer closed without an auction.");
  return outcome;
}
