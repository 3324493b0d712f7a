import { quote } from "#support";
import { Market } from "../../market.js";
import type { Reading } from "../../reading.js";
import { isConflict, wordKey, wordWeights } from "../../weights.js";
import { BidderRows, type NamedRows } from "../bidder-rows.js";
import { CellValues } from "../cell-values.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import {
  AMOUNT_HEADING,
  headsItems,
  headsNames,
  headsValues,
  ID_HEADING,
  REMARK_HEADING,
  SUPPLY,
} from "../keywords.js";
import { bidderColumnsOfBids } from "../name-column.js";
import { parseNumeral, plainId } from "../numerals.js";
import { couldBePlainMatrix } from "../plain-matrix.js";

interface BidColumns {
  readonly names: readonly number[];
  readonly item: number;
  /** Without it, each bid is worth 1. */
  readonly value?: number;
  readonly conflict?: number;
}

/** The columns that flags or headings point to. */
function statedColumns(frame: Frame): Partial<BidColumns> {
  const [bidder, item, value] = [frame.named("bidderColumn"), frame.named("itemColumn"), frame.named("valueColumn")];
  const free = frame.without(bidder, item, value);
  const found = { item: item ?? frame.headed(headsItems, free), value: value ?? frame.headed(headsValues, free) };
  return { ...found, names: bidderColumnsOfBids(frame, frame.without(found.item, found.value)) };
}

function hasHeadedBids(frame: Frame): boolean {
  const { names: [name] = [], item, value } = statedColumns(frame);
  if (name === undefined || item === undefined) return false;
  const hasOtherNumbers = frame.without(name, item, value).some((column) => frame.hasNumbers(column));
  // Otherwise these are responses that were sent twice, or items that happen to be called "room" and "points".
  if (value === undefined) return !frame.form && frame.columns.length <= 3 && frame.hasRepeats(name);
  return (
    !hasOtherNumbers || (!frame.form && (frame.hasRepeats(name) || frame.isText(item) || frame.columns.length <= 4))
  );
}

/** Numbers that rise from row to row only number the bids, if `needed` columns remain without them. */
function withoutRowNumbers(frame: Frame, columns: readonly number[], needed: number): number[] {
  const numbers = frame.filled(columns[0]).map((cell) => parseNumeral(cell)?.point ?? Number.NaN);
  const rise = numbers.length > 1 && numbers.every((number, at) => number > (numbers[at - 1] ?? -1));
  const isSpare = columns.length > needed || (frame.hasHeader && frame.heading(columns[0]) === "");
  return columns.slice(Number(isSpare && columns[0] === frame.columns[0] && rise));
}

/** Without a header, a matrix has many columns, or one row to a bidder. A list has ids that recur, in distinct pairs. */
function hasBareBids(frame: Frame): boolean {
  const [first, second, ...rest] = frame.columns;
  const words = wordWeights(frame.options);
  if (rest.length > 1 || frame.filled(second).some((cell) => words?.has(wordKey(cell)))) return false;
  if (frame.isText(second) || frame.isText(first)) return frame.isText(second) || frame.hasRepeats(first);
  const distinct = (...columns: number[]): number =>
    new Set(frame.body.map(({ cells }) => columns.map((column) => cells[column]).join("\n"))).size;
  return (
    (frame.hasRepeats(first) || frame.hasRepeats(second)) && distinct(first, second) === distinct(...frame.columns)
  );
}

/** Under headings in any language: names that repeat, other names or ids that recur, and numbers. */
function hasThreeColumnsOfBids(frame: Frame): boolean {
  const [first, second, third, more] = withoutRowNumbers(frame, frame.columns, 3);
  if (
    third === undefined ||
    more !== undefined ||
    frame.form ||
    (frame.headed(REMARK_HEADING) ?? frame.headed(ID_HEADING)) === second
  )
    return false;
  const areIds = frame.hasRepeats(second) && frame.filled(second).every((cell) => /^\d+$/.test(plainId(cell)));
  const arePairs = frame.isText(second)
    ? frame.hasRepeats(first)
    : areIds && frame.isText(first) && frame.recurs(first);
  return arePairs && frame.hasNumbers(third);
}

/** Nobody calls one item "lot" and another "bid". */
function hasUnmistakableHeadings(frame: Frame): boolean {
  const isSold = (heading: string): boolean =>
    headsItems(heading) && /^(item|good|lot|paper|submission|course|project|product|room|licen)/.test(heading);
  return [headsNames, isSold, AMOUNT_HEADING].every((heading) => frame.headed(heading) !== undefined);
}

export function hasBids(frame: Frame): boolean {
  if (couldBePlainMatrix(frame) && !hasUnmistakableHeadings(frame)) return false;
  const { bidderColumn, itemColumn, valueColumn } = frame.options;
  if (valueColumn !== undefined || (itemColumn !== undefined && bidderColumn !== undefined)) return true;
  if (!frame.hasHeader) return itemColumn !== undefined || frame.options.headerRow !== 0 || hasBareBids(frame);
  return (
    ((itemColumn ?? frame.headed(headsItems)) !== undefined && hasHeadedBids(frame)) || hasThreeColumnsOfBids(frame)
  );
}

/** What nothing points to goes by its place: with a header the bidder is first, and on OpenReview the item is. */
function findColumns(frame: Frame): BidColumns {
  const stated = statedColumns(frame);
  const conflict = frame.headed(isConflict, frame.without(stated.value));
  const needed = [stated.names, stated.item, stated.value].filter((column) => column === undefined).length;
  const free = withoutRowNumbers(
    frame,
    frame.without(...(stated.names ?? []), stated.item, stated.value, conflict),
    needed,
  );
  const isItemFirst = !frame.hasHeader && stated.item === undefined;
  const names = stated.names ?? free.splice(Number(isItemFirst), 1);
  const item = stated.item ?? free.shift();
  if (item === undefined) {
    throw frame.refusal(
      undefined,
      "a bid needs a bidder and an item. Say where they are with --bidder-column and --item-column.",
    );
  }
  if (stated.value === undefined && free.length > 1) {
    throw frame.refusal(undefined, "it is not clear which column has the values. Say which with --value-column.");
  }
  if (stated.names === undefined && stated.item === undefined) {
    frame.note(
      `took ${frame.title(names[0])} for the bidders and ${frame.title(item)} for the items. If it is the other way round, pass --bidder-column ${item + 1}. If a column is an item, see --shape.`,
    );
  }
  return { names, item, value: stated.value ?? free.at(0), conflict };
}

/** HotCRP may write a reviewer's expertise after the preference, as in 20X. */
function withoutExpertise(row: Row, column: number): Row {
  const preference = /^(-?\d+) ?[XYZ]$/.exec(row.cells[column] ?? "")?.[1];
  return preference === undefined ? row : { ...row, cells: row.cells.with(column, preference) };
}

function isInConflict({ cells }: Row, { value = -1, conflict = -1 }: BidColumns): boolean {
  return isConflict(cells[value] ?? "") || !/^(|0|n|no|none|false|-)$/i.test(cells[conflict] ?? "");
}

/** The row that counts for each item. A conflict overrules any bid, and a form's later response its earlier one. */
function bidsByItem({ grid, form }: Frame, columns: BidColumns, bidder: NamedRows): Map<string, Row> {
  const { item, value = -1 } = columns;
  const bids = new Map<string, Row>();
  for (const row of bidder.rows) {
    const name = plainId(row.cells[item]);
    const earlier = bids.get(name);
    if (earlier && isInConflict(earlier, columns)) continue;
    if (earlier && !isInConflict(row, columns) && earlier.cells[value] !== row.cells[value]) {
      const twice = `${quote(bidder.name)} bids for ${quote(name)} twice, first in ${grid.place(earlier)}.`;
      if (!form) throw grid.refusal(row, item, `${twice} Remove one.`);
      grid.note(row, `${twice} Only the last counts.`);
    }
    bids.set(name, row);
  }
  return bids;
}

function addItems(
  frame: Frame,
  market: Market,
  cells: CellValues,
  item: number,
  supplyColumn: number | undefined,
): void {
  const { grid } = frame;
  const supplies = new Map<string, number>();
  for (const row of frame.body) {
    const name = plainId(row.cells[item] ?? "");
    market.mentionItem(name, grid.refuser(row, item));
    const supply =
      supplyColumn === undefined
        ? undefined
        : cells.numbers.readCount(row, supplyColumn, `the supply of ${quote(name)}`, 1);
    if (supply === undefined) continue;
    if ((supplies.get(name) ?? supply) !== supply)
      throw grid.refusal(row, supplyColumn, `an earlier row has another supply of ${quote(name)}.`);
    supplies.set(name, supply);
    market.setSupply(name, supply);
  }
}

/** A row for each bid, as OpenReview, EasyChair and HotCRP export them. */
export function readBids(frame: Frame): Reading {
  const { grid, body, options } = frame;
  const columns = findColumns(frame);
  const { names, item, value, conflict } = columns;
  if (value === undefined && options.weights)
    throw frame.refusal(undefined, "no column holds ranks or words for --weights. See --value-column.");
  const supplyColumn = frame.named("supplyFrom") ?? frame.headed(SUPPLY);
  const bidders = new BidderRows(frame, names, frame.without(item, value, supplyColumn, conflict));
  bidders.leaveOutRest();
  const cells = new CellValues(frame, value === undefined ? [] : [value], "bids");
  const market = new Market(grid.reporter, options);
  addItems(frame, market, cells, item, supplyColumn);

  const values = bidders.grouped(body).map((bidder) => {
    const own = [...bidsByItem(frame, columns, bidder)].map(([name, row]) => {
      if (isInConflict(row, columns)) return [name, cells.conflict()] as const;
      const what = (): string => `bidder ${quote(bidder.name)} > item ${quote(name)}`;
      return [name, value === undefined ? 1 : cells.valueAt(withoutExpertise(row, value), value, what)] as const;
    });
    bidders.addWithValues(market, bidder, own, cells.numbers);
    return own.map(([, worth]) => worth);
  });
  return {
    scenario: market.scenario(),
    shape: `a row for each bid, with its item in ${frame.title(item)}`,
    naming: bidders.naming,
    values: value === undefined ? "1 for each bid" : `from ${frame.title(value)}, ${cells.conclude(body, values)}`,
  };
}
