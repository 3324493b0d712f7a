import { RESPONSE_ID } from "./form-columns.js";
import type { Frame } from "./frame.js";
import { isAccount } from "./header-row.js";
import {
  ACCOUNT_HEADING,
  COUNTER_HEADING,
  FAMILY_NAME_HEADING,
  GIVEN_NAME_HEADING,
  headsNames,
  ID_HEADING,
  label,
  NAME_HEADING,
  PHONE_HEADING,
  REMARK_HEADING,
} from "./keywords.js";
import { countUp, isNumeral } from "./numerals.js";

/** Whether a column only numbers the rows, as the index of an exported data frame does. */
export function countsRows(frame: Frame, column: number): boolean {
  if (!COUNTER_HEADING.test(label(frame.heading(column)))) return false;
  const numbers = frame.filled(column).map(Number);
  return numbers[0] <= 1 && countUp(numbers);
}

/** Whether a column holds the bidders' ids or phone numbers. A phone may be for sale, so there the cells decide. */
export function identifiesBidders(frame: Frame, column: number): boolean {
  const heading = label(frame.heading(column));
  if (!PHONE_HEADING.test(heading)) return ID_HEADING.test(heading);
  const written = frame.filled(column).filter((cell) => /\d/.test(cell));
  return written.length > 0 && written.every((cell) => /^[+(]*(\d[ ()./-]*){7,}$/.test(cell) && !/\.\d\d?$/.test(cell));
}

export function holdsAccounts(frame: Frame, column: number): boolean {
  return (
    frame.isText(column) &&
    (ACCOUNT_HEADING.test(label(frame.heading(column))) || frame.filled(column).every(isAccount))
  );
}

/** Whether a column holds remarks, or more about who the bidder is. */
export function isAboutBidder(frame: Frame, column: number): boolean {
  const heading = label(frame.heading(column));
  if (REMARK_HEADING.test(heading)) return !frame.hasNumbers(column);
  const isPersonal =
    headsNames(heading) ||
    [ACCOUNT_HEADING, GIVEN_NAME_HEADING, FAMILY_NAME_HEADING].some((other) => other.test(heading));
  // A blank column under "Team" may be an item that nobody wants, unless a form has asked it.
  if (frame.filled(column).length === 0)
    return frame.form !== undefined && (ACCOUNT_HEADING.test(heading) || /\bname\b|comment|feedback|\?$/.test(heading));
  return (isPersonal && frame.isText(column)) || holdsAccounts(frame, column);
}

function looksLikeNumbers(cells: readonly string[]): boolean {
  return cells.some(isNumeral) && cells.every((cell) => !cell || isNumeral(cell));
}

/** `isAnywhere` takes a heading such as "student" at its word, though its cells be numbers. */
function headedColumn(frame: Frame, among: readonly number[], isAnywhere: boolean): number | undefined {
  const candidates = among.filter(
    (column) =>
      NAME_HEADING.test(label(frame.heading(column))) ||
      (headsNames(frame.heading(column)) && (isAnywhere || column === among[0] || frame.isText(column))),
  );
  // An id names the bidders only where nothing else does.
  const names = candidates.filter((column) => !identifiesBidders(frame, column));
  const headed = names.length > 0 ? names : candidates.slice(0, 1);
  if (headed.length > 1 && countsRows(frame, headed[0])) headed.shift();
  if (headed.length > 1 && !frame.form) {
    const [one, other] = headed.map((column) => frame.title(column));
    throw frame.refusal(headed[1], `both ${one} and ${other} seem to name the bidders. Choose with --bidder-column.`);
  }
  return headed.at(0);
}

function alone(column: number | undefined): number[] | undefined {
  return column === undefined ? undefined : [column];
}

function givenAndFamilyName(frame: Frame, among: readonly number[]): number[] | undefined {
  const texts = among.filter((column) => frame.isText(column));
  const pair = [GIVEN_NAME_HEADING, FAMILY_NAME_HEADING].flatMap((heading) => frame.headed(heading, texts) ?? []);
  const isChoice = frame.headed(/^second$/) !== undefined;
  return pair.length === 2 && !isChoice ? pair : undefined;
}

/** None if the responses are anonymous. */
function respondentColumns(frame: Frame, all: readonly number[]): number[] {
  // Microsoft Forms has its columns of names and addresses even where it collects neither.
  const among = all.filter(
    (column) => !frame.gridColumns.has(column) && frame.filled(column).some((cell) => label(cell) !== "anonymous"),
  );
  const texts = among.filter((column) => frame.isText(column));
  const [first] = all;
  const isOwnWords = (column: number): boolean => {
    const own = new Set(frame.filled(column));
    return (
      !frame.hasRepeats(column) &&
      !all.some((other) => other !== column && frame.filled(other).some((cell) => own.has(cell)))
    );
  };
  const isBeforeTime = first < (frame.form?.timeColumn ?? -1) && !RESPONSE_ID.test(label(frame.heading(first)));
  const hasAnswers = all.length > 1 || frame.columns.some((column) => column > first);
  const candidates = [
    alone(headedColumn(frame, among, false)),
    alone(isBeforeTime && texts[0] === first ? first : undefined),
    givenAndFamilyName(frame, among),
    alone(frame.headed(/\b(your|full) name\b|^name\b/, texts)),
    alone(among.find((column) => holdsAccounts(frame, column))),
    alone(frame.headed(ID_HEADING, among) ?? frame.headed(RESPONSE_ID, among)),
    alone(
      texts[0] === first && hasAnswers && isOwnWords(first) && !/choice|\d/i.test(frame.heading(first))
        ? first
        : undefined,
    ),
  ].filter((columns) => columns !== undefined);
  // A row that was added by hand, such as one of supplies, has no time.
  const { timeColumn } = frame.form ?? {};
  const responses = frame.body.filter(({ cells }) => timeColumn === undefined || cells[timeColumn]);
  const namesAll = ([column]: readonly number[]): boolean =>
    responses.every(({ cells }) => cells[column] && label(cells[column]) !== "anonymous");
  return candidates.find(namesAll) ?? candidates[0] ?? [];
}

/** The columns whose cells make up a bidder's name, in a file with a row for each bid. */
export function bidderColumnsOfBids(frame: Frame, among: readonly number[]): number[] | undefined {
  if (frame.isAnonymous) return [];
  return (
    alone(
      frame.named("bidderColumn") ??
        headedColumn(frame, among, true) ??
        among.find((column) => holdsAccounts(frame, column)),
    ) ??
    givenAndFamilyName(frame, among) ??
    alone(frame.headed(ID_HEADING, among))
  );
}

/** The columns whose cells make up a bidder's name, in a file with a row for each bidder. */
export function bidderColumns(frame: Frame, among: readonly number[]): number[] {
  const given = frame.named("bidderColumn");
  if (given !== undefined) return [given];
  if (frame.isAnonymous) return [];
  if (frame.form) return respondentColumns(frame, among);
  const headed = alone(headedColumn(frame, among, false)) ?? givenAndFamilyName(frame, among);
  if (headed) return headed;
  const [first] = among;
  if (first === undefined) return [];
  if (!frame.heading(first)) return [first];
  // A blank corner with no rows below it.
  if (frame.body.length === 0 && first > 0) return [first - 1];

  const headings = frame.header.cells.slice(first + 1).filter(Boolean);
  const numerals = headings.filter(isNumeral);
  if (2 * numerals.length >= Math.max(1, headings.length) && frame.options.headerRow === undefined) {
    const doubt = `this row looks like bids, not a header. If it is one, pass --header-row ${frame.header.line}. If there is none, pass --header-row 0.`;
    if (numerals.length === headings.length) throw frame.refusal(first, doubt);
    // Items may go by numbers, beside a column such as "capacity".
    if (numerals.length === 1 || !countUp(numerals.map(Number))) frame.note(doubt);
  }
  if (!looksLikeNumbers(frame.filled(first))) return [first];
  const account = among.find((column) => holdsAccounts(frame, column));
  if (account !== undefined) return [account];
  throw frame.refusal(
    first,
    "this column looks like bids, not names. Say which has the names with --bidder-column, or pass 0 for none.",
  );
}
