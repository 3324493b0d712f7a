import { quote } from "#support";
import { Market } from "../../market.js";
import type { Reading } from "../../reading.js";
import { isConflict, wordWeights } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import { CellValues } from "../cell-values.js";
import { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import {
  CAPACITY,
  directions,
  headsItems,
  headsNames,
  isSummary,
  label,
  NO_BIDDER,
  resembles,
  SUPPLY,
} from "../keywords.js";
import { bidderColumns } from "../name-column.js";
import { Totals } from "../totals.js";
import { hasRowForEachItem, transposed } from "../transposition.js";
import { doubtItems, findItemColumns } from "./item-columns.js";

const IF_TRANSPOSED = "If a row is an item, pass --transpose.";

function findSupplies(frame: Frame, bidders: BidderRows): Row | undefined {
  const { grid, body, options } = frame;
  const wanted = options.supplyFrom === undefined ? undefined : label(`${options.supplyFrom}`);
  const isSupply = (name: string): boolean =>
    wanted === undefined ? SUPPLY.test(label(name)) && !frame.isKept(name) : label(name) === wanted;
  const [row, again] = body.filter((row) => isSupply(bidders.nameOf(row) || row.cells[0]));
  if (again)
    throw grid.refusal(
      again,
      bidders.nameColumns[0],
      `the supply ${grid.terms.row} is here twice, first in ${grid.place(row)}.`,
    );
  if (row || wanted === undefined) return row;
  throw frame.refusal(
    undefined,
    `--supply-from names ${quote(`${options.supplyFrom}`)}, but no ${grid.terms.row} does.`,
  );
}

function doubtBidders(
  frame: Frame,
  bidders: BidderRows,
  rows: readonly Row[],
  itemColumns: readonly number[],
  supplies?: Row,
): void {
  const { grid } = frame;
  const doubt = (isDoubtful: (name: string, row: Row) => boolean, rest: (name: string) => string): void => {
    // The last, since a footer is the likeliest thing to be mistaken for a bidder.
    const row = rows.findLast((row) => isDoubtful(bidders.nameOf(row), row) && !frame.isKept(bidders.nameOf(row)));
    if (row) grid.note(row, `took ${quote(bidders.nameOf(row))} for a bidder${rest(quote(bidders.nameOf(row)))}.`);
  };
  const isBlank = ({ cells }: Row): boolean => !itemColumns.some((column) => cells[column]);
  const areAllBlank = rows.every(isBlank);
  if (!supplies)
    doubt(
      (name) => resembles(name, "supply"),
      (name) => `. If it is the units of each item, pass --supply-from ${name}`,
    );
  else if (isBlank(supplies) && supplies !== frame.body.at(-1)) {
    grid.note(supplies, `this supply ${grid.terms.row} is blank, and those after it were taken for bidders.`);
  }
  doubt(
    (name) => NO_BIDDER.test(label(name)),
    (name) => `. If it is none, pass --ignore ${name}`,
  );
  doubt(
    (name, row) => row === rows[0] && headsNames(name) && !isBlank(row),
    () => `. If this is the header, pass --header-row ${rows[0].line}`,
  );
  doubt(
    (name, row) => name !== "" && isBlank(row) && !areAllBlank,
    (name) => ` that wants nothing. If it is none, pass --ignore ${name}`,
  );
}

/** Raises a doubt where the corner suggests items. Where it suggests nothing, the result is a hint for the summary. */
function doubtDirection(frame: Frame, { nameColumns }: BidderRows): string {
  const corner = frame.heading(nameColumns[0]);
  if (
    frame.options.transpose !== undefined ||
    frame.grid.isTransposed ||
    frame.form ||
    headsNames(corner) ||
    nameColumns.length > 1
  )
    return "";
  const [rows, columns] = directions(corner);
  if (!headsNames(columns) && !headsItems(rows)) return " (if rows are items, see --transpose)";
  frame.note(`took the rows under ${quote(corner)} for bidders. ${IF_TRANSPOSED}`);
  return "";
}

/** Without a header the items are numbered, and so are the bidders unless a column of text comes first. */
function withHeadings(frame: Frame): Frame {
  if (frame.hasHeader) return frame;
  const { grid, options, header, body, columns } = frame;
  const isNamed = !frame.isAnonymous && frame.isText(columns[0]) && !frame.hasRepeats(columns[0]);
  const names = frame.named("bidderColumn") ?? (isNamed ? columns[0] : -1);
  const items = frame.without(names, frame.named("capacityColumn"));
  const cells = header.cells.map((_, column) => (items.includes(column) ? `item-${items.indexOf(column) + 1}` : ""));
  return new Frame(grid, { ...options, bidderColumn: names + 1 }, { ...header, cells }, body, columns, frame.form);
}

/** Among bids in words, a row of numbers only counts them, as the last row of a poll does. */
function isTally({ options }: Frame, { cells }: Row, itemColumns: readonly number[]): boolean {
  const words = [...(wordWeights(options)?.keys() ?? [])];
  const filled = itemColumns.map((column) => cells[column]).filter(Boolean);
  const hasDigit = (text: string): boolean => /\d/.test(text);
  return words.length > 0 && !words.some(hasDigit) && filled.length > 0 && filled.every(hasDigit);
}

/** A row for each bidder and a column for each item, or the other way round. */
export function readMatrix(given: Frame): Reading {
  const frame = withHeadings((given.options.transpose ?? hasRowForEachItem(given)) ? transposed(given) : given);
  const { grid, header, body, options } = frame;
  const bidders = new BidderRows(frame, bidderColumns(frame, frame.columns));
  const hint = doubtDirection(frame, bidders);
  const { names, totalColumns } = findItemColumns(frame, bidders);
  const itemColumns = [...names.keys()];
  const cells = new CellValues(frame, itemColumns, "matrix");
  const describe = (row: Row, column: number) => () =>
    `${bidders.nameOf(row) && `bidder ${quote(bidders.nameOf(row))} > `}item ${frame.title(column)}`;

  const market = new Market(grid.reporter, options);
  const supplies = findSupplies(frame, bidders);
  for (const [column, name] of names) {
    market.addItem(name, grid.place(undefined, column), grid.refuser(header, column));
    if (supplies) market.setSupply(name, cells.numbers.readCount(supplies, column, `the supply of ${quote(name)}`, 1));
  }
  const rowsCalled = (test: (name: string, row: Row) => boolean): Row[] =>
    body.filter((row) => row !== supplies && test(bidders.nameOf(row), row) && !frame.isKept(bidders.nameOf(row)));
  const [misplaced] = rowsCalled((name) => CAPACITY.test(label(name)));
  if (misplaced) {
    const remedy = `If it is the units of each item, pass --supply-from ${quote(bidders.nameOf(misplaced))}.`;
    throw grid.refusal(
      misplaced,
      bidders.nameColumns[0],
      `"capacity" stands among the bidders. ${remedy} ${IF_TRANSPOSED}`,
    );
  }
  const totalRows = new Set(rowsCalled((name, row) => isSummary(name) || isTally(frame, row, itemColumns)));
  const people = bidders.single(body.filter((row) => row !== supplies && !totalRows.has(row)));
  const bids = people.flatMap(({ rows }) => rows);
  doubtItems(frame, bidders, itemColumns, bids);
  const values = people.map((bidder) => {
    const [row] = bidder.rows;
    const own = [...names].map(([column, name]) => [name, cells.valueAt(row, column, describe(row, column))] as const);
    bidders.addWithValues(market, bidder, own, cells.numbers);
    return own.map(([, value]) => value);
  });

  const meaning = cells.conclude(bids, values);
  doubtBidders(frame, bidders, bids, itemColumns, supplies);
  const numberAt = (row: Row, column: number): number =>
    isConflict(row.cells[column] ?? "") ? 0 : (cells.numbers.read(row, column, describe(row, column)) ?? 0);
  const totals = new Totals(grid, { header, itemColumns, nameOf: (row) => bidders.nameOf(row) }, numberAt);
  if (options.weights === undefined) {
    for (const row of totalRows) totals.leaveOutRow(row, bids, supplies ? [supplies] : []);
    for (const column of totalColumns) totals.leaveOutColumn(column, bids);
    totals.noteUnnamed(bids);
  } else {
    for (const row of totalRows)
      grid.leaveOut(row, `the ${grid.terms.row} ${quote(bidders.nameOf(row))} (see --keep and --supply-from)`);
    frame.leaveOut(totalColumns);
  }
  return {
    scenario: market.scenario(),
    shape: `a ${grid.terms.row} for each ${frame.form ? "response to a form" : "bidder"} and a ${grid.terms.column} for each item`,
    naming: bidders.naming + hint,
    values: meaning,
  };
}
