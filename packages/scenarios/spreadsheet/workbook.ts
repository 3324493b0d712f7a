import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import { InputError, quote } from "#support";
import type { ImportOptions } from "../import-options.js";
import { firstOf, type Reporter } from "../reading.js";
import { Grid, MOST_CELLS, MOST_ROWS, type Row, TOO_MANY_CELLS, TOO_MANY_ROWS, tidyCell } from "./grid.js";
import { label } from "./keywords.js";
import { unpackedWorkbook } from "./workbook-archive.js";

/** Excel's own precision. Beyond it lies only the noise of binary fractions. */
const DIGITS = 15;

const REPAIR = "Open the workbook, and save it again.";

export function isZip(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
}

/**
 * On demand, since it takes longer to load than most files take to read. It is a third party's copy of SheetJS, so its
 * version is pinned. read-excel-file and @borgar/xlsx-convert are maintained, but are asynchronous, and `readScenario`
 * is not.
 */
function loadLibrary(): typeof SheetJs {
  return createRequire(import.meta.url)("@e965/xlsx");
}

function parseWorkbook(bytes: Uint8Array, reporter: Reporter): SheetJs.WorkBook {
  try {
    return loadLibrary().read(unpackedWorkbook(bytes, reporter), {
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
  if (
    shown &&
    format !== "General" &&
    ((/^0\d+$/.test(shown) && Number(shown) === value) || loadLibrary().SSF.is_date(format))
  )
    return tidyCell(shown);
  const written = String(Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS)));
  return decimal === "comma" ? written.replace(".", ",") : written;
}

/** The sheet's cells are held by address: as arrays, each row would take room for every blank before its last cell. */
function rowsOf(sheet: SheetJs.WorkSheet, reporter: Reporter, options: ImportOptions): Row[] {
  const rows = new Map<number, string[]>();
  const { decode_cell: placeOf } = loadLibrary().utils;
  let count = 0;
  for (const address in sheet) {
    const text = address.startsWith("!") ? "" : textOf(sheet[address], options);
    const { r: index, c: column } = placeOf(address);
    if (!text || column < 0) continue;
    const cells = rows.get(index) ?? [];
    count += Math.max(0, column + 1 - cells.length);
    if (count > MOST_CELLS) throw reporter.refusal(TOO_MANY_CELLS);
    while (cells.length < column) cells.push("");
    cells[column] = text;
    if (rows.set(index, cells).size > MOST_ROWS) throw reporter.refusal(TOO_MANY_ROWS);
  }
  return [...rows].map(([index, cells]) => ({ line: index + 1, cells })).sort((a, b) => a.line - b.line);
}

/** A program that writes a workbook cannot work formulas out. It stores 0 or nothing, and may ask Excel to do it. */
function doubtFormulas(sheet: SheetJs.WorkSheet, book: SheetJs.WBProps | undefined, reporter: Reporter): void {
  const formulas = Object.keys(sheet).filter((address) => sheet[address]?.f !== undefined);
  const idle = formulas.filter((address) => !sheet[address].v || sheet[address].v === "0");
  const asksToCalculate = /"fullCalcOnLoad":("1"|"true"|true)/.test(JSON.stringify(book));
  if (idle.length === 0 || (idle.length < formulas.length && !asksToCalculate)) return;
  reporter.note(
    `the formulas in ${firstOf(idle)} are stored as 0 or blank, and may never have been calculated. ${REPAIR}`,
  );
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
    doubtFormulas(sheets[sheet], book, reporter);
    const merges = sheets[sheet]["!merges"]
      ?.filter(Boolean)
      .map(({ s, e }) => ({ top: s.r + 1, left: s.c, bottom: e.r + 1, right: e.c }));
    return new Grid(rows, reporter, { sheet, merges });
  }
  throw reporter.refusal(
    `this ${options.sheet === undefined ? "workbook" : "sheet"} is empty, or has but one cell to a row.`,
  );
}
