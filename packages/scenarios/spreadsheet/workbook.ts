import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import { counted, InputError, quote } from "#support";
import type { ImportOptions } from "../import-options.js";
import { firstOf, type Reporter } from "../reading.js";
import { Grid, MOST_ROWS, type Row, TOO_MANY_ROWS, tidyCell } from "./grid.js";
import { label } from "./keywords.js";
import { unpackedWorkbook } from "./workbook-archive.js";

/** With the blank cells before the last of each row, since those are held too. */
const MOST_CELLS = 2 ** 24;

/** Excel's own precision. Beyond it lies only the noise of binary fractions. */
const DIGITS = 15;

const REPAIR = "Open the workbook, and save it again.";

export function isZip(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
}

/** On demand, since it takes longer to load than most files take to read. */
function loadLibrary(): typeof SheetJs {
  return createRequire(import.meta.url)("@e965/xlsx");
}

function parseWorkbook(bytes: Uint8Array, reporter: Reporter): SheetJs.WorkBook {
  try {
    return loadLibrary().read(unpackedWorkbook(bytes, reporter), {
      dense: true,
      cellNF: true,
      cellHTML: false,
      sheetStubs: true,
    });
  } catch (error) {
    throw error instanceof InputError ? error : reporter.refusal(`this workbook is damaged. ${REPAIR}`);
  }
}

/** A number in full, whatever its format hides. Dates, times and codes such as 007 are as they are shown. */
function textOf(
  { t: type, v: value, w: shown, z: format, f: formula }: SheetJs.CellObject,
  { decimal }: ImportOptions,
): string {
  // Only a spreadsheet program works formulas out, so one that has never opened the file has left no value.
  if (formula !== undefined && (value === undefined || type === "z")) return `=${formula}`;
  if (type === "z") return "";
  if (Number.isNaN(value)) return "#NUM!";
  if (typeof value !== "number" || type !== "n") return tidyCell((shown ?? String(value ?? "")).normalize());
  if (shown && format !== "General" && (/^0\d+$/.test(shown) || loadLibrary().SSF.is_date(format)))
    return tidyCell(shown);
  const written = String(Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS)));
  return decimal === "comma" ? written.replace(".", ",") : written;
}

function rowsOf(sheet: SheetJs.WorkSheet, reporter: Reporter, options: ImportOptions): Row[] {
  const rows: Row[] = [];
  let count = 0;
  // By their keys, since the arrays have gaps of any size.
  for (const [index, written] of Object.entries<SheetJs.CellObject[]>(sheet["!data"] ?? [])) {
    const cells: string[] = [];
    for (const [column, cell] of Object.entries(written ?? [])) {
      const text = textOf(cell, options);
      if (text) cells[Number(column)] = text;
    }
    count += cells.length;
    if (count > MOST_CELLS) throw reporter.refusal(`too many cells: the limit is ${counted(MOST_CELLS, "cell")}.`);
    if (cells.length > 0) rows.push({ line: Number(index) + 1, cells: Array.from(cells, (cell) => cell ?? "") });
  }
  if (rows.length > MOST_ROWS) throw reporter.refusal(TOO_MANY_ROWS);
  return rows;
}

function namedSheet(names: readonly string[], wanted: string | number, reporter: Reporter): string {
  const name =
    names.find((other) => typeof wanted === "string" && label(other) === label(wanted)) ?? names[Number(wanted) - 1];
  if (name !== undefined) return name;
  throw reporter.refusal(`--sheet names ${quote(`${wanted}`)}, but the sheets are ${firstOf(names.map(quote), 12)}.`);
}

export function gridOfWorkbook(bytes: Uint8Array, reporter: Reporter, options: ImportOptions): Grid {
  const { SheetNames: names, Sheets: sheets, Workbook: book } = parseWorkbook(bytes, reporter);
  const visible = names.filter((name, at) => !book?.Sheets?.[at]?.Hidden && (!sheets[name] || sheets[name]["!ref"]));
  for (const sheet of options.sheet === undefined ? visible : [namedSheet(names, options.sheet, reporter)]) {
    if (!Object.hasOwn(sheets, sheet)) throw reporter.refusal(`the sheet ${quote(sheet)} is damaged. ${REPAIR}`);
    const rows = rowsOf(sheets[sheet], reporter, options);
    // A cover sheet has remarks in one column, and bids take two.
    if (!rows.some(({ cells }) => cells.filter(Boolean).length > 1)) continue;
    const others = visible.filter((name) => name !== sheet);
    if (options.sheet === undefined && others.length > 0) {
      reporter.note(`read the sheet ${quote(sheet)}, and not ${firstOf(others.map(quote))}. Choose with --sheet.`);
    }
    return new Grid(rows, reporter, { sheet });
  }
  throw reporter.refusal(
    `this ${options.sheet === undefined ? "workbook" : "sheet"} is empty, or has but one cell to a row.`,
  );
}
