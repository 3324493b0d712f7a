import { csvOf } from "#csv";
import { sum } from "#support";
import type { Lesson } from "./lesson.js";
import { resultOf } from "./summary.js";

/** Of a row's largest number. Sums and differences of its numbers are not exact much further. */
const DIGITS = 12;

function rounded<Row extends object>(row: Row, columns: readonly (keyof Row)[]): Row {
  const numbers = columns.flatMap((column) =>
    typeof row[column] === "number" ? [[column, row[column]] as const] : [],
  );
  const largest = Math.max(...numbers.map(([, value]) => Math.abs(value)));
  const decimals = Math.min(100, Math.max(0, DIGITS - 1 - Math.floor(Math.log10(largest))));
  return { ...row, ...Object.fromEntries(numbers.map(([column, value]) => [column, Number(value.toFixed(decimals))])) };
}

function sheetOf<Row extends object>(rows: readonly Row[], columns: readonly (keyof Row & string)[]): string {
  return csvOf(
    rows.map((row) => rounded(row, columns)),
    columns,
  );
}

/** A row for each seat of each auction. */
function seatsCsv(lesson: Lesson): string {
  return sheetOf(resultOf(lesson).rows, [
    ...(["auction", "group", "mechanism", "name", "robot", "bundle"] as const),
    ...(["value", "payment", "earnings", "expectedEarnings", "expectedIfTruthful"] as const),
  ]);
}

/** A row for each item of each seat of each auction. */
function bidsCsv({ settled }: Lesson): string {
  const rows = settled.flatMap(({ number: auction, mechanism, offer, seats }) =>
    seats.flatMap(({ group, name, robot, bundle, trueValues, reportedValues }) =>
      offer.items.map(({ name: item }, at) => ({
        ...{ auction, group, mechanism, name, robot, item },
        ...{ value: trueValues[at], report: reportedValues[at], won: bundle.includes(item) },
      })),
    ),
  );
  return sheetOf(rows, ["auction", "group", "mechanism", "name", "robot", "item", "value", "report", "won"]);
}

/** A row for each who has joined, with or without a bid. */
function gradebookCsv(lesson: Lesson): string {
  const { rows, standings } = resultOf(lesson);
  const ranks = new Map(standings.map(({ name, expectedRank }) => [name, expectedRank]));
  const everybody = [...lesson.everybody.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
  const grades = everybody.map(({ name, kind }) => {
    const own = rows.filter((row) => row.name === name);
    const total = (field: "earnings" | "expectedEarnings" | "expectedIfTruthful") => sum(own.map((row) => row[field]));
    return {
      name,
      kind,
      status: lesson.removed.has(name) ? "removed" : lesson.members.has(name) ? "member" : "left",
      bids: own.length,
      missed: lesson.settled.filter(({ missed }) => missed.includes(name)).length,
      lies: own.filter(({ truthful }) => !truthful).length,
      earnings: total("earnings"),
      expectedEarnings: total("expectedEarnings"),
      expectedIfTruthful: total("expectedIfTruthful"),
      expectedRank: ranks.get(name),
    };
  });
  return sheetOf(grades, [
    ...(["name", "kind", "status", "bids", "missed", "lies"] as const),
    ...(["earnings", "expectedEarnings", "expectedIfTruthful", "expectedRank"] as const),
  ]);
}

/** A class's tables, by the names of their files. */
export const SHEETS = { "class.csv": seatsCsv, "bids.csv": bidsCsv, "gradebook.csv": gradebookCsv };

export type SheetName = keyof typeof SHEETS;

export function sheetsOf(lesson: Lesson): Record<SheetName, string> {
  return { "class.csv": seatsCsv(lesson), "bids.csv": bidsCsv(lesson), "gradebook.csv": gradebookCsv(lesson) };
}
