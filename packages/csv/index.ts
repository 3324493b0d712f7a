import { stringify } from "csv-stringify/sync";
import { printable } from "#support";

const TRUTH_VALUE_OR_DATE =
  /^(true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[^a-z]*\d[^a-z]*)\s*$/i;

/** Where a spreadsheet splits at semicolons, it starts a cell after each, whatever quotes stand further left. */
const BEFORE_FORMULA = /;\s*(?=["\s]*[=+\-@＝＋－＠])/g;

/** Quotes do not stop a spreadsheet from reading =A1, 007, TRUE or SEPT2 as something else. An apostrophe does. */
function asText(text: string): string {
  const isSafe = text === "" || (/^\p{L}/u.test(text) && !TRUTH_VALUE_OR_DATE.test(text));
  return `${isSafe ? "" : "'"}${printable(text).replace(BEFORE_FORMULA, "$&'")}`;
}

/** Safe to open in a spreadsheet, with a list of names in one cell. The byte order mark makes Excel read UTF-8. */
export function csvOf<Row extends object>(rows: readonly Row[], columns: readonly (keyof Row & string)[]): string {
  const object = (names: object): string => asText(Object.values(names).join("; "));
  const cast = { string: asText, boolean: String, object };
  return stringify([...rows], { header: true, columns, bom: true, quoted_match: /[;']/, cast });
}
