import { CsvError, type Options, parse } from "csv-parse/sync";
import { printable } from "#support";
import type { Reporter } from "../reading.js";
import type { Source } from "../text/source.js";
import { Grid, MOST_ROWS, type Row, SPARE_ROWS, TOO_MANY_ROWS, tidyCell } from "./grid.js";

/** On a tie the earlier wins, since a comma may be a part of a number. */
const DELIMITERS = ["\t", ";", "|", ","];

const SAMPLE_LENGTH = 2 ** 18;

const FAULTS = new Map([
  ["CSV_QUOTE_NOT_CLOSED", "a quote that opens here, or in the next row, is never closed."],
  [
    "CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE",
    'a quote here or in the next row is not closed where its cell ends. Write a quote within quotes as "".',
  ],
]);

/** Hands over each row that is not blank. */
function parseRows(text: string, delimiter: string, take: (row: Row) => void, options?: Options): void {
  parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    rtrim: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    ...options,
    on_record: (written: string[], { lines }) => {
      const cells = written.map(tidyCell);
      if (cells.some(Boolean)) take({ line: lines + 1 - written.join("").split("\n").length, cells });
      return null;
    },
  });
}

/** The delimiter that splits the most rows. */
function findDelimiter(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  const scores = DELIMITERS.map((delimiter) => {
    const rows: Row[] = [];
    parseRows(sample, delimiter, (row) => rows.push(row), { to: SPARE_ROWS, skip_records_with_error: true });
    // After a comma or semicolon, a tab is only padding.
    return rows.filter(({ cells }) => cells.length > 1 && !/[,;]$/.test(cells[0])).length;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

interface CsvOptions {
  readonly delimiter?: string;
  /** Takes `"Green" roofs` for one cell. Otherwise it is refused, as the sign of a quote that was left open. */
  readonly hasLooseQuotes?: boolean;
}

export function gridOfCsv(source: Source, reporter: Reporter, options: CsvOptions): Grid {
  // Excel's way to declare the delimiter.
  const [declaration = "", declared] = /^"?sep=(.)"? *$/im.exec(source.text.slice(0, 100)) ?? [];
  const text = source.text.replace(declaration, "");
  const delimiter = options.delimiter ?? declared ?? findDelimiter(text);
  const rows: Row[] = [];
  const take = (row: Row): void => {
    if (rows.push(row) > MOST_ROWS) throw reporter.refusal(TOO_MANY_ROWS);
  };
  try {
    parseRows(text, delimiter, take, { rtrim: !options.hasLooseQuotes });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const reason = FAULTS.get(error.code) ?? printable(error.message);
    throw reporter.refusal(`not valid CSV: ${reason}`, (rows.at(-1)?.line ?? 0) + 1);
  }
  if (rows.length === 0) throw reporter.refusal("this file is empty but for separators.");
  return new Grid(rows, reporter, { delimiter });
}
