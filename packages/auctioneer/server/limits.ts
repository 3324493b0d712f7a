import type { Timeouts } from "#protocol";

export type { Timeouts };

export const DEFAULT_TIMEOUTS: Timeouts = { answerSeconds: 30, reconnectSeconds: 30 };

export const NETWORK_LIMITS = {
  connections: 4096,
  /** Connections that have not said hello. Past it, the oldest makes room. */
  strangers: 1500,
  /** From connecting to a valid hello. */
  handshakeSeconds: 10,
  /** What a stranger may send after the HTTP upgrade. */
  handshakeBytes: 16 * 1024,
  /** Names that are held at once, by bidders present or away. */
  names: 2000,
  /** Of one message, and the TCP segments that it may arrive in. */
  fragments: 4096,
  /** Pings, pongs and reconnections. */
  noiseBurst: 200,
  noisePerSecond: 20,
  /** A bidder may keep an auction waiting for this many answer deadlines in all, plus a time for each value. */
  totalDeadlines: 20,
  secondsPerValue: 0.25,
  shortestToken: 8,
} as const;
