import { counted, LIMITS, quote, suggestion } from "#support";
import type { ColumnName, ImportOptions } from "../import-options.js";
import { tooMany } from "../names.js";
import { bookkeepingColumns, isFormHeading, isFurtherHeader, isTimeHeading, isTimestamp } from "./form-columns.js";
import { Frame, findColumn } from "./frame.js";
import { type Grid, MOST_CELLS, type Row, SPARE_ROWS, TOO_MANY_CELLS } from "./grid.js";
import { splitAtHeader } from "./header-row.js";
import { label, REMARK_ROW } from "./keywords.js";
import { isNumeral } from "./numerals.js";
import { checkRowLengths } from "./row-lengths.js";

/** What `--ignore` or `--keep` lists: columns, and cells that mark rows. A name that is neither may be several. */
function resolveNames(
  grid: Grid,
  header: Row,
  body: readonly Row[],
  option: "ignore" | "keep",
  names: readonly ColumnName[],
): ColumnName[] {
  const isMark = (name: ColumnName): boolean =>
    !isNumeral(`${name}`) && body.some(({ cells }) => cells.some((cell) => cell && label(cell) === label(`${name}`)));
  const isKnown = (name: ColumnName): boolean => findColumn(header, name) !== undefined || isMark(name);
  const single = names.flatMap((name) => (isKnown(name) ? name : `${name}`.split(",").map((part) => part.trim())));
  const stray = single.find((name) => !isKnown(name));
  if (stray === undefined) return single;
  const hint = suggestion(`${stray}`, header.cells.filter(Boolean));
  throw grid.refusal(header, undefined, `--${option} names ${quote(`${stray}`)}, but no column or row does.${hint}`);
}

/** Without remarks, and without the rows that have one of the `marks` in a cell. */
function rowsToRead(grid: Grid, rows: readonly Row[], marks: readonly string[]): readonly Row[] {
  const without = (
    kept: readonly Row[],
    what: string,
    isOut: (cells: readonly string[]) => boolean,
  ): readonly Row[] => {
    const out = kept.filter(({ cells }) => isOut(cells));
    if (out.length === 0) return kept;
    grid.leaveOut(out[0], `${counted(out.length, "row")} ${what}`);
    return kept.filter(({ cells }) => !isOut(cells));
  };
  const unmarked = marks.reduce(
    (kept, mark) => without(kept, `with ${quote(mark)}`, (cells) => cells.some((cell) => label(cell) === label(mark))),
    rows,
  );
  const isRemark = (cells: readonly string[]): boolean => REMARK_ROW.test(cells[0]) && !cells.some(isNumeral);
  return without(without(unmarked, "with a remark", isRemark), "with more headings", isFurtherHeader);
}

function usedColumns(grid: Grid, header: Row, body: readonly Row[]): number[] {
  const used = new Set<number>();
  for (const { cells } of [header, ...body]) cells.forEach((cell, column) => void (cell && used.add(column)));
  if (used.size > LIMITS.items + SPARE_ROWS) throw grid.refusal(header, undefined, tooMany("item"));
  if (used.size * body.length > MOST_CELLS) throw grid.refusal(header, undefined, TOO_MANY_CELLS);
  return [...used].sort((a, b) => a - b);
}

/** A form's responses without what its tool added to them. Any other frame stays as it is. */
function asResponses(frame: Frame): Frame {
  const { grid, options, header, body, columns } = frame;
  const [first] = columns;
  const isStamped = frame.filled(first).length > 0 && frame.filled(first).every(isTimestamp);
  const isMark = (column: number): boolean => isFormHeading(frame.heading(column)) && !frame.isKept(column);
  if (options.transpose || !(isStamped || columns.some(isMark))) return frame;
  const times = columns.filter((column) => isTimeHeading(frame.heading(column)) || (isStamped && column === first));
  const asked = [frame.named("bidderColumn"), frame.named("itemColumn")];
  const added = [...times, ...bookkeepingColumns(header.cells, columns)];
  const unread = columns.filter((column) => added.includes(column) && !asked.includes(column) && !frame.isKept(column));
  frame.leaveOut(unread);
  return new Frame(grid, options, header, body, frame.without(...unread), { timeColumn: times.at(-1) });
}

export function findFrame(grid: Grid, given: ImportOptions): Frame {
  const { header, below } = splitAtHeader(grid, given);
  const [ignore, keep] = (["ignore", "keep"] as const).map((option) =>
    resolveNames(grid, header, below, option, given[option] ?? []),
  );
  const options = { ...given, keep };
  const body = rowsToRead(grid, below, ignore.filter((name) => findColumn(header, name) === undefined).map(String));
  checkRowLengths(grid, header, body);
  const whole = new Frame(grid, options, header, body, usedColumns(grid, header, body));
  const ignored = ignore.flatMap((name) => findColumn(header, name) ?? []);
  whole.leaveOut(ignored);
  const frame = asResponses(new Frame(grid, options, header, body, whole.without(...ignored)));
  if (frame.columns.length === 0) throw frame.refusal(undefined, "no column is left to read.");
  return frame;
}
