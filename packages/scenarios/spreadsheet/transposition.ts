import { LIMITS, quote } from "#support";
import { tooMany } from "../names.js";
import { wordWeights } from "../weights.js";
import { Frame } from "./frame.js";
import { SPARE_ROWS } from "./grid.js";
import { CAPACITY, directions, headsItems, headsNames, ITEM_HEADING, label, resembles, SUPPLY } from "./keywords.js";
import { rankIn } from "./ordinals.js";

/** Only where the file cannot be meant otherwise, since a course or a project may bid too. */
export function hasRowForEachItem(frame: Frame): boolean {
  const corner = frame.heading(frame.columns[0]);
  if (frame.options.itemColumn !== undefined) return true;
  if (headsNames(corner) || frame.form) return false;
  const [rows, columns] = directions(corner);
  // A slash may also mean "or", as in "Group/Name".
  return (
    ITEM_HEADING.test(rows) || (headsNames(columns) && corner.includes("\\")) || frame.headed(SUPPLY) !== undefined
  );
}

/** A file with a row for each item, turned into one with a row for each bidder. */
export function transposed(frame: Frame): Frame {
  const { grid, header, body, options } = frame;
  if (options.bidderColumn !== undefined) {
    throw frame.refusal(
      undefined,
      "with a row for each item, the header names the bidders, so --bidder-column does not apply.",
    );
  }
  if (body.length > LIMITS.items + SPARE_ROWS) throw frame.refusal(undefined, tooMany("item"));
  if (!frame.hasHeader) {
    const turned = grid.transposed(body, frame.columns);
    const named = Number(frame.isText(frame.columns[0]));
    const items = named ? turned.rows[0] : { line: 1, cells: body.map(() => "") };
    return new Frame(turned, { ...options, bidderColumn: 0 }, items, turned.rows.slice(named), [...body.keys()]);
  }
  const itemColumn =
    frame.named("itemColumn") ??
    (frame.isText(frame.columns[0]) ? undefined : frame.headed(headsItems)) ??
    frame.columns[0];
  const others = frame.without(itemColumn);
  const isAboutItems = (column: number): boolean =>
    !wordWeights(options) && frame.isText(column) && !frame.isKept(column) && !frame.filled(column).some(rankIn);
  const descriptions = others.some((column) => frame.hasNumbers(column)) ? others.filter(isAboutItems) : [];
  frame.leaveOut(descriptions, "with no bids");

  // Beside an item, its "capacity" or its "seats" are its units.
  const isSupply = (column: number): boolean =>
    !frame.isKept(column) &&
    frame.hasNumbers(column) &&
    (CAPACITY.test(label(frame.heading(column))) || resembles(frame.heading(column), "supply"));
  const supplyColumn = frame.named("supplyFrom") ?? frame.headed(SUPPLY) ?? others.find(isSupply);
  const supplyFrom = supplyColumn === undefined ? undefined : frame.heading(supplyColumn);
  if (supplyFrom !== undefined && options.supplyFrom === undefined && !SUPPLY.test(label(supplyFrom))) {
    frame.note(
      `took ${quote(supplyFrom)} for the units of each item. If it is a bidder, pass --keep ${quote(supplyFrom)}.`,
    );
  }
  const turned = grid.transposed(
    [header, ...body],
    [itemColumn, ...others.filter((column) => !descriptions.includes(column))],
  );
  const [items, ...bidders] = turned.rows;
  const columns = [...items.cells.keys()].filter(
    (column) => column === 0 || turned.rows.some(({ cells }) => cells[column]),
  );
  return new Frame(turned, { ...options, bidderColumn: 1, supplyFrom }, items, bidders, columns);
}
