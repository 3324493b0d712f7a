import { nanoid } from "nanoid";
import { decodeAuctioneerMessage, type Hello, type Outcome, PROTOCOL_VERSION, ProtocolError } from "#protocol";
import { printable } from "#support";
import { Link } from "./link.js";
import type { BidOptions } from "./options.js";
import { Session } from "./session.js";
import { connectStandard } from "./standard-socket.js";

const FIRST_DELAY_MS = 50;
const LONGEST_DELAY_MS = 2000;

export function newSecret(): string {
  return nanoid();
}

/** Keeps a bidder connected until the auctioneer says that it is over. */
class Client {
  readonly #options: BidOptions;
  readonly #hello: Hello;
  readonly #session: Session;
  readonly #resolve: (outcome: Outcome | undefined) => void;
  readonly #reject: (error: unknown) => void;
  #link?: Link;
  #retry?: ReturnType<typeof setTimeout>;
  #work: Promise<void> = Promise.resolve();
  #delay = FIRST_DELAY_MS;
  #lostAt?: number;
  #wasAdmitted = false;

  constructor(options: BidOptions, resolve: (outcome: Outcome | undefined) => void, reject: (error: unknown) => void) {
    const { name, token, secret = newSecret() } = options;
    this.#options = options;
    this.#hello = { type: "hello", version: PROTOCOL_VERSION, name, token, secret };
    this.#session = new Session(options);
    this.#resolve = resolve;
    this.#reject = reject;
  }

  connect(): void {
    const { connect = connectStandard, url } = this.#options;
    const hello = { ...this.#hello, pledge: this.#session.pledge };
    const link: Link = new Link(connect, url, hello, {
      received: (frame) => {
        this.#work = this.#work.then(() => this.#receive(frame, link)).catch((error) => this.leave(error));
      },
      // It waits its turn, since the last frames before a close say why.
      lost: (reason, isFinal) => {
        this.#work = this.#work.then(() => this.#reconnect(reason, isFinal)).catch((error) => this.leave(error));
      },
    });
    this.#link = link;
  }

  /** The auctioneer is not told the error, which may speak of the valuation. */
  leave(error: unknown): void {
    this.#link?.send({ type: "leave" });
    this.#stop();
    this.#reject(error);
  }

  async #receive(frame: Uint8Array | undefined, link: Link): Promise<void> {
    if (!this.#link) return;
    if (!frame) throw new ProtocolError("malformed-frame", "the auctioneer sent text, so it may be another server");
    const message = decodeAuctioneerMessage(frame);
    if (message?.type === "welcome") [this.#wasAdmitted, this.#lostAt, this.#delay] = [true, undefined, FIRST_DELAY_MS];
    if (message?.type === "error") {
      this.#stop();
      this.#reject(new ProtocolError(message.code, printable(message.reason)));
    } else if (message?.type === "end") this.#finish();
    else if (message) await this.#session.handle(message, link);
  }

  #reconnect(reason: string, isFinal?: boolean): void {
    if (!this.#link) return;
    const { url, retrySeconds = 300, onStatus } = this.#options;
    this.#lostAt ??= Date.now();
    // An address that has admitted us is the right one, whatever a proxy says of it while the auctioneer is down.
    const isHopeless = isFinal && (!this.#wasAdmitted || this.#session.isSettled);
    if (isHopeless || Date.now() - this.#lostAt >= 1000 * retrySeconds) {
      // Only the goodbye is missing.
      if (this.#session.isSettled) {
        this.#finish();
        return;
      }
      throw new Error(`Cannot reach the auctioneer at ${printable(url)}: ${printable(reason)}.`);
    }
    onStatus?.(this.#wasAdmitted ? "reconnecting" : "connecting", reason);
    // The jitter keeps a room full of bidders from coming back in step.
    this.#retry = setTimeout(() => this.connect(), this.#delay * (0.5 + Math.random() / 2));
    this.#delay = Math.min(2 * this.#delay, LONGEST_DELAY_MS);
  }

  #finish(): void {
    this.#stop();
    this.#resolve(this.#session.outcome);
  }

  #stop(): void {
    clearTimeout(this.#retry);
    this.#link?.close();
    this.#link = undefined;
  }
}

/**
 * Takes part until the auctioneer ends the connection, and gives the last outcome, if there was an auction.
 * Rejects with a `ProtocolError` where the bidder is refused or dropped.
 */
export function bid(options: BidOptions): Promise<Outcome | undefined> {
  const { signal } = options;
  let abort = (): void => {};
  return new Promise<Outcome | undefined>((resolve, reject) => {
    signal?.throwIfAborted();
    const client = new Client(options, resolve, reject);
    abort = () => client.leave(signal?.reason);
    signal?.addEventListener("abort", abort);
    options.onStatus?.("connecting");
    client.connect();
  }).finally(() => signal?.removeEventListener("abort", abort));
}
