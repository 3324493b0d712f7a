import { label } from "./keywords.js";

// What Google Forms, Microsoft Forms and survey tools add to the answers.

const TIMESTAMP = /^(time ?stamp|zeitstempel|horodateur|marca temporal|tijdstempel|carimbo de data\/hora)$/;
const COMPLETION = /^(completion time|recorded ?date|submit ?date|submitted( at| on)?|submission (date|time))$/;
export const RESPONSE_ID = /^respon(se|dent)[ _]?id$/;

const BOOKKEEPING = new RegExp(
  "^(id|(start|end|last modified) ?(time|date)|date ?stamp|status|ip ?address|progress|duration( \\(.*\\))?|finished|" +
    "external ?reference|location ?(latitude|longitude)|distribution ?channel|(user|start) ?language|collector id|" +
    "recipient ?(first ?name|last ?name|email)|last ?page|seed|total points|quiz feedback|(points|feedback) - .*)$",
);

export function isTimeHeading(cell: string): boolean {
  return TIMESTAMP.test(label(cell)) || COMPLETION.test(label(cell));
}

/** Whether only the export of a form has this heading. */
export function isFormHeading(cell: string): boolean {
  return isTimeHeading(cell) || RESPONSE_ID.test(label(cell)) || label(cell) === "duration (in seconds)";
}

/** The columns that a tool keeps for itself. Beside a mere timestamp, their headings could name items. */
export function bookkeepingColumns(headings: readonly string[], columns: readonly number[]): number[] {
  const isSurveyTool = headings.some((cell) => isFormHeading(cell) && !TIMESTAMP.test(label(cell)));
  return isSurveyTool ? columns.filter((column) => BOOKKEEPING.test(label(headings[column]))) : [];
}

/** Qualtrics has two more rows of headings under its header. */
export function isFurtherHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => cell.startsWith('{"ImportId"') || cell === "Response ID");
}

/** A grid's column is headed "Question [item]". */
export function bracketed(heading: string): string | undefined {
  return /^[^[]*\[(.*\S.*)\]$/.exec(heading)?.[1].trim();
}

const DATE_AND_TIME =
  /^(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})\.?[ T,]+(\d\d?)[:.](\d\d)(?:[:.](\d\d))?(?: ?([ap])\.?m\b)?/i;

/** People do not write seconds. */
export function isTimestamp(cell: string): boolean {
  return DATE_AND_TIME.exec(cell)?.[6] !== undefined;
}

/** NaN if the cell is no such time. */
function timeOf(cell: string, isDayFirst: boolean): number {
  const [, ...parts] = DATE_AND_TIME.exec(cell) ?? [];
  const [a, b, c, hour, minute, second] = parts.map((part) => Number(part ?? 0));
  const [year, month, day] = a > 31 ? [a, b, c] : isDayFirst ? [c, b, a] : [c, a, b];
  const hours = parts[6] ? (hour % 12) + (/p/i.test(parts[6]) ? 12 : 0) : hour;
  return month <= 12 ? Date.UTC(year, month - 1, day, hours, minute, second) : Number.NaN;
}

/** Whether one time is before the other, be it the day or the month that comes first. */
export function isSurelyBefore(one: string, other: string): boolean {
  const gaps = [true, false].map((isDayFirst) => timeOf(other, isDayFirst) - timeOf(one, isDayFirst));
  return gaps.some((gap) => gap > 0) && !gaps.some((gap) => gap <= 0);
}
