import type { Reading } from "../../reading.js";
import { askForRankWeights, describeRanks, favourOf, rankWeights, wordWeights } from "../../weights.js";
import { BidderRows } from "../bidder-rows.js";
import type { Frame } from "../frame.js";
import { bidderColumns } from "../name-column.js";
import { choiceIn, rankIn } from "../ordinals.js";
import { NO_ITEM, scenarioOfPicks } from "./picks.js";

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

/** Under headings in any language: columns of names that other bidders have in other columns, and few have twice. */
export function choicesByCells(frame: Frame, wanted = 0): number[] {
  const others = frame.without(
    frame.named("bidderColumn") ?? (frame.form || frame.isAnonymous ? undefined : frame.columns[0]),
  );
  const texts = others.filter((column) => namesItems(frame, column) && !frame.isKept(column));
  const columnsWith = new Map<string, number>();
  for (const column of texts)
    for (const cell of new Set(frame.filled(column))) columnsWith.set(cell, (columnsWith.get(cell) ?? 0) + 1);
  const sharing = texts.filter((column) =>
    frame.filled(column).some((cell) => columnsWith.get(cell) !== 1 && !NO_ITEM.test(cell)),
  );
  const stem = (column: number): string => frame.heading(column).replace(/\d+/, "#");
  const numbered = texts.filter(
    (column) => stem(column) !== frame.heading(column) && stem(column) === stem(sharing.at(-1) ?? -1),
  );
  const columns =
    numbered.length > 1
      ? numbered
      : texts.filter((column) => column >= sharing[0] && column <= sharing[sharing.length - 1]);
  // Among few bidders a column may share no name, so its neighbours count while weights are left.
  while (numbered.length < 2 && columns.length < wanted) {
    const [before, after] = [columns[0] - 1, columns[columns.length - 1] + 1];
    if (texts.includes(after)) columns.push(after);
    else if (texts.includes(before) && (frame.hasRepeats(before) || !frame.form)) columns.unshift(before);
    else break;
  }
  const repeating = frame.body.filter(({ cells }) => {
    const picks = columns.map((column) => cells[column]).filter((cell) => cell && !NO_ITEM.test(cell));
    return new Set(picks).size < picks.length;
  });
  // Beside as many columns of ranks, they answer some other question.
  const ranked = others.filter((column) => frame.filled(column).some((cell) => (rankIn(cell) ?? Infinity) <= wanted));
  return ranked.length < columns.length && 4 * repeating.length <= frame.body.length ? columns : [];
}

export function hasChoices(frame: Frame): boolean {
  const { options } = frame;
  if (wordWeights(options) || options.itemColumn !== undefined || options.valueColumn !== undefined) return false;
  const headed = headedChoices(frame);
  if (headed.some((column) => namesItems(frame, column))) return true;
  // Numbers may be the items' ids. But "Option 1" may be an item, and so may "Choice 1" if nothing is ranked.
  const plainly = rankWeights(options) ? /choice|pref|pick|wish|rank|priority/i : /(choice|pref)\D*$/i;
  if (headed.length > 1 && headed.every((column) => plainly.test(frame.heading(column)))) return true;
  return rankWeights(options) !== undefined && choicesByCells(frame, rankWeights(options)?.length ?? 0).length > 0;
}

/** A row for each bidder, whose cells name its first, second and third choice. */
export function readChoices(frame: Frame): Reading {
  const weights = rankWeights(frame.options);
  const headed = headedChoices(frame);
  const among = frame.without(...headed);
  const likely = headed.length > 0 ? [] : choicesByCells(frame, weights?.length ?? 0);
  const names = bidderColumns(frame, [...frame.without(...headed, ...likely), ...likely]);
  const bidders = new BidderRows(frame, names, among);
  const found = likely.filter((column) => bidders.rest.includes(column));
  const columns = [headed, found].find(({ length }) => length > 0) ?? bidders.rest;
  const ranks = columns.map((column, at) => choiceIn(frame.heading(column)) ?? at + 1);
  const titles = frame.titles(columns);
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
