import { counted, quote } from "#support";
import { Market } from "../../market.js";
import type { Reading } from "../../reading.js";
import { BidderRows } from "../bidder-rows.js";
import { CellValues } from "../cell-values.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import { AMOUNT_HEADING, BUNDLE_HEADING, CAPACITY, headsItems, headsNames, label } from "../keywords.js";
import { separatorOf, splitList } from "../list-cells.js";
import { bidderColumnsOfBids } from "../name-column.js";
import { isNumeral } from "../numerals.js";
import { couldBePlainMatrix } from "../plain-matrix.js";
import { NO_ITEM } from "./picks.js";

const IN_BUNDLE = /^(1([.,]0)?|x|y|yes|true)$/i;
const NOT_IN_BUNDLE = /^(|0([.,]0)?|-|n|no|false)$/i;

/** What such files say of a bid beside its lots, perhaps in ones and zeros. */
const ABOUT_BID =
  /^(round|(bid|package|bundle)[ _]?(id|no|number|#|type)|package|bundle|win(ner|ning)?( bid)?|won|valid)$/;

function holdsMarks(frame: Frame, column: number): boolean {
  return frame.filled(column).every((cell) => IN_BUNDLE.test(cell) || NOT_IN_BUNDLE.test(cell));
}

function statedValueColumn(frame: Frame): number | undefined {
  return frame.named("valueColumn") ?? frame.headed(AMOUNT_HEADING);
}

/** Under headings in any language, it is the only column after the names that holds more than marks. */
function findValueColumn(frame: Frame): number | undefined {
  const stated = statedValueColumn(frame);
  if (stated !== undefined || frame.form || !(frame.options.shape || frame.recurs(frame.columns[0]))) return stated;
  const [only, more] = frame.columns.slice(1).filter((column) => !holdsMarks(frame, column));
  return more === undefined && frame.isText(frame.columns[0]) && !headsItems(frame.heading(only)) ? only : undefined;
}

/** The column that lists each bundle, where items have no columns of their own. */
function findListColumn(frame: Frame): number | undefined {
  const [bundle, listed] = [frame.headed(BUNDLE_HEADING), frame.headed(/^(items|lots|goods|licen[cs]es)$/)];
  const holdsLists = (column: number): boolean =>
    separatorIn(frame, column) !== undefined ||
    (column === bundle && frame.columns.length === 3 && frame.isText(column));
  return [bundle, listed].find((column) => column !== undefined && holdsLists(column));
}

function lotsAndNames(frame: Frame, ...taken: (number | undefined)[]): number[] {
  return frame
    .without(...taken)
    .filter((column) => frame.isKept(column) || !ABOUT_BID.test(label(frame.heading(column))));
}

function separatorIn(frame: Frame, column: number): string | undefined {
  return (
    separatorOf(frame.filled(column)) ?? (frame.filled(column).some((cell) => cell.includes("+")) ? "+" : undefined)
  );
}

export function hasBundles(frame: Frame): boolean {
  const value = findValueColumn(frame);
  if (value === undefined || frame.options.weights || frame.options.itemColumn !== undefined) return false;
  // Points beside a list may be a list themselves, one for each item.
  if (frame.filled(value).some((cell) => !isNumeral(cell))) return false;
  if (findListColumn(frame) !== undefined && !(couldBePlainMatrix(frame) && frame.columns.length > 3)) return true;
  const others = lotsAndNames(frame, value);
  const lots = others.filter((column) => holdsMarks(frame, column) && !headsNames(frame.heading(column)));
  const describesBidder = (column: number): boolean =>
    column === others[0] ||
    headsNames(frame.heading(column)) ||
    (frame.isText(column) && !headsItems(frame.heading(column)));
  const hasLot = ({ cells }: Row): boolean => lots.some((column) => IN_BUNDLE.test(cells[column] ?? ""));
  return (
    lots.length > 1 &&
    !holdsMarks(frame, value) &&
    others.every((column) => lots.includes(column) || describesBidder(column)) &&
    // A name that recurs rules out a matrix.
    ((frame.hasRepeats(frame.headed(headsNames) ?? others[0]) && frame.body.some(hasLot)) ||
      frame.body.every((row) => hasLot(row) || !/[1-9]/.test(row.cells[value] ?? "")))
  );
}

/** A row for each bid on a bundle. A bidder's bids exclude each other. */
export function readBundles(frame: Frame): Reading {
  const { grid, header, body, options } = frame;
  const value = findValueColumn(frame);
  if (value === undefined)
    throw frame.refusal(undefined, "say which column has each bundle's value with --value-column.");
  if (statedValueColumn(frame) === undefined && !options.shape)
    frame.note(`took ${frame.title(value)} for the values of bundles. If it names items, pass --shape bids.`);
  const listColumn = frame.named("itemColumn") ?? findListColumn(frame);
  const free = frame.without(value, listColumn);
  const among = lotsAndNames(frame, value, listColumn);
  const capacity = frame.headed(CAPACITY);
  if (capacity !== undefined)
    throw frame.refusal(capacity, "bids on bundles take no capacity. See --ignore and --shape.");
  const unheaded = among.slice(0, 1).filter((column) => !holdsMarks(frame, column));
  const bidders = new BidderRows(frame, bidderColumnsOfBids(frame, among) ?? unheaded, free);
  const lots = bidders.rest.filter(
    (column) =>
      listColumn === undefined && among.includes(column) && (holdsMarks(frame, column) || !frame.isText(column)),
  );
  bidders.leaveOutRest(lots);

  const market = new Market(grid.reporter, options);
  for (const column of lots)
    market.addItem(frame.heading(column), grid.place(undefined, column), grid.refuser(header, column));
  const separator = listColumn === undefined ? undefined : separatorIn(frame, listColumn);
  const isIn = (row: Row, column: number): boolean => {
    const cell = row.cells[column] ?? "";
    if (IN_BUNDLE.test(cell) || NOT_IN_BUNDLE.test(cell)) return IN_BUNDLE.test(cell);
    throw grid.refusal(
      row,
      column,
      `a bundle has one unit of an item or none, so ${frame.title(column)} must be 1 or 0, not ${quote(cell)}. If it is no item, see --ignore.`,
    );
  };
  const itemsOf = (row: Row): string[] =>
    listColumn === undefined
      ? lots.filter((column) => isIn(row, column)).map((column) => frame.heading(column))
      : splitList(row.cells[listColumn], separator).filter((item) => !NO_ITEM.test(item));

  const cells = new CellValues(frame, [value], "bundles");
  const empty: Row[] = [];
  for (const bidder of bidders.grouped(body)) {
    const bids = bidder.rows.flatMap((row) => {
      const bid = { items: itemsOf(row), value: cells.valueAt(row, value, () => `the bid of ${quote(bidder.name)}`) };
      if (bid.items.length === 0 && bid.value > 0) {
        empty.push(row);
        return [];
      }
      for (const item of bid.items) market.mentionItem(item, grid.refuser(row, listColumn));
      return bid;
    });
    bidders.add(market, bidder, { kind: "xor", bids });
  }
  if (empty.length > 0)
    grid.note(empty[0], `left out ${counted(empty.length, "bid")} on no items: winning nothing is worth 0.`);
  cells.conclude(body, []);
  return {
    scenario: market.scenario(),
    shape: "a row for each bid on a bundle",
    naming: bidders.naming,
    values: `from ${frame.title(value)}, for ${counted(body.length, "bundle")}`,
  };
}
