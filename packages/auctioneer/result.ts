import type { Cost, MechanismResult } from "#mechanism";

export interface Dropped {
  readonly name: string;
  /** One of the protocol's codes. */
  readonly code: string;
  readonly reason: string;
}

export interface AuctionResult extends MechanismResult {
  /** Bidders that were removed for a fault. But for `cost`, the result is that of an auction among the rest. */
  readonly dropped: readonly Dropped[];
  readonly cost: Cost & {
    /** Sent and received on sockets. */
    readonly bytes: number;
    /** From the first query. */
    readonly seconds: number;
  };
}
