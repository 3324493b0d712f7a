import type { Reading } from "../../reading.js";
import { askForRankWeights, describeRanks, favourOf, rankWeights, wordWeights } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import type { Frame } from "../frame.js";
import { bidderColumns } from "../name-column.js";
import { choiceIn, rankIn } from "../ordinals.js";
import { scenarioOfPicks } from "./picks.js";

function headedChoices(frame: Frame): number[] {
  const bidderColumn = frame.named("bidderColumn");
  const columns = frame
    .without(bidderColumn)
    .filter((column) => choiceIn(frame.heading(column)) && !frame.isKept(column));
  columns.sort((a, b) => (choiceIn(frame.heading(a)) ?? 0) - (choiceIn(frame.heading(b)) ?? 0));
  // "First" alone is a given name.
  return columns.length === 1 && /^first$/i.test(frame.heading(columns[0])) ? [] : columns;
}

function namesItems(frame: Frame, column: number): boolean {
  return frame.isText(column) && !frame.filled(column).every((cell) => rankIn(cell) || favourOf(cell) !== 0);
}

/** Under headings in any language: names that other bidders have in other columns, and nobody has twice. */
function cellsNameItems(frame: Frame): boolean {
  const columns = frame.columns.slice(1);
  const hasRepeats = (cells: readonly string[]): boolean => new Set(cells).size < cells.length;
  return (
    columns.every((column) => namesItems(frame, column)) &&
    hasRepeats(columns.flatMap((column) => [...new Set(frame.filled(column))])) &&
    !frame.body.some(({ cells }) => hasRepeats(columns.map((column) => cells[column]).filter(Boolean)))
  );
}

export function hasChoices(frame: Frame): boolean {
  const { options } = frame;
  if (wordWeights(options) || options.itemColumn !== undefined || options.valueColumn !== undefined) return false;
  const headed = headedChoices(frame);
  if (headed.some((column) => namesItems(frame, column))) return true;
  // Numbers may be the items' ids. But "Option 1" may be an item, and so may "Choice 1" if nothing is ranked.
  const plainly = rankWeights(options) ? /choice|pref|pick|wish|rank|priority/i : /(choice|pref)\D*$/i;
  if (headed.length > 1 && headed.every((column) => plainly.test(frame.heading(column)))) return true;
  return rankWeights(options) !== undefined && cellsNameItems(frame);
}

/** A row for each bidder, whose cells name its first, second and third choice. */
export function readChoices(frame: Frame): Reading {
  const headed = headedChoices(frame);
  const among = frame.without(...headed);
  const bidders = new BidderRows(frame, bidderColumns(frame, among), among);
  const columns = headed.length > 0 ? headed : bidders.rest;
  const ranks = columns.map((column, at) => choiceIn(frame.heading(column)) ?? at + 1);
  const titles = frame.titles(columns);
  const weights = rankWeights(frame.options);
  if (!weights) {
    throw frame.refusal(
      columns[0],
      `${titles} seem to hold choices, with no values. ${askForRankWeights(Math.max(...ranks))} If they are items, pass --shape matrix.`,
    );
  }
  if (ranks.some((rank) => rank > weights.length))
    frame.note("the choices beyond the end of --weights are worth nothing.");
  bidders.leaveOutRest(columns);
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
