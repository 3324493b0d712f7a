import { type InputError, quote } from "#support";
import { type ColumnName, flagOf, type ImportOptions } from "../import-options.js";
import { firstOf } from "../reading.js";
import { bracketed } from "./form-columns.js";
import type { Grid, Row } from "./grid.js";
import { label } from "./keywords.js";
import { isNumeral } from "./numerals.js";

type ColumnOption = "bidderColumn" | "itemColumn" | "valueColumn" | "capacityColumn" | "supplyFrom";

export function findColumn({ cells }: Row, name: ColumnName): number | undefined {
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
  private readonly kept: ReadonlySet<string | number | undefined>;
  /** Those headed "Question [item]", if there are several. */
  readonly gridColumns: ReadonlySet<number>;

  constructor(
    readonly grid: Grid,
    readonly options: ImportOptions,
    readonly header: Row,
    readonly body: readonly Row[],
    readonly columns: readonly number[],
    /** Present if the rows are responses to a form. */
    readonly form?: { readonly timeColumn?: number },
  ) {
    this.kept = new Set(options.keep?.flatMap((name) => [label(`${name}`), findColumn(header, name)]));
    const inGrids = columns.filter((column) => bracketed(this.heading(column)));
    this.gridColumns = new Set(inGrids.length > 1 ? inGrids : []);
  }

  get hasHeader(): boolean {
    return this.header.cells.some(Boolean);
  }

  /** Whether the user has said that no column names the bidders. */
  get isAnonymous(): boolean {
    const name = this.options.bidderColumn;
    return name === 0 || (name === "0" && !this.header.cells.includes(name));
  }

  heading(column: number): string {
    return this.header.cells[column] ?? "";
  }

  /** A column as it stands in a message. */
  title(column: number): string {
    return this.heading(column) ? quote(this.heading(column)) : this.grid.place(undefined, column);
  }

  titles(columns: readonly number[], most?: number): string {
    const titles = columns.map((column) => this.title(column));
    return firstOf(titles, most);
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

  /** Whether it has more repeats than a slip would explain. */
  recurs(column: number): boolean {
    const cells = this.filled(column);
    return cells.length - new Set(cells).size >= Math.max(2, cells.length / 3);
  }

  /** The first column with such a heading, other than those that are known to be items. */
  headed(heading: RegExp | ((heading: string) => boolean), among = this.columns): number | undefined {
    const fits = (text: string): boolean => (heading instanceof RegExp ? heading.test(text) : heading(text));
    return among.find(
      (column) => fits(label(this.heading(column))) && !this.isKept(column) && !this.gridColumns.has(column),
    );
  }

  withBody(body: readonly Row[]): Frame {
    return new Frame(this.grid, this.options, this.header, body, this.columns, this.form);
  }

  without(...taken: readonly (number | undefined)[]): number[] {
    return this.columns.filter((column) => !taken.includes(column));
  }

  /** The column that an option names, if it was given. */
  named(option: ColumnOption): number | undefined {
    const name = this.options[option];
    if (name === undefined || (option === "bidderColumn" && this.isAnonymous)) return undefined;
    const column = findColumn(this.header, name);
    if (column !== undefined && this.columns.includes(column)) return column;
    const titles = this.titles(this.columns, 12);
    throw this.refusal(undefined, `${flagOf(option)} names ${quote(`${name}`)}, which is none of ${titles}.`);
  }

  /** Whether the user has said that this column is an item, or the row of this name a bidder. */
  isKept(what: number | string): boolean {
    return this.kept.has(typeof what === "string" ? label(what) : what);
  }

  refusal(column: number | undefined, reason: string): InputError {
    return this.grid.refusal(this.header, column, reason);
  }

  note(note: string): void {
    this.grid.note(this.header, note);
  }

  leaveOut(columns: readonly number[], why = ""): void {
    if (columns.length === 0) return;
    const titles = this.titles(columns, 8);
    const noun = columns.every((column) => this.heading(column))
      ? `the ${this.grid.terms.column}${columns.length > 1 ? "s" : ""} `
      : "";
    this.grid.leaveOut(this.header, `${noun}${titles}${why && `, ${why}`}`);
  }
}
