import type { EventEmitter } from "node:events";
import {
  type AuctioneerMessage,
  type BidderMessage,
  CLOSE_CODES,
  decodeBidderMessage,
  encode,
  ProtocolError,
} from "#protocol";

/** The time that the other side gets to read an error. */
const FAREWELL_MS = 1000;
const NO_CLOSING_HANDSHAKE = 1006;

/** What we use of ws's socket. Naming its own type would make our users install ws's types. */
interface WebSocket extends EventEmitter {
  readonly OPEN: number;
  readonly readyState: number;
  readonly bufferedAmount: number;
  send(frame: Uint8Array): void;
  close(code: number, reason?: string): void;
  terminate(): void;
}

export interface ConnectionEvents {
  /** It may throw a `ProtocolError`, which comes back as `faulted`. */
  received(message: BidderMessage): void;
  faulted(fault: ProtocolError): void;
  /** A ping or a pong. */
  noise?(): void;
  transferred?(bytes: number): void;
  closed?(isClean: boolean): void;
}

/** Undefined for a failure of the network, which is nobody's fault. */
function faultOf({ code = "", message }: NodeJS.ErrnoException): ProtocolError | undefined {
  if (code.endsWith("_MESSAGE_LENGTH") || code.endsWith("_DATA_PAYLOAD_LENGTH")) {
    return new ProtocolError("oversized-frame", "it sent a frame of over 1 MiB");
  }
  if (code.startsWith("WS_ERR_TOO_MANY")) return new ProtocolError("flood", "it sent a flood of fragments or pings");
  return code.startsWith("WS_ERR_") ? new ProtocolError("malformed-frame", message) : undefined;
}

/** One socket, speaking in messages. */
export class Connection {
  events?: ConnectionEvents;
  readonly closed: Promise<void>;
  readonly #socket: WebSocket;

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on("message", (frame: Buffer, isBinary) => this.#receive(frame, isBinary));
    socket.on("ping", () => this.events?.noise?.());
    socket.on("pong", () => this.events?.noise?.());
    socket.on("error", (error) => {
      const fault = faultOf(error);
      if (fault) this.events?.faulted(fault);
    });
    this.closed = new Promise((resolve) => {
      socket.on("close", (code) => {
        this.events?.closed?.(code !== NO_CLOSING_HANDSHAKE);
        resolve();
      });
    });
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  send(message: AuctioneerMessage): void {
    if (!this.isOpen) return;
    const frame = encode(message);
    this.events?.transferred?.(frame.length);
    this.#socket.send(frame);
  }

  /** Heartbeats must not pile up for a bidder that does not read. */
  beat(): void {
    if (this.#socket.bufferedAmount === 0) this.send({ type: "heartbeat" });
  }

  end(): void {
    this.send({ type: "end" });
    this.#socket.close(CLOSE_CODES.end);
  }

  /** Says why, and hears nothing more. */
  fail({ code, message }: ProtocolError): void {
    this.events = undefined;
    this.send({ type: "error", code, reason: message });
    this.#socket.close(CLOSE_CODES.error, code);
    setTimeout(() => this.#socket.terminate(), FAREWELL_MS).unref();
  }

  /** Cuts the line, unless an error is on its way. */
  cut(): void {
    if (this.events) this.#socket.terminate();
    this.events = undefined;
  }

  #receive(frame: Buffer, isBinary: boolean): void {
    if (!this.events) return;
    this.events.transferred?.(frame.length);
    try {
      if (!isBinary) throw new ProtocolError("malformed-frame", "the frame is text, not binary MessagePack");
      this.events.received(decodeBidderMessage(frame));
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.events?.faulted(error);
    }
  }
}
