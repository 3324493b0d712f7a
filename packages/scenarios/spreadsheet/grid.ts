import { counted, type InputError, quote } from "#support";
import { type Refuser, tidy } from "../names.js";
import type { Reporter } from "../reading.js";

export interface Row {
  /** Where the row starts in the file. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Room for the header, titles, supplies and totals. */
export const SPARE_ROWS = 50;

/** As many as a sheet of Excel's has. */
export const MOST_ROWS = 2 ** 20;

export const TOO_MANY_ROWS = `too many rows: the limit is ${counted(MOST_ROWS, "row")}.`;

/** Blank cells count too, since they are held and searched like others. */
export const MOST_CELLS = 2 ** 25;

export const TOO_MANY_CELLS = `too many cells: the limit is ${counted(MOST_CELLS, "cell")}.`;

/** A CSV file has a delimiter. A workbook has sheets, and merged cells by their lines and columns. */
interface Origin {
  readonly delimiter?: string;
  readonly sheet?: string;
  readonly merges?: readonly Readonly<Record<"top" | "left" | "bottom" | "right", number>>[];
}

export function tidyCell(cell: string): string {
  return /^[!-~]*$/.test(cell) ? cell : tidy(cell);
}

/** The rows of a CSV file or a workbook's sheet that are not blank, with tidy cells. */
export class Grid {
  constructor(
    readonly rows: readonly Row[],
    readonly reporter: Reporter,
    readonly origin: Origin,
    /** Once transposed: the line of the file that each column was. */
    private readonly formerLines?: readonly number[],
  ) {}

  get isTransposed(): boolean {
    return this.formerLines !== undefined;
  }

  /** What a row and a column are in the file. */
  get terms(): { row: string; column: string } {
    return this.isTransposed ? { row: "column", column: "row" } : { row: "row", column: "column" };
  }

  /** These rows and columns alone, with the one for the other. */
  transposed(rows: readonly Row[], columns: readonly number[]): Grid {
    const turned = columns.map((column) => ({ line: column + 1, cells: rows.map(({ cells }) => cells[column] ?? "") }));
    const lines = rows.map(({ line }) => line);
    return new Grid(turned, this.reporter, this.origin, lines);
  }

  /** Where a row, a column or a cell is in the file, such as "line 3, column 2". */
  place(row: Row | undefined, column?: number): string {
    const [line, across] = this.formerLines
      ? [column === undefined ? undefined : this.formerLines[column], row?.line]
      : [row?.line, column === undefined ? undefined : column + 1];
    const down = this.origin.sheet === undefined ? "line" : "row";
    return [line && `${down} ${line}`, across && `column ${across}`].filter(Boolean).join(", ");
  }

  refusal(row: Row, column: number | undefined, reason: string): InputError {
    return this.reporter.refusal(reason, this.fullPlace(row, column));
  }

  refuser(row: Row, column?: number): Refuser {
    return (reason) => this.refusal(row, column, reason);
  }

  note(row: Row, note: string): void {
    this.reporter.note(note, this.fullPlace(row));
  }

  leaveOut(row: Row, what: string): void {
    this.reporter.leaveOut(what, this.fullPlace(row));
  }

  private fullPlace(row: Row, column?: number): string {
    const { sheet } = this.origin;
    return `${sheet === undefined ? "" : `sheet ${quote(sheet)}, `}${this.place(row, column)}`;
  }
}
