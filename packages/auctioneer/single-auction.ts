import { setImmediate } from "node:timers/promises";
import type { Item } from "#bundles";
import type { Settings } from "#mechanism";
import { type ErrorCode, ProtocolError } from "#protocol";
import { unlessAborted } from "#support";
import { outcomesOf, startOf } from "./announce.js";
import type { Terms } from "./conduct/commitment.js";
import { conduct } from "./conduct/conduct.js";
import type { Transcript } from "./conduct/transcript.js";
import type { AuctionEvent } from "./events.js";
import type { AuctionOptions } from "./inputs.js";
import type { AuctionResult } from "./result.js";
import type { AuctionServer, Log, NetworkOptions, Pages } from "./server/auction-server.js";
import type { RemoteBidder } from "./server/remote-bidder.js";

export interface HostOptions extends AuctionOptions, NetworkOptions {
  /** How many bidders fill the lobby. The default is the roster's size, or else the limit of 1,000. */
  readonly expect?: number;
  /** After this long the auction starts with those who are present. */
  readonly deadlineSeconds?: number;
}

/** An auction that is open to bidders, as its operator sees it. */
export interface OpenLobby {
  readonly items: readonly Item[];
  readonly settings: Settings;
  /** Where bidders connect, at an address that they can reach: `ws://host:port`. */
  readonly url: string;
  readonly expected: number;
  /** Who may join. A private auction has brought its own bidders. */
  readonly access: "open" | "join-code" | "roster" | "private";
  /** The shared code that lets a bidder in, where there is one. */
  readonly joinCode?: string;
  /** Starts with the bidders who are present. */
  start(): void;
}

export interface Dashboard extends Pages {
  opened(lobby: OpenLobby): void;
  notice(event: AuctionEvent): void;
}

/** With what the commands add, and the library does not promise. */
export interface SingleAuctionOptions extends HostOptions {
  readonly log?: Log;
  /** It keeps the port open after the auction, until `close`. */
  readonly dashboard?: Dashboard;
}

/** One auction on an open server, from its lobby to the last outcome told. It closes the server. */
export class SingleAuction {
  readonly url: string;
  readonly terms: Terms;
  readonly result: Promise<AuctionResult>;
  /** Never rejects. */
  readonly ended: Promise<void>;
  /** The auction had started before, and goes on from its record. */
  readonly isResumed: boolean;
  readonly #server: AuctionServer;
  readonly #transcript: Transcript;
  readonly #options: SingleAuctionOptions;
  readonly #isSeated: boolean;
  readonly #closing = new AbortController();

  constructor(server: AuctionServer, transcript: Transcript, options: SingleAuctionOptions, expected: number) {
    [this.#server, this.#transcript, this.#options] = [server, transcript, options];
    [this.url, this.terms, this.isResumed] = [server.url, transcript.terms, transcript.seats !== undefined];
    const { lobby } = server;
    this.#isSeated = lobby.phase !== "lobby";
    if (!this.#isSeated) for (const name of options.roster?.keys() ?? []) lobby.invite(name);
    // Without a join code a name is anybody's to take, so a bidder that was restarted too can come back.
    if (options.joinCode !== undefined) {
      for (const { name, holder } of transcript.seats ?? []) lobby.invite(name).holder = holder;
    }
    for (const { name, code, reason } of transcript.dropped) this.drop(name, code as ErrorCode, reason);
    lobby.watch(() => {
      // Those who hang up on hearing their outcome are not missing.
      if (lobby.phase === "finished") return;
      this.#emit({ type: "presence", bidders: lobby.bidders.map(({ name, state }) => ({ name, state })) });
    });

    // An auction that had started goes on at once, and its bidders have the usual time to reconnect.
    const gathered = lobby
      .gather(expected, options.deadlineSeconds ?? (this.isResumed ? 0 : undefined))
      .then((bidders) => (this.#isSeated ? bidders : bidders.toSorted((a, b) => (a.name < b.name ? -1 : 1))));
    const signal = AbortSignal.any([this.#closing.signal, ...(options.signal ? [options.signal] : [])]);
    // The caller gets to say where we are before anything happens.
    this.result = setImmediate().then(async () => this.#run(await unlessAborted(gathered, signal), signal));
    this.ended = this.#windUp(signal);
  }

  /** Starts with the bidders who are present. */
  readonly start = (): void => this.#server.lobby.start();

  /** For a bidder that has a seat. */
  drop(name: string, code: ErrorCode, reason: string): void {
    this.#server.lobby.invite(name).drop(new ProtocolError(code, reason));
  }

  async close(): Promise<void> {
    this.#closing.abort(new Error("The auction was closed before its end."));
    await this.ended;
    await this.#server.close();
  }

  readonly #emit = (event: AuctionEvent): void => {
    this.#options.dashboard?.notice(event);
    this.#options.onEvent?.(event);
  };

  async #run(bidders: readonly RemoteBidder[], signal: AbortSignal): Promise<AuctionResult> {
    const transcript = this.#transcript;
    // Bidders that the host has brought itself could not keep it honest.
    const takesNonces = transcript.terms.takesNonces && !this.#isSeated;
    if (!transcript.seats) {
      transcript.start(bidders.map(({ name, holder, pledge }) => ({ name, holder, ...(takesNonces && { pledge }) })));
    }
    const start = startOf(transcript);
    const pledges = new Map(transcript.seats?.map(({ name, pledge }) => [name, pledge]));
    for (const bidder of bidders) {
      bidder.start({ ...start, opponents: bidders.length - 1, pledge: pledges.get(bidder.name) });
    }
    this.#options.log?.info({ bidders: bidders.length, commitment: start.commitment }, "the auction started");

    const result = await conduct(transcript, bidders, { onEvent: this.#emit, signal });
    this.#server.lobby.phase = "finished";
    for (const [name, outcome] of outcomesOf(transcript, result)) this.#server.lobby.invite(name).finish(outcome);
    this.#options.log?.info({ ...result.cost, dropped: result.dropped.length }, "the auction finished");
    return result;
  }

  async #windUp(signal: AbortSignal): Promise<void> {
    const { lobby } = this.#server;
    const { store } = this.#transcript;
    const hasResult = await this.result.then(
      () => true,
      () => false,
    );
    store?.close();
    lobby.phase = "finished";
    if (hasResult)
      await unlessAborted(Promise.all(lobby.bidders.map((bidder) => bidder.end())), signal).catch(() => {});
    // After a failure to store, the bidders just lose their connection, and so are there for the resumed auction.
    else if (!store?.signal.aborted) {
      for (const { name } of lobby.bidders) this.drop(name, "auction-failed", "the auctioneer could not go on");
    }
    if (!this.#options.dashboard) await this.#server.close();
  }
}
