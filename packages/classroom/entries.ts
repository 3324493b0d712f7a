import type { Chances } from "#auctioneer/announce.js";
import type { BidderResult, MechanismResult, Settings } from "#mechanism";
import type { ValuationSpec } from "#valuations";
import type { Market, Offer } from "./markets.js";
import type { Table } from "./table.js";

export interface Member {
  readonly name: string;
  /** A person bids from the page, and a program over the protocol. */
  readonly kind: "person" | "program";
  /** The hash of the secret that proves the name. */
  readonly holder?: string;
}

/** A seat that has no report when bidding closes goes to a robot. */
export interface Seat {
  readonly valuation: ValuationSpec;
  name?: string;
  report?: Table;
}

export interface Terms {
  /** Tells this auction from all others, also from one that was called off. */
  readonly id: string;
  /** A practice has the number of the auction that follows it. */
  readonly number: number;
  readonly isPractice?: boolean;
  readonly robotsShade?: boolean;
  readonly settings: Settings;
  readonly market: Market;
  readonly groupSize: number;
  /** The clock that it started with. */
  readonly seconds?: number;
}

/** Its seats stand group after group. */
export interface OpenAuction extends Terms {
  readonly seats: Seat[];
}

/** How a seat's result came about, as far as its mechanism says. */
export interface Reasons extends Pick<BidderResult, "price" | "welfareWithout" | "chargeShare" | "active"> {
  readonly branch?: NonNullable<MechanismResult["branch"]>["kind"];
  /** In the grand-bundle branch: the offer went to this seat. */
  readonly wasOffered?: boolean;
}

/** Values and earnings are the true ones. */
export interface SeatResult extends Chances, Reasons {
  readonly group: number;
  readonly name: string;
  readonly robot: boolean;
  readonly bundle: readonly string[];
  readonly value: number;
  readonly reportedValue: number;
  readonly payment: number;
  readonly earnings: number;
  readonly expectedValue: number;
  readonly expectedEarnings: number;
  /** With the others' reports unchanged. */
  readonly expectedIfTruthful: number;
  /** The difference of those two, or 0 where it is within the solver's tolerance. */
  readonly gain: number;
  readonly truthful: boolean;
  /** Of each item alone. */
  readonly trueValues: readonly number[];
  readonly reportedValues: readonly number[];
}

export interface Settlement {
  readonly seats: readonly SeatResult[];
  /** Summed over the groups. */
  readonly bestWelfare: number;
}

export interface SettledAuction extends Settlement {
  readonly id: string;
  readonly number: number;
  readonly isPractice?: boolean;
  readonly mechanism: Settings["mechanism"];
  readonly offer: Offer;
  /** Those who had a seat and did not bid. */
  readonly missed: readonly string[];
}

/** What a stored class is made of. Within a version of the file, only optional fields and new types are added. */
export type Entry =
  | ({ readonly type: "joined" } & Member)
  | { readonly type: "left" | "removed" | "restored"; readonly name: string }
  | { readonly type: "renamed"; readonly name: string; readonly to: string }
  | ({ readonly type: "opened" } & OpenAuction)
  /** A latecomer takes a robot's seat, in a new `group` if there was none. */
  | { readonly type: "seated"; readonly name: string; readonly seat: number; readonly group: readonly ValuationSpec[] }
  | { readonly type: "reported"; readonly name: string; readonly report: Table }
  | ({ readonly type: "settled" } & Settlement)
  | { readonly type: "called-off" | "ended" | "reopened" };
