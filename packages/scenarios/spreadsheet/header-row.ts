import { counted } from "#support";
import type { ImportOptions } from "../import-options.js";
import { isFormHeading } from "./form-columns.js";
import { type Grid, type Row, SPARE_ROWS } from "./grid.js";
import { directions, headsItems, headsNames, headsValues, isAside, label, NAME_HEADING, SUPPLY } from "./keywords.js";
import { countUp, isNumeral } from "./numerals.js";
import { wholeHeader, withMergedCells } from "./spans.js";

function breadth(row: Row): number {
  return row.cells.slice(1).filter(Boolean).length;
}

/** Items may go by numbers. But a bidder may be called "Buyer", so after such a word the numbers must count up. */
function namesItems({ cells: [corner, ...rest] }: Row): boolean {
  const numbers = rest.filter(isNumeral).map(Number);
  return (numbers.length !== 1 && countUp(numbers)) || NAME_HEADING.test(directions(corner)[0]);
}

/** Whether `later` is the header and `row` only a title or a remark above it. */
function outranks(later: Row, row: Row, mayBeSetApart: boolean): boolean {
  if (headsNames(later.cells[0])) {
    return breadth(later) > breadth(row) || (!headsNames(row.cells[0]) && namesItems(later) && breadth(later) > 0);
  }
  // A title with commas in it can be as broad as the header, but a blank line sets it apart.
  const isSetApart = mayBeSetApart && later.line > row.line + 1 && row.cells[0] !== "" && !headsNames(row.cells[0]);
  return breadth(later) + Number(isSetApart) > breadth(row) && breadth(later) > 0 && !later.cells.some(isNumeral);
}

/** A reviewer's profile on OpenReview, or an email address. */
export function isAccount(cell: string): boolean {
  return /^~\S+$|^[^\s@]+@[^\s@]+$/.test(cell);
}

/** Whether the rows are bids of three cells from the first on, as OpenReview writes them. */
function areBareBids(rows: readonly Row[]): boolean {
  const [first] = rows;
  const [one, other, value] = first.cells;
  if (!one || !other || !value || rows.slice(0, SPARE_ROWS).some((row) => breadth(row) > 2)) return false;
  const isHeading = (cell: string): boolean => headsNames(cell) || isAside(cell);
  if (rows.slice(0, 3).some(({ cells }) => cells.some(isHeading)) || headsItems(one) || headsValues(value))
    return false;
  const distinct = (column: number): number => new Set(rows.map(({ cells }) => cells[column])).size;
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    rows.every(({ cells }) => test(cells[column] ?? ""));
  const bothRepeat = distinct(0) < rows.length && distinct(1) < rows.length;
  if (holds(1, isAccount)) return true;
  if (!isNumeral(value)) return bothRepeat && rows.some((row) => row !== first && row.cells[2] === value);
  return bothRepeat || (rows.length > 1 && holds(1, (cell) => cell !== "" && !isNumeral(cell)));
}

/** The header is this row or one above it, however the rows below it look. */
function lastCandidate(top: readonly Row[]): number {
  const most = Math.max(...top.map(breadth));
  const holdsBids = ({ cells }: Row): boolean => !headsNames(cells[0]) && 2 * cells.filter(isNumeral).length > most + 1;
  const isKnownHeader = (row: Row): boolean =>
    (2 * breadth(row) > most + 1 && row.cells.some(isFormHeading)) ||
    (breadth(row) === most &&
      (row.cells.some(isFormHeading) || (row.cells.some(headsItems) && row.cells.some(headsValues))));
  // Words recur down a column of bids, and headings do not.
  const recurs = ({ cells }: Row, at: number): boolean =>
    top.some(
      (later, below) => below > at && cells.some((cell, column) => column > 0 && cell && cell === later.cells[column]),
    );
  const found = top.findIndex(
    (row, at) => holdsBids(row) || isKnownHeader(row) || (breadth(row) === most && recurs(row, at)),
  );
  return found < 0 ? top.length - 1 : found;
}

function guessHeader(grid: Grid): number | undefined {
  const broad = grid.rows.filter((row) => breadth(row) > 0);
  if (broad.length > 0 && areBareBids(broad)) return undefined;
  const top = grid.rows.slice(0, SPARE_ROWS);
  const candidates = top.slice(0, lastCandidate(top) + 1);
  // A row of words or lists looks like a header too, so numbers must follow it: several, unless a line is blank.
  const mayBeSetApart = (at: number, below: number): boolean => {
    const isAfterGap = top[below].line - top[at].line > below - at;
    const rest = top.slice(below + 1);
    if (isAfterGap && rest.length > 0 && rest.every((row) => breadth(row) === 0)) return true;
    return rest.some(({ cells }) => cells.filter(isNumeral).length > Number(!isAfterGap));
  };
  const isOutranked = (row: Row, at: number): boolean =>
    candidates.some((later, below) => below > at && outranks(later, row, mayBeSetApart(at, below)));
  const index = candidates.findIndex((row, at) => breadth(row) > 0 && !isOutranked(row, at));
  if (index < 0) {
    throw grid.refusal(
      top[0],
      undefined,
      'no bids found. They have a header such as "bidder,north,south", and then a row for each bidder.',
    );
  }
  const supplies = top.slice(0, index + 1).find(({ cells }) => SUPPLY.test(label(cells[0])) && cells.some(isNumeral));
  if (supplies) throw grid.refusal(supplies, 0, "the supply row must be below the header, which names the items.");
  return index;
}

/** The header, below any titles, and the rows under it. Where the file has none, its cells are blank. */
export function splitAtHeader(grid: Grid, { headerRow }: ImportOptions): { header: Row; below: readonly Row[] } {
  const { rows } = grid;
  const index = (headerRow === undefined ? guessHeader(grid) : rows.findIndex(({ line }) => line === headerRow)) ?? -1;
  if (headerRow && index < 0) throw grid.reporter.refusal(`--header-row is ${headerRow}, but no row starts there.`);
  if (index < 0) {
    const start = Math.max(0, rows.findIndex(breadth));
    if (start > 0) grid.leaveOut(rows[0], `the ${counted(start, "row")} above the bids`);
    return { header: { ...rows[start], cells: rows[start].cells.map(() => "") }, below: rows.slice(start) };
  }
  const { header, from, to } = wholeHeader(grid, index, headerRow !== undefined);
  const titles = `the ${counted(from, "row")} above`;
  if (headerRow === undefined && to > 0) {
    const taken = to > from ? `this and the ${counted(to - from, "row")} above it` : "this";
    const leftOut = from > 0 ? `, and left out ${titles} ${to > from ? "them" : "it"}` : "";
    grid.note(rows[to], `took ${taken} for the header${leftOut}. If it is not, pass --header-row.`);
  } else if (from > 0) grid.leaveOut(rows[0], `${titles} the header`);
  return { header, below: withMergedCells(grid, header, rows.slice(to + 1)) };
}
