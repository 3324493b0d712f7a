import type { Item } from "#bundles";
import { type Hello, ProtocolError } from "#protocol";
import { quote, timerMilliseconds } from "#support";
import { sha256 } from "../conduct/hashes.js";
import { type Access, isSameHash } from "./access.js";
import type { Connection } from "./connection.js";
import { NETWORK_LIMITS, type Timeouts } from "./limits.js";
import { RemoteBidder } from "./remote-bidder.js";

export interface LobbyOptions {
  /** Shown to those who wait, where it is known by then. */
  readonly items?: readonly Item[];
  /** These take part whether they come or not, and nobody else does. */
  readonly seated?: readonly string[];
  /** Names that no newcomer may take. */
  readonly reserved?: readonly string[];
  /** For many auctions in a row: a fault costs a bidder one of them, and its name is open for it to join again. */
  readonly readmits?: boolean;
  /** The last word on a hello, for names that outlast the lobby's own. It refuses with a `ProtocolError`. */
  approve?(name: string, holder?: string): void;
}

/** With the bidder that came, went or was dropped, if that is what changed. */
type Watcher = (bidder?: RemoteBidder) => void;

const isPresent = ({ state }: RemoteBidder): boolean => state === "connected" || state === "dropped";

/** Who is here, and who takes part. Each name has one `RemoteBidder` for all its connections. */
export class Lobby {
  /** New names are admitted in the first phase only. */
  phase: "lobby" | "running" | "finished";
  readonly #access: Access;
  readonly #timeouts: Timeouts;
  readonly #options: LobbyOptions;
  readonly #bidders = new Map<string, RemoteBidder>();
  readonly #watchers = new Set<Watcher>();
  #gathering?: { readonly count: number; readonly timer?: NodeJS.Timeout; resolve(bidders: RemoteBidder[]): void };

  constructor(access: Access, timeouts: Timeouts, options: LobbyOptions) {
    [this.#access, this.#timeouts, this.#options] = [access, timeouts, options];
    this.phase = options.seated ? "running" : "lobby";
    for (const name of options.seated ?? []) this.invite(name);
  }

  get bidders(): RemoteBidder[] {
    return [...this.#bidders.values()];
  }

  /** The bidder of that name, who need not have come yet. */
  invite(name: string): RemoteBidder {
    const bidder = this.#bidders.get(name) ?? new RemoteBidder(name, this.#timeouts, (one) => this.#changed(one));
    this.#bidders.set(name, bidder);
    return bidder;
  }

  watch(watcher: Watcher): void {
    this.#watchers.add(watcher);
  }

  /** Resolves at the first change that makes `isDone` true, or when `signal` aborts. */
  until(isDone: () => boolean, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const look = (): void => {
        if (!isDone() && !signal?.aborted) return;
        this.#watchers.delete(look);
        signal?.removeEventListener("abort", look);
        resolve();
      };
      this.watch(look);
      signal?.addEventListener("abort", look);
      look();
    });
  }

  /** Those who take part, once `count` are present, the deadline has passed or `start` is called. */
  gather(count: number, deadlineSeconds?: number): Promise<RemoteBidder[]> {
    const timer =
      deadlineSeconds === undefined ? undefined : setTimeout(this.start, timerMilliseconds(deadlineSeconds));
    timer?.unref();
    const gathered = new Promise<RemoteBidder[]>((resolve) => {
      this.#gathering = { count, timer, resolve };
    });
    this.#review();
    return gathered;
  }

  /** Ends the gathering. One that was dropped while it waited keeps its seat, so that the result names it. */
  readonly start = (): void => {
    const gathering = this.#gathering;
    if (!gathering || this.phase === "finished") return;
    clearTimeout(gathering.timer);
    const wereAbsent = this.#forget((bidder) => !isPresent(bidder));
    [this.phase, this.#gathering] = ["running", undefined];
    gathering.resolve(this.bidders);
    if (wereAbsent) this.#review();
  };

  /** For the server: takes over a connection, or throws a `ProtocolError`. */
  admit({ name, token, secret, pledge }: Hello, connection: Connection): void {
    if (!this.#access.allows(name, token ?? "")) {
      throw new ProtocolError("unauthorized", token ? "the token is wrong for this name" : "a token is needed");
    }
    const holder = secret ? sha256(secret) : undefined;
    const known = this.#bidders.get(name);
    if (!known && (this.phase !== "lobby" || this.#bidders.size >= NETWORK_LIMITS.names)) {
      throw new ProtocolError("lobby-closed", "the auction is full, or has started already");
    }
    if (known ? !this.#mayClaim(known, holder) : this.#options.reserved?.includes(name)) {
      throw new ProtocolError("name-taken", `the name ${quote(name)} belongs to another bidder`);
    }
    this.#options.approve?.(name, holder);
    const bidder = this.invite(name);
    [bidder.holder, bidder.pledge] = [holder, pledge ?? undefined];
    bidder.attach(connection, this.phase === "lobby" ? this.#options.items : undefined);
  }

  /** For the server: time has passed in which the bidders could have been heard. */
  tick(seconds: number, isBeatDue: boolean): void {
    for (const bidder of this.bidders) bidder.tick(seconds, isBeatDue);
    if (this.#forget(this.#hasGone)) this.#review();
  }

  #mayClaim(bidder: RemoteBidder, holder: string | undefined): boolean {
    if (this.#access.kind === "roster") return true;
    return bidder.holder === undefined ? bidder.state === "invited" : isSameHash(bidder.holder, holder ?? "");
  }

  readonly #hasGone = ({ state, fault, holder, secondsAway }: RemoteBidder): boolean => {
    if (this.#options.readmits) return state !== "connected";
    if (state !== "away") return fault?.code === "left";
    return this.#access.kind !== "roster" && (holder === undefined || secondsAway > this.#timeouts.reconnectSeconds);
  };

  /** Frees names, unless the seats are fixed. Returns whether there were any. */
  #forget(isGone: (bidder: RemoteBidder) => boolean): boolean {
    const gone = this.phase === "lobby" ? this.bidders.filter(isGone) : [];
    for (const { name } of gone) this.#bidders.delete(name);
    return gone.length > 0;
  }

  #changed(bidder: RemoteBidder): void {
    const { name, state, holder } = bidder;
    if (this.#options.readmits && this.phase === "running") {
      if (state === "away" && holder === undefined && this.#access.kind !== "roster") {
        // It has nothing to prove its name with, so there is no use in waiting for it.
        bidder.drop(new ProtocolError("disconnected", "its connection closed"));
        return;
      }
      if (state === "dropped" && this.#bidders.delete(name)) this.invite(name);
    }
    this.#review(bidder);
  }

  #review(bidder?: RemoteBidder): void {
    this.#forget(this.#hasGone);
    for (const watcher of this.#watchers) watcher(bidder);
    if (this.#gathering && this.bidders.filter(isPresent).length >= this.#gathering.count) this.start();
  }
}
