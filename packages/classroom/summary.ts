import { csvOf } from "#csv";
import type { MechanismName } from "#mechanism";
import { sum } from "#support";
import type { Lesson, SeatResult, SettledAuction } from "./lesson.js";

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
  /** Equal earnings share a rank. */
  readonly rank: number;
  readonly name: string;
  readonly earnings: number;
  readonly gain: number;
}

export interface ClassResult {
  readonly version: 1;
  readonly auctions: readonly AuctionSummary[];
  readonly mechanisms: readonly MechanismSummary[];
  /** Without those who were removed. */
  readonly standings: readonly Standing[];
  readonly rows: readonly Row[];
}

const COLUMNS: readonly (keyof Row)[] = [
  "auction",
  "group",
  "mechanism",
  "name",
  "robot",
  "bundle",
  "value",
  "payment",
  "earnings",
  "expectedEarnings",
  "expectedIfTruthful",
];

const total = <Field extends string>(rows: readonly Record<Field, number>[], field: Field): number =>
  sum(rows.map((row) => row[field]));

function summaryOf({ number, mechanism, offer, seats, bestWelfare }: SettledAuction): AuctionSummary {
  const [welfare, expectedWelfare] = [total(seats, "value"), total(seats, "expectedValue")];
  const revenue = total(seats, "payment");
  return { auction: number, mechanism, market: offer.title, welfare, expectedWelfare, bestWelfare, revenue };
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
  const totals = new Map<string, Omit<Standing, "rank">>();
  for (const { name, earnings, gain } of rows.filter((row) => !row.robot && !removed.has(row.name))) {
    const before = totals.get(name) ?? { earnings: 0, gain: 0 };
    totals.set(name, { name, earnings: before.earnings + earnings, gain: before.gain + gain });
  }
  const ranked = [...totals.values()].sort((a, b) => b.earnings - a.earnings || (a.name < b.name ? -1 : 1));
  return ranked.map((own) => ({ rank: 1 + ranked.findIndex(({ earnings }) => earnings === own.earnings), ...own }));
}

export function resultOf({ settled, removed }: Lesson): ClassResult {
  const rows = settled.flatMap(({ number: auction, mechanism, seats }) =>
    seats.map((seat) => ({ auction, mechanism, ...seat })),
  );
  const standings = standingsOf(rows, removed);
  return { version: 1, auctions: settled.map(summaryOf), mechanisms: mechanismsOf(rows), standings, rows };
}

export function classCsv({ rows }: Pick<ClassResult, "rows">): string {
  return csvOf(rows, COLUMNS);
}
