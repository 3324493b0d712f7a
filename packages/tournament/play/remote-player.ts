import { nanoid } from "nanoid";
import type { RemoteBidder } from "#auctioneer";
import type { Deal } from "#bidder/strategies";
import type { Query } from "#bundles";
import { ProtocolError } from "#protocol";
import { type Ending, Forfeit, type Player } from "./player.js";

/** An agent that speaks the protocol. `connect` finds it for each match, since it may have had to come back. */
export class RemotePlayer implements Player {
  readonly #connect: () => Promise<RemoteBidder>;
  #match?: { readonly bidder: RemoteBidder; readonly auction: string };

  constructor(connect: () => Promise<RemoteBidder>) {
    this.#connect = connect;
  }

  async sit({ items, settings, bidders, valuation, seed, history }: Deal): Promise<void> {
    const [bidder, auction] = [await this.#connect(), nanoid()];
    this.#match = { bidder, auction };
    const seat = { valuation: JSON.stringify(valuation), strategySeed: seed, history: [...history] };
    bidder.start({ auction, items, settings, opponents: bidders - 1, ...seat });
  }

  async ask(query: Query): Promise<Float64Array> {
    if (!this.#match) throw new Error("was asked before it was seated");
    return this.#match.bidder.ask(query).catch((error) => {
      if (!(error instanceof ProtocolError)) throw error;
      const isLate = error.code === "answer-timeout" || error.code === "too-slow";
      throw new Forfeit(isLate ? "timeout" : "error", `${error.message} (${error.code})`);
    });
  }

  rise(ending?: Ending): void {
    if (ending && this.#match) {
      const { bundle, value, payment } = ending.result.bidders[ending.seat];
      this.#match.bidder.finish({ auction: this.#match.auction, bundle, value, payment, chosen: ending.result.chosen });
    }
    this.#match = undefined;
  }
}
