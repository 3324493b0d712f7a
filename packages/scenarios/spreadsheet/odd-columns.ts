import { sum } from "#support";
import { firstOf } from "../reading.js";
import { type Frame, findColumn } from "./frame.js";
import type { Row } from "./grid.js";
import { countUp, parseNumeral } from "./numerals.js";

// Columns of a matrix that do not look like its other columns of numbers.

/** These bound the search for ranks, which would otherwise grow with the square of a matrix's width. */
const ROWS_SEARCHED = 50;
const MOST_BESIDE = 20;

/** Fewer cells are ranks by chance. */
const FEWEST_RANKS = 6;

const numberIn = (cell = ""): number => parseNumeral(cell)?.point ?? Number.NaN;

/** The neighbouring columns in which most rows have each of 1, 2, 3 and so on once, if there are any. */
export function rankColumns(rows: readonly Row[], columns: readonly number[]): readonly number[] {
  const table = rows.slice(0, ROWS_SEARCHED).map(({ cells }) => columns.map((column) => numberIn(cells[column])));
  let best = { cells: FEWEST_RANKS, from: 0, to: 0 };
  for (let from = 0; from < Math.min(columns.length, MOST_BESIDE); from++) {
    const lists = table.map(() => ({ seen: new Set<number>(), length: 0, last: 0 }));
    for (let to = from + 1; to <= columns.length; to++) {
      lists.forEach((list, row) => {
        const number = table[row][to - 1];
        if (!number) return;
        if (Number.isInteger(number) && number > 0) list.seen.add(number);
        list.length++;
        list.last = Math.max(list.last, number);
      });
      const ranked = lists.filter(({ seen, length, last }) => length > 1 && seen.size === length && last === length);
      const cells = sum(ranked.map(({ length }) => length));
      const isBest = cells > best.cells || (cells === best.cells && to - from > best.to - best.from);
      if (isBest && ranked.length > Math.max(1, 0.7 * lists.length)) best = { cells, from, to };
    }
  }
  return columns.slice(best.from, best.to);
}

/** Columns beside ranks. Or whole numbers that count the rows, dwarf the other columns as ids do, or are 0 and 1 beside scores. */
export function oddColumns(frame: Frame, rows: readonly Row[], columns: readonly number[]): number[] {
  if (columns.length < 2) return [];
  const ranked = rankColumns(rows, columns);
  // Without weights, the doubt about the ranks names the others.
  if (ranked.length > 0) return frame.options.weights ? columns.filter((column) => !ranked.includes(column)) : [];
  const table = columns.map((column) => rows.flatMap(({ cells }) => (cells[column] ? numberIn(cells[column]) : [])));
  const tops = table.map((own) => Math.max(0, ...own.filter(Boolean))).filter(Boolean);
  tops.sort((a, b) => a - b);
  const [lowMedian, highMedian] = [tops[(tops.length - 1) >> 1], tops[tops.length >> 1]];
  const isOdd = (own: readonly number[]): boolean =>
    (own.length > 2 && own.length === rows.length && countUp(own)) ||
    // Prices may dwarf others too, but they are round.
    (own.every((number) => number > 10 * lowMedian) && own.some((number) => number % 10 !== 0)) ||
    (own.includes(1) && own.every((number) => number === 0 || number === 1) && highMedian > 2);
  return columns.filter(
    (_, at) => 2 * table[at].length > rows.length && table[at].every(Number.isInteger) && isOdd(table[at]),
  );
}

/** The flags that leave these columns out: by number, where a heading would not find its column. */
export function ignoring(frame: Frame, columns: readonly number[]): string {
  const isFound = (column: number): boolean =>
    frame.grid.isTransposed ||
    (frame.options.headerRow !== 0 && findColumn(frame.header, frame.title(column).slice(1, -1)) === column);
  const flags = columns.map((column) => `--ignore ${isFound(column) ? frame.title(column) : column + 1}`);
  return firstOf(flags, MOST_BESIDE, " ");
}
