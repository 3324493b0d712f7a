import { counted, quote } from "#support";
import { faultOfValue } from "../../market.js";
import type { Reading } from "../../reading.js";
import { askForRankWeights, describeRanks, rankWeights, wordWeights } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import { bracketed } from "../form-columns.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import {
  AMOUNT_HEADING,
  headsNames,
  headsValues,
  LIST_HEADING,
  RANK_HEADING,
  REMARK_HEADING,
  words,
} from "../keywords.js";
import { separatorOf, shareEntries, splitList } from "../list-cells.js";
import { bidderColumns } from "../name-column.js";
import { isNumeral } from "../numerals.js";
import { scenarioOfPicks } from "./picks.js";

function findListColumn(frame: Frame): number | undefined {
  const heading = (column: number): string => words(frame.heading(column));
  const answers = (frame.form ? frame.columns : frame.columns.slice(1)).filter(
    (column) => !headsNames(heading(column)) && !REMARK_HEADING.test(heading(column)) && !frame.isKept(column),
  );
  const separated = answers.filter((column) => separatorOf(frame.filled(column)));
  const areNumbers = (column: number): boolean => frame.filled(column).every(isNumeral);
  const headed = separated.filter((column) => LIST_HEADING.test(heading(column)) && !bracketed(heading(column)));
  // Cells such as 779,792 are numbers too, so only a heading that says nothing else makes them lists.
  const plain = headed.find(
    (column) =>
      !areNumbers(column) ||
      (/^(votes?|ballot|approv\w+|choices|items|projects)$/.test(heading(column)) &&
        separated.length <= 2 &&
        !frame.filled(column).some((cell) => /[.\p{Sc}]|,0\d/u.test(cell))),
  );
  const hasGrid = answers.filter((column) => bracketed(heading(column))).length > 1;
  if (plain !== undefined && !hasGrid) return plain;
  const [shared, another] = separated.filter((column) => !areNumbers(column) && shareEntries(frame.filled(column)));
  const hasValues = answers.some((column) => column !== shared && frame.hasNumbers(column));
  return another === undefined && !hasValues && !hasGrid ? shared : undefined;
}

export function hasLists(frame: Frame): boolean {
  if (wordWeights(frame.options) || !frame.hasHeader) return false;
  const given = frame.named("itemColumn");
  const column = given ?? findListColumn(frame);
  if (column === undefined || separatorOf(frame.filled(column)) === undefined) return false;
  // A title may have commas too. One value beside it makes the row a bid, and several rows make it one of many.
  const value =
    frame.named("valueColumn") ?? frame.columns.find((other) => other !== column && headsValues(frame.heading(other)));
  if (value !== undefined)
    return (
      separatorOf(frame.filled(value)) !== undefined &&
      frame.filled(value).some((cell) => !/^\d+,\d+$/.test(cell) || !frame.hasRepeats(frame.columns[0]))
    );
  return given === undefined || given !== frame.columns[0];
}

function pointsIn(frame: Frame, row: Row, column: number, count: number): number[] {
  const points = splitList(row.cells[column], separatorOf([row.cells[column] ?? ""]));
  if (points.length !== count) {
    throw frame.grid.refusal(
      row,
      column,
      `this row lists ${counted(count, "item")}, but ${counted(points.length, "value")}. If it bids on them together, pass --shape bundles.`,
    );
  }
  return points.map((written) => {
    const fault = faultOfValue(Number(written));
    if (fault) throw frame.grid.refusal(row, column, `${quote(written)} ${fault}`);
    return Number(written);
  });
}

/** A row for each bidder, with a list of items in one cell: approved, ranked, or beside a list of points. */
export function readLists(frame: Frame): Reading {
  const column =
    frame.named("itemColumn") ?? findListColumn(frame) ?? (frame.columns.length === 2 ? frame.columns[1] : undefined);
  if (column === undefined) throw frame.refusal(undefined, "say which column has the lists with --item-column.");
  const pointsColumn = frame.named("valueColumn") ?? frame.headed(AMOUNT_HEADING, frame.without(column));
  const among = frame.without(column, pointsColumn);
  const bidders = new BidderRows(frame, bidderColumns(frame, among), among);
  const separator = separatorOf(frame.filled(column));
  const weights = rankWeights(frame.options);
  if (frame.options.weights && (!weights || pointsColumn !== undefined)) {
    throw frame.refusal(column, "lists take only weights such as --weights 3,2,1, and none beside a column of values.");
  }
  if (!weights && pointsColumn === undefined) {
    const lists = frame.filled(column).map((cell) => splitList(cell, separator));
    const longest = lists.reduce((most, { length }) => Math.max(most, length), 0);
    // Nobody approves of everything, but a ranking question lists it all.
    const areComplete =
      lists.length > 1 &&
      longest > 1 &&
      lists.every(({ length }) => length === longest) &&
      new Set(lists.flat()).size === longest;
    if (!frame.options.shape && (areComplete || RANK_HEADING.test(words(frame.heading(column))))) {
      throw frame.refusal(
        column,
        `these lists seem to be rankings, with no values. ${askForRankWeights(longest)} If all count alike, pass --shape lists.`,
      );
    }
  }
  bidders.leaveOutAllBut([]);
  const scenario = scenarioOfPicks(frame, bidders, (row) => {
    const items = splitList(row.cells[column], separator);
    const values = pointsColumn === undefined ? weights : pointsIn(frame, row, pointsColumn, items.length);
    return items.map((item, at) => ({ item, column, value: values ? (values[at] ?? 0) : 1 }));
  });
  const unranked =
    pointsColumn === undefined
      ? "1 for each item in a list (if lists are rankings, see --weights)"
      : `listed in ${frame.title(pointsColumn)}`;
  return {
    scenario,
    shape: `a row for each bidder, with a list of items in ${frame.title(column)}`,
    naming: bidders.naming,
    values: weights ? describeRanks("places in a list", weights) : unranked,
  };
}
