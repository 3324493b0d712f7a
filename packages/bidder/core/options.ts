import type { Item, Query, SetFunction } from "#bundles";
import type { AskedQuery, Outcome, Start, Timeouts } from "#protocol";
import type { Nonce } from "./nonce.js";
import type { Receipt } from "./receipt.js";

/** A valuation, or something that answers whole queries in its own time. */
export type Answerer = SetFunction | { ask(query: AskedQuery): Promise<Float64Array> };

export type BidderStatus =
  /** Not yet admitted. The auctioneer may not be listening yet. */
  | "connecting"
  /** Admitted, and no auction is running. */
  | "waiting"
  | "bidding"
  | "reconnecting";

export interface SocketEvents {
  opened(): void;
  /** Undefined for a text frame. */
  received(frame: Uint8Array | undefined): void;
  /** With `isFinal`, trying again would not help. */
  closed(reason: string, isFinal?: boolean): void;
}

export interface Socket {
  send(frame: Uint8Array): void;
  /** Says goodbye properly. */
  close(): void;
  /** Lets go of a connection that seems dead. */
  abandon(): void;
}

export type Connect = (url: string, events: SocketEvents) => Socket;

export interface BidOptions {
  /** `ws://host:port` or `wss://host:port`. */
  readonly url: string;
  readonly name: string;
  /** The join code, or this name's token on the roster. */
  readonly token?: string;
  /** Proves that a later connection is the same bidder. Give one to keep the name across a restart or a reload. */
  readonly secret?: string;
  /** For the draw. Give one, and keep what `onReveal` hands back, to hold on to it across a reload. */
  readonly nonce?: Nonce;
  onReveal?(nonce: Nonce): void;
  /** Called once for each auction. If it or its answerer throws, the bidder leaves. */
  valuation(start: Start): Answerer | Promise<Answerer>;
  /** How long to keep trying to reach the auctioneer, at first and after each loss. The default is 300. */
  readonly retrySeconds?: number;
  /** Aborting it leaves the auction. */
  readonly signal?: AbortSignal;
  /** The default uses the standard `WebSocket`. */
  readonly connect?: Connect;
  /** `problem` says why the last connection failed. */
  onStatus?(status: BidderStatus, problem?: string): void;
  /** At each admission, before its status. An older auctioneer tells none. */
  onTimeouts?(timeouts: Partial<Timeouts>): void;
  /** What will be on sale, where the auctioneer says so in the lobby. If it throws, the bidder leaves. */
  onItems?(items: readonly Item[]): void;
  onQuery?(query: Query, answers: Float64Array): void;
  /** Called once for each auction. */
  onOutcome?(outcome: Outcome, receipt?: Receipt): void;
  /** Hashes the answers as they are given, so that an outcome comes with a receipt. */
  readonly keepsReceipts?: boolean;
}
