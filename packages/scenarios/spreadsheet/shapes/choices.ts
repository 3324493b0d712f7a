import { firstOf, type Reading } from "../../reading.js";
import { askForRankWeights, describeRanks, favourOf, rankWeights, wordWeights } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import type { Frame } from "../frame.js";
import { headsItems } from "../keywords.js";
import { separatorOf } from "../list-cells.js";
import { bidderColumns } from "../name-column.js";
import { choiceIn, rankIn } from "../ordinals.js";
import { scenarioOfPicks } from "./picks.js";

function headedChoices(frame: Frame): number[] {
  const bidderColumn = frame.named("bidderColumn");
  const columns = frame
    .without(bidderColumn)
    .filter((column) => choiceIn(frame.heading(column)) && !frame.isKept(column));
  // "First" alone is a given name.
  return columns.length === 1 && /^first$/i.test(frame.heading(columns[0])) ? [] : columns;
}

function namesItems(frame: Frame, column: number): boolean {
  return frame.isText(column) && !frame.filled(column).every((cell) => rankIn(cell) || favourOf(cell) !== 0);
}

export function hasChoices(frame: Frame): boolean {
  const { options, body } = frame;
  if (wordWeights(options) || options.itemColumn !== undefined || options.valueColumn !== undefined) return false;
  const headed = headedChoices(frame);
  if (headed.some((column) => namesItems(frame, column))) return true;
  // Numbers may be the items' ids. But "Option 1" and "1st" may be items, and then the numbers are values or ranks.
  const asksPlainly = (column: number): boolean =>
    (rankWeights(options)
      ? /choice|pref|pick|wish|rank|priority/i
      : /^\D*\S(st|nd|rd|th|op)\b.*(choice|pref)|\d(st|nd|rd|th).*(choice|pref)/i
    ).test(frame.heading(column));
  if (headed.length > 1 && headed.every(asksPlainly)) return true;
  // Under headings in another language, the weights and the cells still tell.
  const columns = frame.columns.slice(1);
  const repeatsItself = ({ cells }: { cells: readonly string[] }): boolean => {
    const own = columns.map((column) => cells[column]).filter(Boolean);
    return new Set(own).size < own.length;
  };
  const shareItems = (): boolean =>
    new Set(columns.flatMap((column) => frame.filled(column))).size <
    columns.reduce((count, column) => count + new Set(frame.filled(column)).size, 0);
  return (
    rankWeights(options) !== undefined &&
    columns.length > 1 &&
    columns.every((column) => namesItems(frame, column) && !separatorOf(frame.filled(column))) &&
    !body.some(repeatsItself) &&
    (shareItems() || !columns.some((column) => headsItems(frame.heading(column))))
  );
}

/** A row for each bidder, whose cells name its first, second and third choice. */
export function readChoices(frame: Frame): Reading {
  const headed = headedChoices(frame);
  const among = frame.without(...headed);
  const bidders = new BidderRows(frame, bidderColumns(frame, among), among);
  const columns = headed.length > 0 ? headed : bidders.rest;
  const ranks = columns.map((column, at) => choiceIn(frame.heading(column)) ?? at + 1);
  const titles = firstOf(columns.map((column) => frame.title(column)));
  const weights = rankWeights(frame.options);
  if (!weights) {
    throw frame.refusal(
      columns[0],
      `${titles} seem to hold choices, with no values. ${askForRankWeights(Math.max(...ranks))} If they are items, pass --shape matrix.`,
    );
  }
  if (ranks.some((rank) => rank > weights.length))
    frame.note("the choices beyond the end of --weights are worth nothing.");
  bidders.leaveOutAllBut(columns);
  const scenario = scenarioOfPicks(frame, bidders, ({ cells }) =>
    columns.flatMap((column, at) =>
      cells[column] ? { item: cells[column], column, value: weights[ranks[at] - 1] ?? 0 } : [],
    ),
  );
  return {
    scenario,
    shape: `a row for each bidder, with its choices in ${titles}`,
    naming: bidders.naming,
    values: describeRanks("choices", weights),
  };
}
