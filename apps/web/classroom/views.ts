import type { Presence } from "#auctioneer";
import type { Choice, ClassResult, CurvePoint, Offer, Row, Standing } from "#classroom";
import type { MechanismName } from "#mechanism";
import type { ValuationSpec } from "#valuations";

/** What everybody may know of the open auction. */
export interface Bidding {
  readonly id: string;
  readonly number: number;
  readonly isPractice?: boolean;
  readonly robotsShade?: boolean;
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
  /** In the order of `expectedRank`. */
  readonly standings: readonly Standing[];
  /** For each item of each bidder, in the latest auction of each mechanism. */
  readonly reports: readonly { readonly mechanism: MechanismName; readonly truth: number; readonly said: number }[];
  readonly lies: readonly Pick<Row, "mechanism" | "gain">[];
}

export interface LecturerView {
  readonly joinLink: string;
  /** The latest to arrive comes first. */
  readonly presence: readonly Presence[];
  readonly removed: readonly string[];
  /** The people who ask to go on from another device, which shows the same code. */
  readonly moves: readonly { readonly name: string; readonly code: string }[];
  readonly markets: readonly Offer[];
  readonly mechanisms: readonly MechanismName[];
  readonly next: Choice;
  readonly bidding?: Bidding & {
    readonly awaited: readonly string[];
    readonly bids: number;
    readonly groups: number;
    /** The one that the mechanism is working on. */
    readonly settlingGroup?: number;
    readonly problem?: string;
  };
  /** Absent while bidding is open: a scenario's values come round again. */
  readonly board?: Board;
  /** The last auction that was held was a practice. */
  readonly wasPractice: boolean;
  readonly isEnded: boolean;
}

/** Another seat of a person's group. It has no name, and its report shows only for what it won. */
export type Rival = Pick<Row, "robot" | "bundle" | "reportedValue" | "payment">;

/** The last auction that was held, as one person sees it. */
export interface LastAuction {
  readonly id: string;
  readonly number: number;
  readonly isPractice?: boolean;
  readonly items: readonly string[];
  readonly sellsOne: boolean;
  readonly isMissed: boolean;
  /** Absent for somebody who did not bid. */
  readonly row?: Row;
  readonly rivals: readonly Rival[];
  /** It comes after the result, first in outline. */
  readonly curve?: readonly CurvePoint[];
  readonly isTracing: boolean;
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
  readonly last?: LastAuction;
  readonly standing?: Standing & { readonly among: number };
  readonly isCalledOff?: boolean;
  readonly hasLeft?: boolean;
  /** This browser waits for the lecturer to give it the seat of `name`. */
  readonly moveCode?: string;
  /** This browser has no seat: it went to another, or the lecturer said no. */
  readonly isUnseated?: boolean;
  readonly isRemoved: boolean;
  readonly isEnded: boolean;
}

export type Action =
  | ({ readonly type: "open" } & Choice)
  | { readonly type: "clock"; readonly seconds: number }
  | { readonly type: "remove" | "restore"; readonly name: string }
  | { readonly type: "move"; readonly name: string; readonly code: string; readonly isAllowed: boolean }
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
  const ranked = [...standings].sort((a, b) => a.expectedRank - b.expectedRank);
  return {
    auctions,
    mechanisms,
    standings: ranked,
    reports,
    lies: lies.map(({ mechanism, gain }) => ({ mechanism, gain })),
  };
}
