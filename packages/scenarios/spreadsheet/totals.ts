import { quote, sum } from "#support";
import type { Grid, Row } from "./grid.js";
import { AVERAGE, label } from "./keywords.js";

/** Shown values are rounded, so their sum may miss the shown total by this share. */
const ROUNDING = 0.01;

interface Layout {
  readonly header: Row;
  readonly itemColumns: readonly number[];
  readonly nameOf: (row: Row) => string;
}

/** A shown figure, and the values that it may sum up. A blank is undefined. */
interface Claim {
  readonly shown: number;
  readonly values: readonly (number | undefined)[];
}

function isSum({ shown, values }: Claim, slack: number): boolean {
  const exact = sum(values.map((value) => value ?? 0));
  return Math.abs(shown - exact) <= slack * Math.abs(exact);
}

function meanAndMedian(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return [sum(sorted) / sorted.length, (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2];
}

/** With blanks skipped or counted as 0, and rounded to the digits shown. */
function isAverage({ shown, values }: Claim): boolean {
  const lastDigit = 10 ** -(String(shown).split(".")[1]?.length ?? 0);
  return [values.filter((value) => value !== undefined), values.map((value) => value ?? 0)]
    .flatMap(meanAndMedian)
    .some((exact) => Math.abs(shown - exact) <= Math.max(lastDigit / 2, ROUNDING * Math.abs(exact)));
}

const SUMS = {
  holds: "totals",
  doubt: "is named like a total, but is not the sum of the others",
  fits: (claim: Claim) => isSum(claim, ROUNDING),
};
const AVERAGES = {
  holds: "averages",
  doubt: "is named like an average, but is not that of the others",
  fits: isAverage,
};

function kindOf(name: string): typeof SUMS {
  return AVERAGE.test(label(name)) ? AVERAGES : SUMS;
}

function ignoreOrKeep(name: string, noun: string): string {
  return `Pass --ignore ${quote(name)}, or if it is ${noun}, --keep ${quote(name)}.`;
}

/** Zeros alone add up too, and show nothing. */
function areExactSums<Place>(places: readonly Place[], claimAt: (place: Place) => Claim): boolean {
  return places.every((place) => isSum(claimAt(place), 1e-9)) && places.some((place) => claimAt(place).shown > 0);
}

/** A row or column is taken for totals or averages only if both its name and its numbers say so. */
export class Totals {
  constructor(
    private readonly grid: Grid,
    private readonly layout: Layout,
    private readonly numberAt: (row: Row, column: number) => number,
  ) {}

  leaveOutRow(total: Row, bids: readonly Row[], supplies: readonly Row[]): void {
    const { itemColumns, nameOf } = this.layout;
    const { holds, doubt, fits } = kindOf(nameOf(total));
    const { row } = this.grid.terms;
    const filled = itemColumns.filter((column) => total.cells[column]);
    if (
      ![bids, [...bids, ...supplies]].some((rows) =>
        filled.every((column) => fits(this.claimOfRow(total, rows, column))),
      )
    ) {
      throw this.grid.refusal(total, undefined, `this ${row} ${doubt}. ${ignoreOrKeep(nameOf(total), "a bidder")}`);
    }
    this.grid.leaveOut(total, `the ${row} ${quote(nameOf(total))}, which holds ${holds}`);
  }

  leaveOutColumn(total: number, bids: readonly Row[]): void {
    const { header, itemColumns } = this.layout;
    const { holds, doubt, fits } = kindOf(header.cells[total]);
    const [name, { column }] = [header.cells[total], this.grid.terms];
    if (!bids.every((row) => fits(this.claimOfColumn(total, itemColumns, row)))) {
      throw this.grid.refusal(header, total, `this ${column} ${doubt}. ${ignoreOrKeep(name, "an item")}`);
    }
    this.grid.leaveOut(header, `the ${column} ${quote(name)}, which holds ${holds}`);
  }

  /** Totals under a name that we do not know, as in another language. */
  noteUnnamed(bids: readonly Row[]): void {
    const { header, itemColumns, nameOf } = this.layout;
    if (bids.length < 2 || itemColumns.length < 2) return;
    const doubt = (name: string, noun: string): string =>
      `took ${quote(name)} for ${noun}, though it is the sum of the others. To leave it out, pass --ignore ${quote(name)}.`;
    const sumsOthers = (total: Row): boolean => {
      const others = bids.filter((row) => row !== total);
      return areExactSums(itemColumns, (column) => this.claimOfRow(total, others, column));
    };
    const row = bids.length > 2 && [bids[bids.length - 1], bids[0]].find(sumsOthers);
    if (row) this.grid.note(row, doubt(nameOf(row), "a bidder"));
    const [last, before] = [itemColumns[itemColumns.length - 1], itemColumns.slice(0, -1)];
    if (before.length > 1 && areExactSums(bids, (bid) => this.claimOfColumn(last, before, bid))) {
      this.grid.note(header, doubt(header.cells[last], "an item"));
    }
  }

  private claimOfRow(total: Row, rows: readonly Row[], column: number): Claim {
    return { shown: this.numberAt(total, column), values: rows.map((row) => this.valueAt(row, column)) };
  }

  private claimOfColumn(total: number, columns: readonly number[], row: Row): Claim {
    return { shown: this.numberAt(row, total), values: columns.map((column) => this.valueAt(row, column)) };
  }

  private valueAt(row: Row, column: number): number | undefined {
    return row.cells[column] ? this.numberAt(row, column) : undefined;
  }
}
