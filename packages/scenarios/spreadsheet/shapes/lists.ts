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
import { NO_ITEM, scenarioOfPicks } from "./picks.js";

/** 779,792 is a number too. It takes a plain heading, entries that recur, and no such numbers elsewhere. */
function isHeadedList(frame: Frame, column: number): boolean {
  const [heading, cells] = [words(frame.heading(column)), frame.filled(column)];
  if (!cells.every(isNumeral)) return LIST_HEADING.test(heading);
  const hasDecimals = (other: number): boolean =>
    frame.filled(other).some((cell) => cell.includes(",") && isNumeral(cell));
  const entries = cells.flatMap((cell) => splitList(cell, separatorOf([cell])));
  return (
    /^(votes?|ballot|approv\w+|choices|items|projects)$/.test(heading) &&
    !cells.some((cell) => /[^\d, ]|,0/.test(cell)) &&
    (new Set(entries).size < entries.length || frame.headed(/^voter/) !== undefined) &&
    !frame.without(column, frame.headed(/^points$/)).some(hasDecimals)
  );
}

function hasNamesFirst(frame: Frame): boolean {
  return (
    !frame.form && (frame.named("bidderColumn") ?? frame.headed(headsNames) ?? frame.columns[0]) === frame.columns[0]
  );
}

function answerColumns(frame: Frame): number[] {
  return frame.columns
    .slice(Number(hasNamesFirst(frame)))
    .filter(
      (column) =>
        !headsNames(frame.heading(column)) &&
        !REMARK_HEADING.test(words(frame.heading(column))) &&
        !frame.isKept(column),
    );
}

/** A question with lists may be asked several times, as for each day: in a grid, or with entries that recur. */
function listColumns(frame: Frame): number[] {
  const answers = answerColumns(frame).filter((column) => column !== frame.headed(AMOUNT_HEADING));
  const separator = separatorOf(answers.flatMap((column) => frame.filled(column)));
  const entriesOf = (column: number): string[] => frame.filled(column).flatMap((cell) => splitList(cell, separator));
  const lists = answers.filter((column) => separatorOf(frame.filled(column)));
  const listed = new Map(lists.flatMap((column) => entriesOf(column).map((entry) => [entry, column] as const)));
  const sharing = answers.flatMap((column) =>
    entriesOf(column).flatMap((entry) => ((listed.get(entry) ?? column) === column ? [] : [column, listed.get(entry)])),
  );
  return answers.filter(
    (column) => frame.gridColumns.has(column) || sharing.includes(column) || shareEntries(frame.filled(column)),
  );
}

function findListColumn(frame: Frame): number | undefined {
  if (frame.gridColumns.size > 0) return undefined;
  const answers = answerColumns(frame);
  const separated = answers.filter((column) => separatorOf(frame.filled(column)));
  const headed = separated.find((column) => isHeadedList(frame, column));
  if (headed !== undefined) return headed;
  const shared = separated.filter(
    (column) => !frame.filled(column).every(isNumeral) && shareEntries(frame.filled(column)),
  );
  return shared.length === 1 && !answers.some((column) => column !== shared[0] && frame.hasNumbers(column))
    ? shared[0]
    : undefined;
}

function findPointsColumn(frame: Frame, listColumn: number): number | undefined {
  return frame.named("valueColumn") ?? frame.headed(AMOUNT_HEADING, frame.without(listColumn));
}

export function hasLists(frame: Frame): boolean {
  if (wordWeights(frame.options) || !frame.hasHeader) return false;
  const column = frame.named("itemColumn") ?? findListColumn(frame);
  if (column === undefined || separatorOf(frame.filled(column)) === undefined) return false;
  // A title may have commas too, but it has one value beside it, or a value for each bidder.
  const points = findPointsColumn(frame, column) ?? frame.headed(headsValues, frame.without(column));
  if (points === undefined) return column !== frame.columns[0] || !hasNamesFirst(frame);
  const lengthIn = ({ cells }: Row, at: number): number => splitList(cells[at], separatorOf([cells[at] ?? ""])).length;
  return frame.body.some((row) => lengthIn(row, points) > 1 && lengthIn(row, points) === lengthIn(row, column));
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

/** A row for each bidder, with lists of items in its cells: approved, ranked, or beside a list of points. */
export function readLists(frame: Frame): Reading {
  const several = frame.options.itemColumn === undefined ? listColumns(frame) : [];
  const column =
    frame.named("itemColumn") ??
    findListColumn(frame) ??
    (frame.columns.length === 2 ? frame.columns[1] : several.at(0));
  if (column === undefined) throw frame.refusal(undefined, "say which column has the lists with --item-column.");
  const pointsColumn = findPointsColumn(frame, column);
  const areSeveral = several.length > 1 && pointsColumn === undefined;
  const columns = areSeveral && frame.options.shape ? several : [column];
  if (areSeveral && !frame.options.shape) {
    frame.note(
      `read only ${frame.title(column)}. If each of ${frame.titles(several)} lists items of its own, pass --shape lists.`,
    );
  }
  const among = frame.without(...columns, pointsColumn);
  const bidders = new BidderRows(frame, bidderColumns(frame, among), among);
  const separator = separatorOf(columns.flatMap((other) => frame.filled(other)));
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
  bidders.leaveOutRest();
  const prefixes = columns.map((other) => bracketed(frame.heading(other)) ?? frame.heading(other));
  const prefixOf = (at: number): string =>
    columns.length === 1
      ? ""
      : `${new Set(prefixes).size < prefixes.length ? `${columns[at] + 1} ` : ""}${prefixes[at]} `;
  const scenario = scenarioOfPicks(frame, bidders, (row) =>
    columns.flatMap((column, which) => {
      const items = splitList(row.cells[column], separator);
      const values = pointsColumn === undefined ? weights : pointsIn(frame, row, pointsColumn, items.length);
      const prefix = (item: string): string => (NO_ITEM.test(item) ? "" : prefixOf(which));
      return items.map((item, at) => ({ item: prefix(item) + item, column, value: values ? (values[at] ?? 0) : 1 }));
    }),
  );
  const unranked =
    pointsColumn === undefined
      ? "1 for each item in a list (if lists are rankings, see --weights)"
      : `listed in ${frame.title(pointsColumn)}`;
  return {
    scenario,
    shape: `a row for each bidder, with a list of items in ${frame.titles(columns)}`,
    naming: bidders.naming,
    values: weights ? describeRanks("places in a list", weights) : unranked,
  };
}
