import type { Presence } from "#auctioneer";
import type { Choice, ClassResult, Offer, Row, Standing } from "#classroom";
import type { MechanismName } from "#mechanism";
import type { ValuationSpec } from "#valuations";

/** What everybody may know of the open auction. */
export interface Bidding {
  readonly id: string;
  readonly number: number;
  readonly mechanism: MechanismName;
  /** All that is known of the rules of the lecturer's own mechanism. */
  readonly guarantee?: string;
  readonly pricing?: "vcg" | "core";
  readonly offer: Offer;
  readonly groupSize: number;
  readonly secondsLeft?: number;
  readonly isSettling: boolean;
}

/** What the projector shows after an auction. */
export interface Board extends Omit<ClassResult, "rows" | "version"> {
  /** For each item of each bidder, in the latest auction of each mechanism. */
  readonly reports: readonly { readonly mechanism: MechanismName; readonly truth: number; readonly said: number }[];
  readonly lies: readonly Pick<Row, "mechanism" | "gain">[];
}

export interface LecturerView {
  readonly joinLink: string;
  /** The latest to arrive comes first. */
  readonly presence: readonly Presence[];
  readonly markets: readonly Offer[];
  readonly mechanisms: readonly MechanismName[];
  readonly next: Choice;
  readonly bidding?: Bidding & {
    readonly awaited: readonly string[];
    readonly bids: number;
    readonly problem?: string;
  };
  /** Absent while bidding is open: a scenario's values come round again. */
  readonly board?: Board;
  readonly isEnded: boolean;
}

/** All that one person is sent. */
export interface SeatView {
  readonly name: string;
  readonly bidding?: Bidding & {
    readonly valuation: ValuationSpec;
    /** Of each item alone, once the person has bid. */
    readonly reportedValues?: readonly number[];
  };
  readonly rows: readonly Row[];
  /** The last auction that was held. */
  readonly last?: { readonly number: number; readonly items: readonly string[]; readonly isMissed: boolean };
  readonly standing?: Standing & { readonly among: number };
  readonly isRemoved: boolean;
  readonly isEnded: boolean;
}

export type Action =
  | ({ readonly type: "open" } & Choice)
  | { readonly type: "clock"; readonly seconds: number }
  | { readonly type: "remove"; readonly name: string }
  | { readonly type: "close" | "call-off" | "end" };

/** More dots than these for one mechanism would hide each other. */
const MOST_DOTS = 400;

export function boardOf({ auctions, mechanisms, standings, rows }: ClassResult): Board {
  const ofEach = mechanisms.map(({ mechanism }) => rows.filter((row) => row.mechanism === mechanism && !row.robot));
  const reports = ofEach.flatMap((bids) =>
    bids
      .filter(({ auction }) => auction === bids[bids.length - 1].auction)
      .flatMap(({ mechanism, trueValues, reportedValues }) =>
        trueValues.map((truth, item) => ({ mechanism, truth, said: reportedValues[item] })),
      ),
  );
  const lies = ofEach.flatMap((bids) => bids.filter(({ truthful }) => !truthful).slice(-MOST_DOTS));
  return { auctions, mechanisms, standings, reports, lies: lies.map(({ mechanism, gain }) => ({ mechanism, gain })) };
}
