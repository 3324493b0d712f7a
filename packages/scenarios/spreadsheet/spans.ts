// Cells that stand for more than their own place: headings of several rows, and a workbook's merged cells.
import { isFurtherHeader } from "./form-columns.js";
import { type Grid, MOST_CELLS, type Row, TOO_MANY_CELLS } from "./grid.js";
import { headsNames, label } from "./keywords.js";
import { isNumeral } from "./numerals.js";

function hasRepeats({ cells }: Row): boolean {
  return new Set(cells.filter(Boolean)).size < cells.filter(Boolean).length;
}

/** Each heading of `lower` after that of `upper`, which reaches to the right as far as the next one. */
function joined(upper: Row, lower: Row, corner: number): Row {
  let group = "";
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, column) => {
    const [above, own] = [upper.cells[column] ?? "", lower.cells[column] ?? ""];
    if (column > corner) group = above || group;
    if (!own || headsNames(above)) return above || own;
    return group === own ? own : `${group} ${own}`.trim();
  });
  return { line: lower.line, cells };
}

/** The header at `index` with the rows that belong to it: days above times that repeat, or options below a question. */
export function wholeHeader(
  { rows }: Grid,
  index: number,
  isGiven: boolean,
): { header: Row; from: number; to: number } {
  let [header, from, to] = [rows[index], index, index];
  const [next, ...rest] = rows.slice(index + 1);
  const corner = Math.min(...[header, ...rest.slice(0, 1)].map(({ cells }) => cells.findIndex(Boolean)));
  const repeatsCorner = label(next?.cells[corner]) === label(header.cells[corner]) && Boolean(header.cells[corner]);
  if (!isGiven && rest.length > 0 && (repeatsCorner || !next.cells[corner]) && !isFurtherHeader(next.cells)) {
    // Bids are numbers, or words that others write too.
    const own = new Set(next.cells.filter(Boolean));
    if (!next.cells.some(isNumeral) && !rest.some(({ cells }) => cells.some((cell) => own.has(cell)))) {
      header = repeatsCorner ? next : joined(header, next, corner);
      to++;
    }
  }
  const isUnnamed = (cell: string, column: number): boolean =>
    column > corner + 1 && cell !== "" && !header.cells[column] && rest.some(({ cells }) => cells[column]);
  for (; rows[from - 1]?.line === rows[from].line - 1 && index - from < 3; from--) {
    const { cells } = rows[from - 1];
    if (!cells.slice(corner + 1).some(Boolean) || !(hasRepeats(header) || cells.some(isUnnamed))) break;
    header = joined(rows[from - 1], header, corner);
  }
  return { header, from, to };
}

/** A merged cell counts in each row, and under each heading, that it covers. A row's label stays in its own column. */
export function withMergedCells({ origin, reporter }: Grid, header: Row, body: readonly Row[]): readonly Row[] {
  if (!origin.merges?.length) return body;
  const rows = body.map(({ line, cells }) => ({ line, cells: [...cells] }));
  const indexOf = new Map(rows.map(({ line }, index) => [line, index]));
  const labels = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  let count = 0;
  for (const { top, left, bottom, right } of origin.merges) {
    const first = indexOf.get(top) ?? rows.length;
    const text = rows[first]?.cells[left];
    const end = Math.max(left, left === labels ? left : Math.min(right, header.cells.length - 1));
    for (let index = first; text && rows[index]?.line <= bottom; index++) {
      const { cells } = rows[index];
      count += end + 1;
      if (count > MOST_CELLS) throw reporter.refusal(TOO_MANY_CELLS);
      for (let column = Math.min(left, cells.length); column <= end; column++) {
        cells[column] ||= column === left || (column > left && header.cells[column]) ? text : "";
      }
    }
  }
  return rows;
}
