import { LIMITS, quote, sum } from "#support";
import type { ValuationSpec } from "#valuations";
import type { ItemValues, Market } from "../market.js";
import { distinctNames, tooMany } from "../names.js";
import { firstOf } from "../reading.js";
import { strategyField } from "../strategy-field.js";
import { isSurelyBefore } from "./form-columns.js";
import type { Frame } from "./frame.js";
import type { Row } from "./grid.js";
import { CAPACITY, ID_HEADING, isUnmetRule, label, resembles } from "./keywords.js";
import { holdsAccounts, isAboutBidder } from "./name-column.js";
import { NumberReader } from "./number-reader.js";
import { plainId } from "./numerals.js";

/** A bidder, and the rows that count for it. There is at least one. */
export interface NamedRows {
  readonly name: string;
  readonly rows: readonly Row[];
}

/** Whose each row is, and what it says of that bidder apart from its values. */
export class BidderRows {
  /** The columns that are left for values. */
  readonly rest: readonly number[];
  private readonly capacityColumn?: number;
  private readonly strategyColumn?: number;
  /** For files with no other numbers. */
  private readonly counts: NumberReader;

  constructor(
    private readonly frame: Frame,
    /** Their cells make up a name. None if responses are anonymous. */
    readonly nameColumns: readonly number[],
    among = frame.columns,
  ) {
    const others = among.filter((column) => !nameColumns.includes(column));
    const only = (heading: RegExp): number | undefined => {
      const column = frame.headed(heading, others);
      const again = frame.headed(
        heading,
        others.filter((other) => other !== column),
      );
      if (again !== undefined) throw frame.refusal(again, `${frame.title(again)} is here twice.`);
      return column;
    };
    this.capacityColumn = frame.named("capacityColumn") ?? only(CAPACITY);
    this.strategyColumn = only(/^strategy$/);
    this.counts = new NumberReader(frame.grid, [], [], frame.options.decimal);
    this.rest = others.filter((column) => column !== this.capacityColumn && column !== this.strategyColumn);
  }

  /** For the summary. */
  get naming(): string {
    if (this.frame.grid.isTransposed) return "named in the header";
    if (this.nameColumns.length === 0) return "numbered, with no column of names (see --bidder-column)";
    return `named by ${this.nameColumns.map((column) => this.frame.title(column)).join(" and ")}`;
  }

  nameOf({ cells }: Row): string {
    return this.nameColumns
      .map((column) => cells[column] ?? "")
      .join(" ")
      .trim();
  }

  /** Where a bidder may have many rows. An id or an address tells two of one name apart. */
  grouped(rows: readonly Row[]): NamedRows[] {
    const { frame } = this;
    const idColumn = this.rest.find(
      (column) =>
        (ID_HEADING.test(label(frame.heading(column))) || holdsAccounts(frame, column)) &&
        this.nameColumns.length > 0 &&
        rows.every(({ cells }) => cells[column] && label(cells[column]) !== "anonymous"),
    );
    const groups = new Map<string, { name: string; id: string; rows: Row[] }>();
    rows.forEach((row, index) => {
      const name = this.checkedName(row, index);
      const id = idColumn === undefined ? "" : plainId(row.cells[idColumn]);
      // People type their own names in any letter case.
      const key = frame.form ? `${name}\n${id}`.toLowerCase() : `${name}\n${id}`;
      if (!groups.get(key)?.rows.push(row)) groups.set(key, { name, id, rows: [row] });
      if (groups.size > LIMITS.bidders) throw frame.grid.refusal(row, undefined, tooMany("bidder"));
    });
    const people = [...groups.values()];
    if (idColumn === undefined) return people;
    const names = distinctNames(people);
    const twin = people.find((one, at) => one.name !== names[at] || people.findIndex(({ id }) => id === one.id) < at);
    if (twin) {
      frame.grid.note(
        twin.rows[0],
        `took ${quote(twin.name)} for a bidder of its own, though it shares its name or its ${frame.title(idColumn)} ` +
          `with another. To go by one alone, pass --bidder-column, and --ignore the other.`,
      );
    }
    return people.map(({ rows }, at) => ({ name: names[at], rows }));
  }

  /** Where a bidder has one row. Of a person's responses to a form, the last counts. */
  single(rows: readonly Row[]): NamedRows[] {
    const { form, grid } = this.frame;
    if (!form) return rows.map((row, index) => ({ name: this.checkedName(row, index), rows: [row] }));
    const timeOf = ({ cells }: Row): string => cells[form.timeColumn ?? -1] ?? "";
    const later = (latest: Row, row: Row): Row => (isSurelyBefore(timeOf(row), timeOf(latest)) ? latest : row);
    const people = this.grouped(rows);
    const repeated = people
      .filter((person) => person.rows.length > 1)
      .map((person) => `${quote(person.name)} (${grid.place(person.rows.reduce(later))})`);
    if (repeated.length > 0) grid.reporter.note(`of several responses, only the last counts: ${firstOf(repeated)}.`);
    return people.map((person) => ({ ...person, rows: [person.rows.reduce(later)] }));
  }

  addWithValues(market: Market, bidder: NamedRows, values: ItemValues, numbers = this.counts): void {
    const column = this.capacityColumn;
    const row = this.rowThatFills(column, bidder);
    const what = `the capacity of ${quote(bidder.name)}`;
    const capacity = row && column !== undefined ? numbers.readCount(row, column, what, 0) : undefined;
    this.add(market, bidder, market.bestOf(values, capacity));
  }

  add(market: Market, bidder: NamedRows, valuation: ValuationSpec): void {
    const { grid } = this.frame;
    const [first] = bidder.rows;
    const row = this.rowThatFills(this.strategyColumn, bidder) ?? first;
    const strategy = strategyField(
      row.cells[this.strategyColumn ?? -1] || undefined,
      grid.refuser(row, this.strategyColumn),
    );
    market.addBidder(
      { name: bidder.name, valuation, ...strategy },
      grid.place(first),
      grid.refuser(first, this.nameColumns[0]),
      grid.isTransposed ? "" : " If each row is one bid, pass --shape bids, or --shape bundles for bids on bundles.",
    );
  }

  /** Points out and returns a column that may hold capacities, and was read otherwise. `fate` says how, as in "took it for an item". */
  doubtCapacity(columns: readonly number[], fate: (title: string) => string): number | undefined {
    const { frame } = this;
    const column = columns.findLast(
      (other) =>
        resembles(frame.heading(other), "capacity") &&
        !isUnmetRule(frame.heading(other)) &&
        !frame.isKept(other) &&
        frame.hasNumbers(other),
    );
    if (column === undefined || this.capacityColumn !== undefined) return undefined;
    const title = frame.title(column);
    frame.note(`${fate(title)}. If it is how many items a bidder can use, pass --capacity-column ${title}.`);
    return column;
  }

  /** Says which of the remaining columns were not read, and doubts a reading that leaves out more than it reads. */
  leaveOutRest(read: readonly number[] = [], why = ""): void {
    const { frame } = this;
    const unread = this.rest.filter((column) => !read.includes(column));
    frame.leaveOut(unread, why);
    this.doubtCapacity(unread, (title) => `did not read ${title}`);
    const cellsIn = (columns: number[]): number => sum(columns.map((column) => frame.filled(column).length));
    const answers = unread.filter((column) => !isAboutBidder(frame, column));
    if (frame.options.shape || cellsIn(answers) <= cellsIn(frame.without(...unread))) return;
    frame.note(
      `left out most of the cells, those of ${frame.titles(answers)}. If they hold the preferences, ` +
        "see --weights, --shape choices and --shape lists. If not, pass them to --ignore.",
    );
  }

  private checkedName(row: Row, index: number): string {
    if (this.nameColumns.length === 0) return `bidder-${index + 1}`;
    const name = this.nameOf(row);
    if (name) return name;
    const { grid } = this.frame;
    throw grid.refusal(
      row,
      this.nameColumns[0],
      `this ${grid.terms.row} has values, but no bidder's name. Add one, or remove it.`,
    );
  }

  /** A bidder's rows may repeat what the column says of it, but must agree. */
  private rowThatFills(column: number | undefined, { name, rows }: NamedRows): Row | undefined {
    if (column === undefined) return undefined;
    const [first, ...others] = rows.filter(({ cells }) => cells[column]);
    const odd = others.find(({ cells }) => cells[column] !== first.cells[column]);
    if (!odd) return first;
    const { grid } = this.frame;
    const title = this.frame.title(column);
    throw grid.refusal(
      odd,
      column,
      `${quote(name)} has another ${title} in ${grid.place(first)}. If this column is about the items, pass --supply-from ${title} or --ignore ${title}.`,
    );
  }
}
