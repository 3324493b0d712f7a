import { favourOf, rankWeights, wordKey, wordWeights } from "../../weights.js";
import type { BidderRows } from "../bidder-rows.js";
import { bracketed, RESPONSE_ID } from "../form-columns.js";
import type { Frame } from "../frame.js";
import {
  ACCOUNT_HEADING,
  AMOUNT_HEADING,
  headsNames,
  ITEM_HEADING,
  isSummary,
  label,
  NO_ITEM,
  REMARK_HEADING,
  SUPPLY,
  words,
} from "../keywords.js";
import { countsRows, holdsAccounts, identifiesBidders } from "../name-column.js";
import { rankIn } from "../ordinals.js";

/** A test of whether a form's column answers some other question than what an item is worth. */
function otherQuestions(frame: Frame, columns: readonly number[]): (column: number) => boolean {
  const weights = wordWeights(frame.options);
  const keysOf = (column: number): string[] => frame.filled(column).map(wordKey);
  const answered = columns.filter((column) => {
    if (weights) return keysOf(column).some((key) => weights.has(key));
    return frame.hasNumbers(column) || (rankWeights(frame.options) && frame.filled(column).some(rankIn));
  });
  const vocabulary = new Set(weights ? answered.flatMap(keysOf) : []);
  const isRefusedByAll = (column: number): boolean => frame.filled(column).every((cell) => favourOf(cell) < 0);
  return (column) =>
    answered.length > 0 &&
    !answered.includes(column) &&
    !isRefusedByAll(column) &&
    !keysOf(column).some((key) => vocabulary.has(key));
}

/** The item of each column headed "Question [item]", if the file is a form with such grids. */
function gridItems(frame: Frame, { nameColumns, rest }: BidderRows): Map<number, string> | undefined {
  // Numbers beside a column of names are a plain spreadsheet as well, whose items keep their headings.
  const isPlain = !frame.options.weights && nameColumns.some((column) => headsNames(frame.heading(column)));
  if (!frame.form || isPlain) return undefined;
  const inGrids = rest.filter((column) => bracketed(frame.heading(column)));
  const names = inGrids.map((column) => bracketed(frame.heading(column)) ?? "");
  const areDistinct = new Set(names).size === names.length;
  if (!areDistinct)
    frame.note("two questions ask about the same item, and each was taken for an item of its own. See --ignore.");
  return inGrids.length > 1
    ? new Map(inGrids.map((column, at) => [column, areDistinct ? names[at] : frame.heading(column)]))
    : undefined;
}

function doubtItems(frame: Frame, bidders: BidderRows, columns: readonly number[]): void {
  bidders.doubtCapacity(columns, (title) => `took ${title} for an item`);
  const [nameColumn] = bidders.nameColumns;
  const doubt = (isDoubtful: (heading: string, column: number) => boolean, advice: (title: string) => string): void => {
    const column = columns.find((other) => isDoubtful(words(frame.heading(other)), other) && !frame.isKept(other));
    if (column !== undefined) frame.note(`took ${frame.title(column)} for an item. ${advice(frame.title(column))}.`);
  };
  doubt(
    (heading, column) => NO_ITEM.test(heading) || (column < nameColumn && nameColumn < columns[columns.length - 1]),
    (title) => `If it is none, pass --ignore ${title}`,
  );
  if (columns.length < 2 || frame.options.shape) return;
  doubt(
    (heading) => ITEM_HEADING.test(heading),
    (title) => `If it says what a row bids for, pass --shape bids --item-column ${title}`,
  );
  doubt(
    (heading) => AMOUNT_HEADING.test(heading),
    () => "If each row is a bid on a bundle, pass --shape bundles",
  );
}

/** Sorts a matrix's columns into items, totals and those that are left out. */
export function findItemColumns(
  frame: Frame,
  bidders: BidderRows,
): { names: Map<number, string>; totalColumns: number[] } {
  const grids = gridItems(frame, bidders);
  const isOtherQuestion = frame.form ? otherQuestions(frame, bidders.rest) : () => false;
  const names = new Map<number, string>();
  const totalColumns: number[] = [];
  const unread: number[] = [];
  for (const column of bidders.rest) {
    const heading = label(frame.heading(column));
    const isAboutBidder = headsNames(heading) || ACCOUNT_HEADING.test(heading) || REMARK_HEADING.test(heading);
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
    } else if (
      grids ||
      isOtherQuestion(column) ||
      holdsAccounts(frame, column) ||
      (isAboutBidder && isUnanswered(frame, column))
    ) {
      unread.push(column);
    } else {
      names.set(column, frame.heading(column));
    }
  }
  frame.leaveOut(unread, "with no bids (see --keep)");
  bidders.doubtCapacity(unread, (title) => `did not read ${title}`);
  if (names.size === 0) throw frame.refusal(undefined, "this header names no item.");
  doubtItems(frame, bidders, [...names.keys()]);
  return { names, totalColumns };
}

/** A blank column under "Team" may be an item that nobody wants, but not one under "Notes". */
function isUnanswered(frame: Frame, column: number): boolean {
  const mayBeBlank = frame.form !== undefined || REMARK_HEADING.test(label(frame.heading(column)));
  return mayBeBlank ? !frame.hasNumbers(column) : frame.isText(column);
}
