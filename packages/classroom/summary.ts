import type { MechanismName } from "#mechanism";
import { sum } from "#support";
import type { SeatResult, SettledAuction } from "./entries.js";
import type { Lesson } from "./lesson.js";

export interface Row extends SeatResult {
  readonly auction: number;
  readonly mechanism: MechanismName;
}

/** Summed over the groups, by the true values. */
export interface AuctionSummary {
  readonly auction: number;
  readonly mechanism: MechanismName;
  readonly market: string;
  readonly welfare: number;
  readonly expectedWelfare: number;
  readonly bestWelfare: number;
  readonly revenue: number;
  readonly expectedRevenue: number;
}

/** Robots are left out. A lie is any report but the truth. */
export interface MechanismSummary {
  readonly mechanism: MechanismName;
  readonly bids: number;
  readonly lies: number;
  readonly liesThatGained: number;
  /** Of a lie over the truth, in expectation. */
  readonly meanGain: number;
}

export interface Standing {
  /** By `earnings`. Equal ones share a rank. */
  readonly rank: number;
  /** By `expectedEarnings`, which leave out the luck of the draws. */
  readonly expectedRank: number;
  readonly name: string;
  readonly earnings: number;
  readonly expectedEarnings: number;
  readonly gain: number;
}

export interface ClassResult {
  readonly version: 1;
  readonly auctions: readonly AuctionSummary[];
  readonly mechanisms: readonly MechanismSummary[];
  /** In the order of `rank`, without those who were removed. */
  readonly standings: readonly Standing[];
  readonly rows: readonly Row[];
}

const total = <Field extends string>(rows: readonly Record<Field, number>[], field: Field): number =>
  sum(rows.map((row) => row[field]));

function summaryOf({ number, mechanism, offer, seats, bestWelfare }: SettledAuction): AuctionSummary {
  const [welfare, expectedWelfare] = [total(seats, "value"), total(seats, "expectedValue")];
  const revenues = {
    revenue: total(seats, "payment"),
    expectedRevenue: expectedWelfare - total(seats, "expectedEarnings"),
  };
  return { auction: number, mechanism, market: offer.title, welfare, expectedWelfare, bestWelfare, ...revenues };
}

function mechanismsOf(rows: readonly Row[]): MechanismSummary[] {
  return [...new Set(rows.map(({ mechanism }) => mechanism))].map((mechanism) => {
    const bids = rows.filter((row) => row.mechanism === mechanism && !row.robot);
    const lies = bids.filter(({ truthful }) => !truthful);
    const liesThatGained = lies.filter(({ gain }) => gain > 0).length;
    const meanGain = total(lies, "gain") / Math.max(1, lies.length);
    return { mechanism, bids: bids.length, lies: lies.length, liesThatGained, meanGain };
  });
}

function standingsOf(rows: readonly Row[], removed: ReadonlySet<string>): Standing[] {
  const bids = new Map<string, Row[]>();
  for (const row of rows)
    if (!row.robot && !removed.has(row.name)) bids.set(row.name, [...(bids.get(row.name) ?? []), row]);
  const totals = [...bids].map(([name, own]) => ({
    name,
    earnings: total(own, "earnings"),
    expectedEarnings: total(own, "expectedEarnings"),
    gain: total(own, "gain"),
  }));
  return totals
    .sort((a, b) => b.earnings - a.earnings || (a.name < b.name ? -1 : 1))
    .map((own) => {
      const rankBy = (field: "earnings" | "expectedEarnings") =>
        1 + totals.filter((other) => other[field] > own[field]).length;
      return { rank: rankBy("earnings"), expectedRank: rankBy("expectedEarnings"), ...own };
    });
}

export function resultOf({ settled, removed }: Lesson): ClassResult {
  const rows = settled.flatMap(({ number: auction, mechanism, seats }) =>
    seats.map((seat) => ({ auction, mechanism, ...seat })),
  );
  const standings = standingsOf(rows, removed);
  return { version: 1, auctions: settled.map(summaryOf), mechanisms: mechanismsOf(rows), standings, rows };
}
