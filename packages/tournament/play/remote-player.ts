import { nanoid } from "nanoid";
import type { RemoteBidder } from "#auctioneer";
import { ProtocolError } from "#protocol";
import { Forfeit, type Player } from "./player.js";

/** An agent that speaks the protocol. `connect` finds it for each match, since it may have had to come back. */
export function remotePlayer(connect: () => Promise<RemoteBidder>): Player {
  let match: { readonly bidder: RemoteBidder; readonly auction: string } | undefined;
  return {
    async sit({ items, settings, bidders, valuation, seed, history }) {
      match = { bidder: await connect(), auction: nanoid() };
      const seat = { valuation: JSON.stringify(valuation), strategySeed: seed, history: [...history] };
      match.bidder.start({ auction: match.auction, items, settings, opponents: bidders - 1, ...seat });
    },
    async ask(query) {
      if (!match) throw new Error("was asked before it was seated");
      return match.bidder.ask(query).catch((error) => {
        if (!(error instanceof ProtocolError)) throw error;
        const isLate = error.code === "answer-timeout" || error.code === "too-slow";
        throw new Forfeit(isLate ? "timeout" : "error", `${error.message} (${error.code})`);
      });
    },
    rise(ending) {
      if (ending && match) {
        const { bundle, value, payment } = ending.result.bidders[ending.seat];
        match.bidder.finish({ auction: match.auction, bundle, value, payment, chosen: ending.result.chosen });
      }
      match = undefined;
    },
  };
}
