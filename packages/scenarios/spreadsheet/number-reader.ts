import { quote } from "#support";
import type { DecimalMark } from "../option-choices.js";
import type { Grid, Row } from "./grid.js";
import { isScaled, type Numeral, parseNumeral } from "./numerals.js";

/** Something that holds for the whole file, and what showed it. */
interface Finding<Value> {
  readonly value: Value;
  readonly evidence: string;
}

function markShownBy({ point, comma }: Numeral): DecimalMark | undefined {
  if (Number.isNaN(point)) return "comma";
  return Number.isNaN(comma) ? "point" : undefined;
}

function evidenceAt(grid: Grid, row: Row, column: number): string {
  return `${quote(row.cells[column])} in ${grid.place(row)}`;
}

/** 1,234 alone could be either of two numbers, so the first cell that shows the decimal mark speaks for all. */
function findMark(grid: Grid, rows: readonly Row[], columns: readonly number[]): Finding<DecimalMark> | undefined {
  // Its numbers have been written out with a point, whatever its cells of text have.
  if (grid.origin.sheet !== undefined) return { value: "point", evidence: "a workbook without --decimal" };
  for (const row of rows) {
    for (const column of columns) {
      const numeral = /[.,]/.test(row.cells[column] ?? "") ? parseNumeral(row.cells[column]) : undefined;
      const value = numeral && markShownBy(numeral);
      if (value) return { value, evidence: evidenceAt(grid, row, column) };
    }
  }
  return undefined;
}

/** Reads a sheet's numbers with one decimal mark and one currency. */
export class NumberReader {
  private mark: Finding<DecimalMark> | undefined;
  private currency: Finding<string> | undefined;

  constructor(
    private readonly grid: Grid,
    rows: readonly Row[],
    columns: readonly number[],
    decimal: DecimalMark | undefined,
    /** What to do about a cell that is no number. */
    private readonly remedy: (row: Row, column: number) => string = () => "Write a number, or leave the cell blank.",
  ) {
    this.mark = decimal ? { value: decimal, evidence: "--decimal" } : findMark(grid, rows, columns);
  }

  /** Undefined for a blank cell. `what` names the cell in a message. */
  read(row: Row, column: number, what: () => string): number | undefined {
    const cell = row.cells[column] ?? "";
    if (cell === "") return undefined;
    const refusal = (reason: string): Error => this.grid.refusal(row, column, `${what()}: ${quote(cell)} ${reason}`);
    const numeral = parseNumeral(cell);
    if (!numeral) throw refusal(`is not a number. ${this.remedy(row, column)}`);
    if (numeral.currency) {
      this.currency ??= { value: numeral.currency, evidence: evidenceAt(this.grid, row, column) };
      if (numeral.currency !== this.currency.value)
        throw refusal(`is in another currency than ${this.currency.evidence}.`);
    }
    if (numeral.point === numeral.comma) return numeral.point;

    this.mark ??= findMark(this.grid, [row], [column]) ?? this.assumeMark(row, cell, numeral);
    if (!this.mark) {
      throw refusal(
        `is ambiguous: it is ${numeral.point} with --decimal point, and ${numeral.comma} with --decimal comma. Say which.`,
      );
    }
    const { value: mark, evidence } = this.mark;
    if (Number.isNaN(numeral[mark])) throw refusal(`is no number with a decimal ${mark}, which ${evidence} calls for.`);
    return numeral[mark];
  }

  /** A capacity or a supply. */
  readCount(row: Row, column: number, what: string, least: number): number | undefined {
    const cell = row.cells[column] ?? "";
    if (cell === "") return undefined;
    // A dash could as well mean "no limit" as zero.
    const count = /\p{Nd}/u.test(cell) && parseNumeral(cell) ? this.read(row, column, () => what) : undefined;
    if (count !== undefined && Number.isSafeInteger(count) && count >= least) return count;
    throw this.grid.refusal(
      row,
      column,
      `${what} must be blank or a whole number from ${least} up, not ${quote(cell)}.`,
    );
  }

  /** Bids in M€ or ¢ can be compared only if all of them are. Call it once they have been read. */
  checkScale(bids: readonly Row[], columns: readonly number[]): void {
    if (bids.length === 0 || !this.currency || !isScaled(this.currency.value)) return;
    const { value: unit, evidence } = this.currency;
    for (const row of bids) {
      const bare = columns.find(
        (column) => /[1-9]/.test(row.cells[column] ?? "") && !parseNumeral(row.cells[column])?.currency,
      );
      if (bare === undefined) continue;
      throw this.grid.refusal(
        row,
        bare,
        `${quote(row.cells[bare])} has no unit, but ${evidence} counts in ${unit}. Write all values in full, in one unit.`,
      );
    }
    this.grid.note(bids[0], `took ${unit} for the unit of all values, so payments are in ${unit} too.`);
  }

  /** Where commas are decimal marks, spreadsheets part cells with semicolons. But euros have no third decimal. */
  private assumeMark(row: Row, cell: string, numeral: Numeral): Finding<DecimalMark> | undefined {
    if (this.grid.origin.delimiter !== ",") return undefined;
    const isEuropean = cell.includes(".") && /^(€|EUR)$/.test(numeral.currency ?? "");
    const [value, other] = isEuropean ? (["comma", "point"] as const) : (["point", "comma"] as const);
    this.grid.note(
      row,
      `read ${quote(cell)} as ${numeral[value]}. If it is ${numeral[other]}, pass --decimal ${other}.`,
    );
    return { value, evidence: isEuropean ? `${quote(cell)} in ${this.grid.place(row)}` : "a comma between cells" };
  }
}
