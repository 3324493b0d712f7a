import type { Shape } from "../option-choices.js";
import { askForRankWeights, bordaPoints, suggestWordWeights } from "../weights.js";
import type { Frame } from "./frame.js";
import { RANK_HEADING, words } from "./keywords.js";
import { separatorOf, shareEntries } from "./list-cells.js";
import { isNumeral } from "./numerals.js";
import { rankIn } from "./ordinals.js";

// Cells that were to be read as values, and may be something else.

/** Nearly every bidder has 1, 2, 3 and so on, each once. One in five may have slipped. */
function lookLikeRanks(values: readonly (readonly number[])[]): boolean {
  const lists = values.map((own) => own.filter(Boolean)).filter((own) => own.length > 1);
  const orders = lists.filter((own) => own.toSorted((a, b) => a - b).every((value, at) => value === at + 1));
  return orders.length > 1 && orders.length >= 0.8 * lists.length;
}

/** What to do about a cell that is no number, going by the others. */
export function remedyFor(frame: Frame, columns: readonly number[], column: number): string {
  const all = columns.flatMap((other) => frame.filled(other));
  const texts = all.filter((cell) => !isNumeral(cell));
  const distinct = [...new Set(texts)];
  const title = frame.title(column);
  if (2 * texts.length <= all.length) {
    return frame.isText(column)
      ? `If ${title} holds no bids, pass --ignore ${title}.`
      : "Write a number, or leave the cell blank.";
  }
  const ranks = distinct.flatMap((cell) => rankIn(cell) ?? []);
  if (2 * ranks.length > distinct.length) return `The cells look like ranks. ${askForRankWeights(new Set(ranks).size)}`;
  if (separatorOf(frame.filled(column)))
    return `If ${title} holds lists of items, pass --shape lists --item-column ${title}.`;
  return `If the cells are words, say what each is worth, such as ${suggestWordWeights(distinct)}. If they name items, see --shape.`;
}

/** Values may look like ranks, so only a heading that says so too is reason to refuse. `values` are by bidder. */
export function doubtRanks(
  frame: Frame,
  columns: readonly number[],
  values: readonly (readonly number[])[],
  shape: Shape,
): void {
  const most = values.reduce((longest, own) => Math.max(longest, own.filter(Boolean).length), 0);
  const headed = columns.filter((column) => RANK_HEADING.test(words(frame.heading(column))));
  const lastRank = shape === "bids" ? frame.body.length : headed.length;
  const isRank = (cell: string): boolean =>
    !isNumeral(cell) || (Number.isInteger(Number(cell)) && Number(cell) <= lastRank);
  const areRanks =
    lastRank > 1 &&
    headed.some((column) => frame.filled(column).some((cell) => Number(cell) > 1)) &&
    headed.every((column) => frame.filled(column).every(isRank));
  if (areRanks && most > 0 && !frame.options.shape) {
    const request = askForRankWeights(Math.min(most, lastRank));
    throw frame.refusal(
      headed[0],
      `these cells seem to be ranks. ${request} If they are values, pass --shape ${shape}.`,
    );
  }
  if (!areRanks && !lookLikeRanks(values)) return;
  frame.note(
    "the cells look like ranks, but were taken for values, so 1 is the worst. " +
      `If 1 is the best, say what each rank is worth, such as --weights ${bordaPoints(most)}.`,
  );
}

/** 779,792,783 is one number, or three. */
export function doubtLists(frame: Frame, columns: readonly number[]): void {
  const column = columns.find(
    (other) => frame.filled(other).some((cell) => cell.includes(",")) && shareEntries(frame.filled(other)),
  );
  if (column === undefined || frame.options.shape || frame.options.decimal) return;
  const title = frame.title(column);
  frame.note(
    `took the cells of ${title} for numbers. If they are lists of items, pass --shape lists --item-column ${title}.`,
  );
}
