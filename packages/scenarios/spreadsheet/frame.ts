import { counted, type InputError, LIMITS, quote, suggestion } from "#support";
import { type ColumnName, flagOf, type ImportOptions } from "../import-options.js";
import { tooMany } from "../names.js";
import { firstOf } from "../reading.js";
import {
  bookkeepingColumns,
  bracketed,
  isFormHeading,
  isFurtherHeader,
  isTimeHeading,
  isTimestamp,
} from "./form-columns.js";
import { type Grid, type Row, SPARE_ROWS } from "./grid.js";
import { splitAtHeader } from "./header-row.js";
import { label, REMARK_ROW } from "./keywords.js";
import { isNumeral } from "./numerals.js";
import { checkRowLengths } from "./row-lengths.js";

type ColumnOption = "bidderColumn" | "itemColumn" | "valueColumn" | "capacityColumn" | "supplyFrom";

/** Every column in use is searched in every row, so the blank cells among them count. */
const MOST_CELLS = 2 ** 25;

function findColumn({ cells }: Row, name: ColumnName): number | undefined {
  const tests = [
    (cell: string) => cell === name,
    (cell: string) =>
      typeof name === "string" && cell !== "" && [cell, bracketed(cell)].map(label).includes(label(name)),
    (_: string, column: number) => `${column + 1}` === `${name}`,
  ];
  return tests.map((test) => cells.findIndex(test)).find((column) => column >= 0);
}

/** The part of a grid that is to be read: a header, the rows below it, and the columns in use. */
export class Frame {
  private readonly filledCells = new Map<number, string[]>();

  constructor(
    readonly grid: Grid,
    readonly options: ImportOptions,
    readonly header: Row,
    readonly body: readonly Row[],
    readonly columns: readonly number[],
    /** Present if the rows are responses to a form. */
    readonly form?: { readonly timeColumn?: number },
  ) {}

  get hasHeader(): boolean {
    return this.header.cells.some(Boolean);
  }

  heading(column: number): string {
    return this.header.cells[column] ?? "";
  }

  /** A column as it stands in a message. */
  title(column: number): string {
    return this.heading(column) ? quote(this.heading(column)) : this.grid.place(undefined, column);
  }

  /** The column's cells that are not blank. */
  filled(column: number): readonly string[] {
    const cells = this.filledCells.get(column) ?? this.body.map((row) => row.cells[column]).filter(Boolean);
    this.filledCells.set(column, cells);
    return cells;
  }

  hasNumbers(column: number): boolean {
    return this.filled(column).some((cell) => /\d/.test(cell) && isNumeral(cell));
  }

  isText(column: number): boolean {
    return this.filled(column).length > 0 && !this.hasNumbers(column);
  }

  hasRepeats(column: number): boolean {
    return new Set(this.filled(column)).size < this.filled(column).length;
  }

  headed(heading: RegExp, among = this.columns): number | undefined {
    return among.find((column) => heading.test(label(this.heading(column))) && !this.isKept(column));
  }

  without(...taken: readonly (number | undefined)[]): number[] {
    return this.columns.filter((column) => !taken.includes(column));
  }

  /** The column that an option names, if it was given. */
  named(option: ColumnOption): number | undefined {
    const name = this.options[option];
    if (name === undefined) return undefined;
    const column = findColumn(this.header, name);
    if (column !== undefined && this.columns.includes(column)) return column;
    const titles = firstOf(
      this.columns.map((other) => this.title(other)),
      12,
    );
    throw this.refusal(undefined, `${flagOf(option)} names ${quote(`${name}`)}, which is none of ${titles}.`);
  }

  /** Whether the user has said that this column is an item, or the row of this name a bidder. */
  isKept(what: number | string): boolean {
    const isMeant = (name: ColumnName): boolean =>
      typeof what === "string" ? label(what) === label(`${name}`) : findColumn(this.header, name) === what;
    return this.options.keep?.some(isMeant) ?? false;
  }

  refusal(column: number | undefined, reason: string): InputError {
    return this.grid.refusal(this.header, column, reason);
  }

  note(note: string): void {
    this.grid.note(this.header, note);
  }

  leaveOut(columns: readonly number[], why = ""): void {
    if (columns.length === 0) return;
    const titles = firstOf(
      columns.map((column) => this.title(column)),
      8,
    );
    const noun = columns.every((column) => this.heading(column))
      ? `the ${this.grid.terms.column}${columns.length > 1 ? "s" : ""} `
      : "";
    this.grid.leaveOut(this.header, `${noun}${titles}${why && `, ${why}`}`);
  }
}

/** What `--ignore` or `--keep` lists: columns, and cells that mark rows. A name that is neither may be several. */
function resolveNames(
  grid: Grid,
  header: Row,
  body: readonly Row[],
  option: "ignore" | "keep",
  names: readonly ColumnName[],
) {
  const isMark = (name: ColumnName): boolean =>
    !isNumeral(`${name}`) && body.some(({ cells }) => cells.some((cell) => cell && label(cell) === label(`${name}`)));
  const isKnown = (name: ColumnName): boolean => findColumn(header, name) !== undefined || isMark(name);
  const single = names.flatMap((name) => (isKnown(name) ? name : `${name}`.split(",").map((part) => part.trim())));
  const stray = single.find((name) => !isKnown(name));
  if (stray === undefined) return single;
  const hint = suggestion(`${stray}`, header.cells.filter(Boolean));
  throw grid.refusal(header, undefined, `--${option} names ${quote(`${stray}`)}, but no column or row does.${hint}`);
}

/** Without remarks, and without the rows that have one of the `marks` in a cell. */
function rowsToRead(grid: Grid, rows: readonly Row[], marks: readonly string[]): readonly Row[] {
  const without = (
    kept: readonly Row[],
    what: string,
    isOut: (cells: readonly string[]) => boolean,
  ): readonly Row[] => {
    const out = kept.filter(({ cells }) => isOut(cells));
    if (out.length === 0) return kept;
    grid.leaveOut(out[0], `${out.length > 1 ? counted(out.length, "row") : grid.place(out[0])}, ${what}`);
    return kept.filter(({ cells }) => !isOut(cells));
  };
  const unmarked = marks.reduce(
    (kept, mark) => without(kept, `with ${quote(mark)}`, (cells) => cells.some((cell) => label(cell) === label(mark))),
    rows,
  );
  const isRemark = (cells: readonly string[]): boolean => REMARK_ROW.test(cells[0]) && !cells.some(isNumeral);
  return without(without(unmarked, "with a remark", isRemark), "with more headings", isFurtherHeader);
}

function usedColumns(grid: Grid, header: Row, body: readonly Row[]): number[] {
  const used = new Set<number>();
  for (const { cells } of [header, ...body]) cells.forEach((cell, column) => void (cell && used.add(column)));
  if (used.size > LIMITS.items + SPARE_ROWS) throw grid.refusal(header, undefined, tooMany("item"));
  if (used.size * body.length > MOST_CELLS) {
    throw grid.refusal(header, undefined, `too many cells: the limit is ${counted(MOST_CELLS, "cell")}.`);
  }
  return [...used].sort((a, b) => a - b);
}

/** A form's responses without what its tool added to them. Any other frame stays as it is. */
function asResponses(frame: Frame): Frame {
  const { grid, options, header, body, columns } = frame;
  const [first] = columns;
  const isStamped = frame.filled(first).length > 0 && frame.filled(first).every(isTimestamp);
  const isMark = (column: number): boolean => isFormHeading(frame.heading(column)) && !frame.isKept(column);
  if (options.transpose || !(isStamped || columns.some(isMark))) return frame;
  const times = columns.filter((column) => isTimeHeading(frame.heading(column)) || (isStamped && column === first));
  const asked = [frame.named("bidderColumn"), frame.named("itemColumn")];
  const added = [...times, ...bookkeepingColumns(header.cells, columns)];
  const unread = columns.filter((column) => added.includes(column) && !asked.includes(column) && !frame.isKept(column));
  frame.leaveOut(unread);
  return new Frame(grid, options, header, body, frame.without(...unread), { timeColumn: times.at(-1) });
}

export function frameOf(grid: Grid, given: ImportOptions): Frame {
  const { header, below } = splitAtHeader(grid, given);
  const [ignore, keep] = (["ignore", "keep"] as const).map((option) =>
    resolveNames(grid, header, below, option, given[option] ?? []),
  );
  const options = { ...given, keep };
  const body = rowsToRead(grid, below, ignore.filter((name) => findColumn(header, name) === undefined).map(String));
  checkRowLengths(grid, header, body);
  const whole = new Frame(grid, options, header, body, usedColumns(grid, header, body));
  const ignored = ignore.flatMap((name) => findColumn(header, name) ?? []);
  whole.leaveOut(ignored);
  const frame = asResponses(new Frame(grid, options, header, body, whole.without(...ignored)));
  if (frame.columns.length === 0) throw frame.refusal(undefined, "no column is left to read.");
  return frame;
}
