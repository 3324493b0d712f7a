import * as z from "zod";
import { expecting, isMapping, list, named, parseWith, weight, wholeNumber } from "#valuations/schema";
import { DECIMAL_MARKS, type DecimalMark, SHAPES, type Shape } from "./option-choices.js";
import type { DecodeOptions } from "./text/decode.js";

/** A heading, or a number counted from 1. */
export type ColumnName = string | number;

export type WordWeights = Readonly<Record<string, number>>;

/** How to read a scenario's file. An option that does not apply to the file's format is refused. */
export interface ImportOptions extends DecodeOptions {
  /** The value of each rank, choice or category in turn, or of each word. Any others are worth nothing. */
  readonly weights?: readonly number[] | WordWeights;
  /** How many items a bidder can use, where the file does not say. Default: all. */
  readonly capacity?: number;
  /** The units of each item, where the file does not say. Default: 1. */
  readonly supply?: number;
  /** What a spreadsheet's rows and columns are. Default: what its headings and cells suggest. */
  readonly shape?: Shape;
  /** Whether a row is an item and a column a bidder. */
  readonly transpose?: boolean;
  /** The line of the header, or 0 if there is none. */
  readonly headerRow?: number;
  /** 0 if the bidders have no names. */
  readonly bidderColumn?: ColumnName;
  readonly itemColumn?: ColumnName;
  readonly valueColumn?: ColumnName;
  readonly capacityColumn?: ColumnName;
  /** The row, or the column, that holds the units of each item. */
  readonly supplyFrom?: ColumnName;
  /** Columns to leave out, or rows by a cell of theirs. */
  readonly ignore?: readonly ColumnName[];
  /** Columns and rows to take for items and bidders, whatever they are called. */
  readonly keep?: readonly ColumnName[];
  /** A workbook's sheet, by name or by number from 1. Default: the first that shows two columns. */
  readonly sheet?: string | number;
  /** What stands between the cells of a CSV file. */
  readonly delimiter?: string;
  /** The decimal mark, for a spreadsheet whose numbers do not show it. */
  readonly decimal?: DecimalMark;
  /** Told in a few lines how a file was read, unless it is a scenario already. What they list gets no note. */
  readonly onSummary?: (summary: string) => void;
}

export type FileOption = Exclude<keyof ImportOptions, "onNote" | "onSummary">;

const columnName = z.union([z.string(), z.int().min(1)], expecting("a name, or a number from 1 up"));

const optionsSchema = z
  .object({
    capacity: wholeNumber(0),
    supply: wholeNumber(1),
    shape: z.enum(SHAPES, expecting(`one of ${SHAPES.join(", ")}`)),
    transpose: z.boolean(expecting("true or false")),
    headerRow: wholeNumber(0),
    bidderColumn: z.union([z.string(), z.int().min(0)], expecting("a name, or a number from 0 up")),
    itemColumn: columnName,
    valueColumn: columnName,
    capacityColumn: columnName,
    supplyFrom: columnName,
    ignore: list(columnName, "columns or rows"),
    keep: list(columnName, "columns or rows"),
    sheet: columnName,
    delimiter: z.string(expecting("one character, other than a quote or a line end")).regex(/^[^"\r\n]$/),
    decimal: z.enum(DECIMAL_MARKS, expecting('"point" or "comma"')),
  })
  .partial();

export function checkOptions(options: ImportOptions): void {
  parseWith(optionsSchema, options);
  const weights = isMapping(options.weights) ? named(weight, "values by word") : list(weight, "values");
  parseWith<unknown>(weights.optional(), options.weights, ["weights"]);
}

export function flagOf(option: FileOption): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
