import type { Shape } from "../option-choices.js";
import { askForRankWeights, bordaPoints, suggestWordWeights } from "../weights.js";
import type { Frame } from "./frame.js";
import type { Row } from "./grid.js";
import { RANK_HEADING, words } from "./keywords.js";
import { separatorOf, shareEntries } from "./list-cells.js";
import { isNumeral } from "./numerals.js";
import { ignoring, rankColumns } from "./odd-columns.js";
import { rankIn } from "./ordinals.js";
import { choicesByCells } from "./shapes/choices.js";

// Cells that were to be read as values, and may be something else.

/** Whether nearly every bidder counts 1, 2, 3 among few other numbers, or has only small numbers and none twice. */
function lookLikeRanks(values: readonly (readonly number[])[]): boolean {
  const width = values.reduce((most, { length }) => Math.max(most, length), 0);
  const lists = values.map((own) => own.filter(Boolean)).filter(({ length }) => length > 0);
  const long = lists.filter(({ length }) => length > 1);
  const counting = long.filter((own) => {
    const distinct = new Set(own);
    let run = 0;
    while (distinct.has(run + 1)) run++;
    return run > 1 && own.length <= 2 * run + 1;
  });
  // One in five may have slipped.
  if (counting.length > 1 && counting.length >= 0.8 * long.length) return true;
  // Ranks have gaps where items were withdrawn, but many still start near the top.
  return (
    Math.min(width + 1, lists.length) > 2 &&
    lists.every((own) => own.every((value) => Number.isInteger(value) && value <= 2 * width)) &&
    lists.some((own) => own.some((value) => value > 1)) &&
    long.filter((own) => new Set(own).size === own.length).length >= 0.8 * long.length &&
    3 * lists.filter((own) => own.some((value) => value <= 2)).length >= lists.length
  );
}

/** For a first row that has no number, above rows that have. */
export function headerRemedy({ body: [first, second] }: Frame, row: Row): string {
  const mayHead = row === first && !first.cells.some(isNumeral) && second?.cells.some(isNumeral);
  return mayHead ? ` If this row is the header, pass --header-row ${row.line}.` : "";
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
  const choices = choicesByCells(frame);
  const asChoices = `If they name the items that were chosen, the best first, pass --weights ${bordaPoints(choices.length)}`;
  const asWords = `If the cells are words, say what each is worth, such as ${suggestWordWeights(distinct)}`;
  // Choices are headed "Wish, Wish" or "Wish 1, Wish 2". But "Day 1, Day 2" may head words.
  const headings = new Set(choices.map((other) => frame.heading(other)));
  if (choices.length > 1 && new Set([...headings].map((heading) => heading.replace(/\d+/, ""))).size === 1)
    return `The cells look like choices. ${asChoices}.${headings.size > 1 ? ` ${asWords}.` : ""}`;
  const other = separatorOf(distinct)
    ? "If they are lists of items, pass --shape lists"
    : choices.length > 1
      ? asChoices
      : "If they name items, see --shape";
  return `${asWords}. ${other}.`;
}

/** Values may look like ranks, so only a heading that says so too is reason to refuse. `values` are by bidder. */
export function doubtRanks(
  frame: Frame,
  columns: readonly number[],
  rows: readonly Row[],
  values: readonly (readonly number[])[],
  shape: Shape,
): void {
  const ranked = rankColumns(rows, columns);
  const width = ranked.length || 2 * values.reduce((most, { length }) => Math.max(most, length), 0);
  const ranks =
    ranked.length > 0 ? ranked.map((column) => rows.map(({ cells }) => rankIn(cells[column] ?? "") ?? 0)) : values;
  const most = ranks.flat().reduce((last, rank) => (rank <= width ? Math.max(last, Math.floor(rank)) : last), 0);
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
  if (!areRanks && ranked.length === 0 && !lookLikeRanks(values)) return;
  const rest = ranked.length > 0 ? columns.filter((column) => !ranked.includes(column) && !frame.isKept(column)) : [];
  frame.note(
    "the cells look like ranks, but were taken for values, so 1 is the worst. " +
      `If 1 is the best, say what each rank is worth, such as --weights ${`${bordaPoints(most)} ${ignoring(frame, rest)}`.trim()}.`,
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
