import type { Outcome } from "#bidder/core";
import { functionOracle, type ValueFunction } from "#bundles/function-oracle.js";
import { InputError } from "#support";
import type { ValuationSpec } from "#valuations";
import { parseValuation } from "#valuations/schema";
import { Matches } from "./matches.js";
import { bidFromNode, type NodeBidOptions } from "./node-bid.js";
import { applyOwnStrategy, type Strategy } from "./strategies/index.js";

type Place = Pick<NodeBidOptions, "url" | "name" | "token" | "secret" | "ca" | "retrySeconds" | "signal">;
type Answering = Pick<NodeBidOptions, "valuation" | "onOutcome">;

export interface JoinOptions extends Place {
  readonly value: ValueFunction;
}

export interface StrategyJoinOptions extends Place, Pick<Strategy, "bid"> {
  /** The true valuation, where the auctioneer deals none. */
  readonly valuation?: ValuationSpec;
}

function playing(options: StrategyJoinOptions): Answering {
  const own = options.valuation && parseValuation(options.valuation);
  const matches = new Matches();
  return {
    valuation(start) {
      const valuation = start.valuation === undefined ? own : parseValuation(JSON.parse(start.valuation));
      if (!valuation) throw new InputError("This auctioneer deals no valuations, so give a valuation beside bid.");
      return applyOwnStrategy(options, matches.begin(start, valuation));
    },
    onOutcome: (outcome) => matches.end(outcome),
  };
}

function answering(options: JoinOptions | StrategyJoinOptions): Answering {
  if ("value" in options && typeof options.value === "function") {
    return { valuation: ({ items }) => functionOracle(options.name, options.value, items) };
  }
  if ("bid" in options && typeof options.bid === "function") return playing(options);
  throw new InputError("value must be a function from a bundle to its value, or bid a strategy's function.");
}

/**
 * Bids in an auction or a tournament that is hosted elsewhere, and gives the last outcome.
 * Rejects with a `ProtocolError` if the bidder is refused or dropped.
 */
export async function joinAuction(options: JoinOptions | StrategyJoinOptions): Promise<Outcome> {
  const { url, name, token, secret, ca, retrySeconds, signal } = options;
  const outcome = await bidFromNode({
    url,
    name,
    token,
    secret,
    ca,
    retrySeconds,
    signal,
    keepsReceipts: true,
    ...answering(options),
  });
  if (!outcome) throw new Error("The auctioneer closed without an auction.");
  return outcome;
}
