import { quote } from "#support";
import { Market } from "../../market.js";
import type { Reading } from "../../reading.js";
import { isConflict } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import { CellValues } from "../cell-values.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import { headsItems, headsNames, headsValues, ID_HEADING, label, REMARK_HEADING, SUPPLY } from "../keywords.js";
import { bidderColumnsOfBids, holdsAccounts } from "../name-column.js";

interface BidColumns {
  readonly names: readonly number[];
  readonly item: number;
  /** Without it, each bid is worth 1. */
  readonly value?: number;
}

/** The columns that flags or headings point to. */
function statedColumns(frame: Frame): Partial<BidColumns> {
  const flagged = [frame.named("bidderColumn"), frame.named("itemColumn"), frame.named("valueColumn")];
  const free = frame.without(...flagged).filter((column) => !frame.isKept(column));
  const item = flagged[1] ?? free.find((column) => headsItems(frame.heading(column)));
  const value = flagged[2] ?? free.find((column) => headsValues(frame.heading(column)));
  return { names: bidderColumnsOfBids(frame, frame.without(item, value)), item, value };
}

export function hasBids(frame: Frame): boolean {
  const { columns, options } = frame;
  if (!frame.hasHeader || options.valueColumn !== undefined) return true;
  if (options.itemColumn !== undefined && options.bidderColumn !== undefined) return true;
  const [first, second, third] = columns;
  const mayHaveItems = options.itemColumn !== undefined || columns.some((column) => headsItems(frame.heading(column)));
  const { names, item, value } = mayHaveItems ? statedColumns(frame) : ({} as Partial<BidColumns>);
  // Under numbered items, the bids could be those of a matrix with a column called "room" and one called "points".
  if (names && item !== undefined && value !== undefined)
    return frame.hasRepeats(names[0]) || frame.isText(item) || columns.length <= 4;
  if (names && item !== undefined && columns.length <= 3 && frame.hasRepeats(names[0]) && !frame.form) return true;
  const isRemark = REMARK_HEADING.test(label(frame.heading(second))) || ID_HEADING.test(label(frame.heading(second)));
  return (
    columns.length === 3 &&
    !frame.form &&
    !isRemark &&
    frame.hasRepeats(first) &&
    frame.isText(second) &&
    frame.hasNumbers(third)
  );
}

/** What nothing points to goes by its place: with a header the bidder is first, and on OpenReview the item is. */
function findColumns(frame: Frame): BidColumns {
  const stated = statedColumns(frame);
  const free = frame.without(...(stated.names ?? []), stated.item, stated.value);
  const isItemFirst = !frame.hasHeader && stated.item === undefined;
  const names = stated.names ?? free.splice(Number(isItemFirst), 1);
  const item = stated.item ?? free.shift();
  if (names.length === 0 || item === undefined) {
    throw frame.refusal(
      undefined,
      "a bid needs a bidder and an item. Say where they are with --bidder-column and --item-column.",
    );
  }
  if (stated.value === undefined && free.length > 1) {
    throw frame.refusal(undefined, "it is not clear which column has the values. Say which with --value-column.");
  }
  const isSure =
    frame.options.bidderColumn ??
    frame.options.itemColumn ??
    (headsNames(frame.heading(names[0])) || holdsAccounts(frame, names[0]) || stated.item !== undefined);
  if (!isSure) {
    frame.note(
      `took ${frame.title(names[0])} for the bidders and ${frame.title(item)} for the items. If it is the other way round, pass --bidder-column ${item + 1}.`,
    );
  }
  return { names, item, value: stated.value ?? free.at(0) };
}

/** HotCRP may write a reviewer's expertise after the preference, as in 20X. */
function withoutExpertise(row: Row, column: number): Row {
  const preference = /^(-?\d+) ?[XYZ]$/.exec(row.cells[column] ?? "")?.[1];
  return preference === undefined ? row : { ...row, cells: row.cells.with(column, preference) };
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
    const name = row.cells[item] ?? "";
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
  const { names, item, value } = findColumns(frame);
  if (value === undefined && options.weights)
    throw frame.refusal(undefined, "no column holds ranks or words for --weights. See --value-column.");
  const supplyColumn = frame.named("supplyFrom") ?? frame.headed(SUPPLY);
  const conflictColumn = frame.headed(/^(conflict(s|ed)?|coi)$/, frame.without(value));
  const bidders = new BidderRows(frame, names, frame.without(item, value, supplyColumn, conflictColumn));
  bidders.leaveOutAllBut([]);
  const cells = new CellValues(frame, value === undefined ? [] : [value], { allowsNegatives: true });
  const market = new Market(grid.reporter, options);
  addItems(frame, market, cells, item, supplyColumn);

  const isMarked = ({ cells }: Row): boolean => !/^(|0|n|no|none|false|-)$/i.test(cells[conflictColumn ?? -1] ?? "");
  const values = bidders.grouped(body).map((bidder) => {
    const bids = new Map<string, Row>();
    const barred = new Set(
      bidder.rows
        .filter((row) => isMarked(row) || isConflict(row.cells[value ?? -1] ?? ""))
        .map(({ cells }) => cells[item]),
    );
    for (const row of bidder.rows) {
      const name = row.cells[item];
      const earlier = bids.get(name);
      if (earlier && !barred.has(name) && earlier.cells[value ?? -1] !== row.cells[value ?? -1]) {
        const twice = `${quote(bidder.name)} bids for ${quote(name)} twice, first in ${grid.place(earlier)}.`;
        if (!frame.form) throw grid.refusal(row, item, `${twice} Remove one.`);
        grid.note(row, `${twice} Only the last counts.`);
      }
      bids.set(name, row);
    }
    const own = [...bids].map(([name, row]) => {
      if (barred.has(name)) return [name, cells.conflict()] as const;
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
