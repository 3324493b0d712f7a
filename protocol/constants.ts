export const PROTOCOL_VERSION = 1;

export const WIRE_LIMITS = {
  /** Of a frame from a bidder. */
  frameBytes: 2 ** 20,
  /** Of a frame from the auctioneer, which may hold a dealt valuation. */
  auctioneerFrameBytes: 2 ** 27,
  /** Of arrays and maps, the message itself included. */
  depth: 4,
  /** Asked for in one message. */
  batchValues: 2 ** 16,
  /** That a bidder has been sent and has not answered. */
  openAsks: 4,
  /** Of a token or a secret. */
  credentialLength: 256,
  /** A longer reason is cut. */
  reasonLength: 200,
} as const;

export const HEARTBEAT_SECONDS = 3;

export const CLOSE_CODES = { end: 1000, error: 1008 } as const;

/** Why a connection was turned away. Nobody's place in the auction changes. */
type RefusalCode = "unsupported-version" | "bad-hello" | "unauthorized" | "name-taken" | "lobby-closed" | "replaced";

/** Why a bidder was removed from an auction. */
type DropCode =
  | "malformed-frame"
  | "oversized-frame"
  | "nested-frame"
  | "unexpected-message"
  | "unasked-answer"
  | "wrong-nonce"
  | "wrong-count"
  | "bad-value"
  | "flood"
  | "answer-timeout"
  | "too-slow"
  | "disconnected"
  | "left";

export type ErrorCode = RefusalCode | DropCode | "auction-failed";

/** A breach of the protocol, or the other side's report of one. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, reason: string) {
    super(reason);
    this.code = code;
  }
}
