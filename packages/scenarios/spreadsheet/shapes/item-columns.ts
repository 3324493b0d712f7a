import { quote } from "#support";
import { distinctNames } from "../../names.js";
import { firstOf, NO_COLOURS } from "../../reading.js";
import { bordaPoints, favourOf, isConflict, rankWeights, wordKey, wordWeights } from "../../weights.js";
import type { BidderRows } from "../bidder-rows.js";
import { bracketed, RESPONSE_ID } from "../form-columns.js";
import type { Frame } from "../frame.js";
import type { Row } from "../grid.js";
import {
  AMOUNT_HEADING,
  headsItems,
  headsNames,
  headsValues,
  ITEM_HEADING,
  isSummary,
  label,
  NO_ITEM,
  SUPPLY,
  words,
} from "../keywords.js";
import { countsRows, identifiesBidders, isAboutBidder } from "../name-column.js";
import { ignoring, oddColumns } from "../odd-columns.js";
import { choiceIn, rankIn } from "../ordinals.js";
import { choicesByCells } from "./choices.js";

/** A test of whether a column answers some other question than what an item is worth. */
function otherQuestions(frame: Frame, columns: readonly number[]): (column: number) => boolean {
  const weights = wordWeights(frame.options);
  const keysOf = (column: number): string[] => frame.filled(column).map(wordKey);
  const answered = columns.filter((column) => {
    if (weights) return keysOf(column).some((key) => weights.has(key));
    return frame.hasNumbers(column) || (rankWeights(frame.options) && frame.filled(column).some(rankIn));
  });
  const vocabulary = new Set(frame.options.weights ? answered.flatMap(keysOf) : []);
  // A box that is ticked writes its own label, or a sentence. "Not interested" is an answer about an item.
  const isTick = (column: number): boolean =>
    frame.isText(column) &&
    keysOf(column).every((key) => key === wordKey(frame.heading(column)) || key.split(" ").length > 3);
  const isRefusedByAll = (column: number): boolean =>
    frame.filled(column).every((cell) => isConflict(cell) || (frame.options.weights && favourOf(cell) < 0));
  return (column) =>
    answered.length > 0 &&
    !answered.includes(column) &&
    !keysOf(column).some((key) => vocabulary.has(key)) &&
    (isTick(column) || (frame.form !== undefined && !isRefusedByAll(column)));
}

/** The item of each column headed "Question [item]", if the file is a form with such grids. */
function gridItems(frame: Frame, { nameColumns, rest }: BidderRows): Map<number, string> | undefined {
  // Numbers beside a column of names are a plain spreadsheet as well, whose items keep their headings.
  const isPlain =
    !frame.options.weights && nameColumns.some((column) => column === 0 || headsNames(frame.heading(column)));
  if (!frame.form || frame.gridColumns.size === 0 || isPlain) return undefined;
  const inGrids = rest.filter((column) => frame.gridColumns.has(column));
  const names = inGrids.map((column) => bracketed(frame.heading(column)) ?? "");
  const areDistinct = new Set(names).size === names.length;
  if (!areDistinct) frame.note("two questions name one item, and were taken for two items. See --ignore.");
  return new Map(inGrids.map((column, at) => [column, areDistinct ? names[at] : frame.heading(column)]));
}

/** Points out the items that may be none, each with one doubt. `rows` are the bidders'. */
export function doubtItems(frame: Frame, bidders: BidderRows, columns: readonly number[], rows: readonly Row[]): void {
  const doubted = [bidders.doubtCapacity(columns, (title) => `took ${title} for an item`)];
  const doubt = (column: number | undefined, advice: (title: string) => string): void => {
    if (column === undefined || frame.options.shape) return;
    doubted.push(column);
    frame.note(`took ${frame.title(column)} for an item. ${advice(frame.title(column))}.`);
  };
  doubt(frame.headed(/^(vote|ballot|choice)$/, columns), () => "If its cells name items, pass --shape lists");
  if (columns.length > 1) {
    doubt(
      frame.headed(frame.headed(headsValues, columns) === undefined ? ITEM_HEADING : headsItems, columns),
      (title) => `If it says what a row bids for, pass --shape bids --item-column ${title}`,
    );
    doubt(frame.headed(AMOUNT_HEADING, columns), () => "If each row is a bid on a bundle, pass --shape bundles");
    const choice = frame.headed((heading) => /choice|pref/.test(heading) && choiceIn(heading) === 1, columns);
    doubt(choice, () => "If its cells name the items that were chosen, pass --shape choices");
  }
  const blank = columns.filter((column) => !rows.some(({ cells }) => cells[column]));
  if (frame.grid.origin.sheet !== undefined && 2 * blank.length >= columns.length && blank.length < columns.length)
    frame.note(`nothing is written for ${frame.titles(blank)}.${NO_COLOURS}`);
  const [nameColumn] = bidders.nameColumns;
  const standsApart = (column: number): boolean => column < nameColumn && nameColumn < columns[columns.length - 1];
  const odd = oddColumns(frame, rows, columns);
  const strays = columns
    .filter((column) => standsApart(column) || odd.includes(column) || NO_ITEM.test(words(frame.heading(column))))
    .filter((column) => !frame.isKept(column) && !doubted.includes(column));
  if (strays.length === 0) return;
  const taken = strays.length > 1 ? "items. If they are" : "an item. If it is";
  frame.note(`took ${frame.titles(strays)} for ${taken} none, pass ${ignoring(frame, strays)}.`);
}

/** Sorts a matrix's columns into items, totals and those that are left out. */
export function findItemColumns(
  frame: Frame,
  bidders: BidderRows,
): { names: Map<number, string>; totalColumns: number[] } {
  const grids = gridItems(frame, bidders);
  const isOtherQuestion = otherQuestions(frame, bidders.rest);
  const names = new Map<number, string>();
  const totalColumns: number[] = [];
  const unread: number[] = [];
  for (const column of bidders.rest) {
    const heading = label(frame.heading(column));
    if (heading && (frame.isKept(column) || grids?.has(column))) {
      names.set(column, grids?.get(column) ?? frame.heading(column));
    } else if (column < bidders.nameColumns[0] && countsRows(frame, column)) {
      frame.leaveOut([column], "which only counts");
    } else if (frame.heading(column) === "") {
      throw frame.refusal(
        column,
        `this ${frame.grid.terms.column} has values, but no item's name. Add one, or see --ignore.`,
      );
    } else if (SUPPLY.test(heading)) {
      throw frame.refusal(
        column,
        `${frame.title(column)} stands among the items. See --transpose, --capacity-column and --keep.`,
      );
    } else if (isSummary(heading)) {
      totalColumns.push(column);
    } else if (heading === "id" || RESPONSE_ID.test(heading) || identifiesBidders(frame, column)) {
      frame.leaveOut([column], "which identifies the bidders (see --keep)");
    } else if (grids || isOtherQuestion(column) || isAboutBidder(frame, column)) {
      unread.push(column);
    } else {
      names.set(column, frame.heading(column));
    }
  }
  bidders.leaveOutRest(frame.without(...unread), "with no bids (see --keep)");
  const choices = unread.length > 1 && !frame.options.weights && !frame.options.shape ? choicesByCells(frame) : [];
  if (choices.length > 1 && choices.every((column) => unread.includes(column))) {
    frame.note(
      `left out ${frame.titles(choices)}. If they name the items that were chosen, pass --shape choices --weights ${bordaPoints(choices.length)}.`,
    );
  }
  if (names.size === 0) throw frame.refusal(undefined, "this header names no item.");
  const distinct = distinctNames([...names].map(([column, name]) => ({ id: `${column + 1}`, name })));
  const renamed = [...names.values()].flatMap((name, at) => (name === distinct[at] ? [] : quote(distinct[at])));
  if (renamed.length > 0)
    frame.note(`a heading that is here twice, or too long, gains its number: ${firstOf(renamed)}.`);
  return { names: new Map([...names.keys()].map((column, at) => [column, distinct[at]])), totalColumns };
}
