import type { Item, Oracle, Query } from "#bundles";
import { type BidderMessage, type Outcome, PROTOCOL_VERSION, ProtocolError, type Start, WIRE_LIMITS } from "#protocol";
import { printable } from "#support";
import { sha256 } from "../conduct/hashes.js";
import type { Participant } from "../conduct/participant.js";
import { Question } from "../conduct/question.js";
import type { Presence } from "../events.js";
import { AskQueue } from "./ask-queue.js";
import type { Connection } from "./connection.js";
import type { Timeouts } from "./limits.js";
import { StallDetector } from "./stall-detector.js";

/**
 * A bidder across all its connections and auctions: `start`, `ask` and `finish` for each auction, then `end`.
 * After a fault it is out for good, and `ask` rejects with that fault.
 */
export class RemoteBidder implements Participant, Oracle {
  readonly name: string;
  /** The hash of the secret that it came with. */
  holder?: string;
  /** From its last hello. */
  pledge?: string;
  fault?: ProtocolError;
  bytes = 0;
  /** Since the last connection was lost. */
  secondsAway = 0;
  readonly #timeouts: Timeouts;
  readonly #onChange: (bidder: RemoteBidder) => void;
  readonly #queue: AskQueue;
  readonly #stalls: StallDetector;
  #connection?: Connection;
  #hasCome = false;
  #isSendDue = false;
  #maySkip = false;
  #start?: Start;
  #outcome?: Outcome;
  #nonce?: string;
  #onNonce?: (nonce?: string) => void;
  #ending?: { seconds: number; readonly resolve: () => void };

  constructor(name: string, timeouts: Timeouts, onChange: (bidder: RemoteBidder) => void) {
    this.name = name;
    this.#timeouts = timeouts;
    this.#onChange = onChange;
    this.#queue = new AskQueue(timeouts.answerSeconds);
    this.#stalls = new StallDetector(timeouts);
  }

  get state(): Presence["state"] {
    if (this.fault) return "dropped";
    if (this.#connection) return "connected";
    return this.#hasCome ? "away" : "invited";
  }

  start(start: Start): void {
    [this.#start, this.#outcome] = [start, undefined];
    this.#stalls.startAuction();
    this.#connection?.send({ type: "start", ...start });
  }

  reveal(): Promise<string | undefined> {
    return new Promise((resolve) => {
      if (this.#nonce || this.fault) resolve(this.#nonce);
      else this.#onNonce = resolve;
      this.#dropIfNonceIsLost();
    });
  }

  async ask(query: Query): Promise<Float64Array> {
    const question = new Question(query);
    if (!question.isAnswered) await this.answer(question);
    return question.answers();
  }

  answer(question: Question, isOptional = false): Promise<void> {
    if (this.fault) return Promise.reject(this.fault);
    this.#maySkip = isOptional;
    // A round's queries all come in one tick, and so share a frame.
    if (!this.#isSendDue) queueMicrotask(() => this.#sendAsks());
    this.#isSendDue = true;
    return this.#queue.add(question);
  }

  finish(outcome: Outcome): void {
    this.#outcome = outcome;
    this.#connection?.send({ type: "outcome", ...outcome });
  }

  /** Resolves when the bidder has heard it all, or the reconnection time has passed. */
  end(): Promise<void> {
    if (this.fault) return Promise.resolve();
    this.#connection?.end();
    return new Promise((resolve) => {
      this.#ending = { seconds: 0, resolve };
    });
  }

  drop(fault: ProtocolError): void {
    if (this.fault) return;
    this.fault = fault;
    this.#connection?.fail(fault);
    this.#connection = undefined;
    this.#queue.abandon(fault);
    this.#settleNonce();
    this.#ending?.resolve();
    this.#onChange(this);
  }

  /** For the lobby: takes a connection that has proved to be this bidder's, and brings it up to date. */
  attach(connection: Connection, items?: readonly Item[]): void {
    this.#dropFor(this.#stalls.hearNoise());
    if (this.fault) throw this.fault;
    this.#connection?.fail(new ProtocolError("replaced", "the same bidder has connected again from elsewhere"));
    [this.#connection, this.#hasCome, this.secondsAway] = [connection, true, 0];
    connection.events = {
      received: (message) => this.#receive(message),
      faulted: (fault) => this.drop(fault),
      noise: () => this.#dropFor(this.#stalls.hearNoise()),
      transferred: (bytes) => {
        this.bytes += bytes;
      },
      closed: (isClean) => {
        this.#connection = undefined;
        if (isClean) this.#ending?.resolve();
        this.#onChange(this);
      },
    };
    connection.send({ type: "welcome", version: PROTOCOL_VERSION, items, ...this.#timeouts });
    if (this.#start) connection.send({ type: "start", ...this.#start });
    if (this.#outcome) connection.send({ type: "outcome", ...this.#outcome });
    if (this.#ending) connection.end();
    this.#queue.rewind();
    this.#sendAsks();
    this.#onChange(this);
    this.#dropIfNonceIsLost();
  }

  /** For the lobby: time has passed in which the bidder could have been heard. */
  tick(seconds: number, isBeatDue: boolean): void {
    if (isBeatDue) this.#connection?.beat();
    if (!this.#connection) this.secondsAway += seconds;
    this.#stalls.forgetNoise(seconds);
    const isAwaited = !this.#queue.isEmpty || this.#onNonce !== undefined;
    const stall = isAwaited ? this.#stalls.wait(seconds, this.#connection !== undefined) : undefined;
    if (stall && this.#maySkip) this.#queue.abandon(stall);
    else this.#dropFor(stall);
    if (!this.#ending) return;
    this.#ending.seconds += seconds;
    if (this.#ending.seconds > this.#timeouts.reconnectSeconds) this.#ending.resolve();
  }

  #receive(message: BidderMessage): void {
    if (message.type === "hello") throw new ProtocolError("unexpected-message", "it said hello twice");
    if (message.type === "leave") {
      const said = message.reason ? `, saying: ${printable(message.reason.slice(0, WIRE_LIMITS.reasonLength))}` : "";
      throw new ProtocolError("left", `it left${said}`);
    }
    if (message.type === "reveal") this.#takeNonce(message.nonce);
    else this.#stalls.answered(this.#queue.accept(message));
    this.#sendAsks();
  }

  /** It comes again after each reconnection. */
  #takeNonce(nonce: string): void {
    if (!this.#start?.pledge)
      throw new ProtocolError("unexpected-message", "it revealed a nonce that was not asked for");
    if (sha256(nonce) !== this.#start.pledge)
      throw new ProtocolError("wrong-nonce", "its nonce is not the one that it pledged");
    if (this.#nonce) this.#dropFor(this.#stalls.hearNoise());
    else this.#stalls.answered(0);
    this.#nonce = nonce;
    this.#settleNonce();
  }

  /** Only a process that was restarted pledges anew, so there is no use in waiting for it. */
  #dropIfNonceIsLost(): void {
    if (!this.#onNonce || this.pledge === undefined || this.pledge === this.#start?.pledge) return;
    this.drop(new ProtocolError("wrong-nonce", "it came back with another nonce before it had revealed its first"));
  }

  #settleNonce(): void {
    this.#onNonce?.(this.#nonce);
    this.#onNonce = undefined;
  }

  #sendAsks(): void {
    this.#isSendDue = false;
    const connection = this.#connection;
    if (!connection) return;
    for (let ask = this.#queue.nextAsk(); ask; ask = this.#queue.nextAsk()) connection.send(ask);
  }

  #dropFor(fault: ProtocolError | undefined): void {
    if (fault) this.drop(fault);
  }
}
