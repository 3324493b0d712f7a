import { quote } from "#support";
import type { Grid, Row } from "./grid.js";
import { label, SUPPLY } from "./keywords.js";

/** The first two cells that could be one number, cut at the comma between its thousands. */
function splitNumber({ cells }: Row): string | undefined {
  const at = cells.findIndex(
    (cell, at) => at > 0 && /^\D{0,4}[1-9]\d{0,2}$/.test(cell) && /^\d{3}(\D|$)/.test(cells[at + 1] ?? ""),
  );
  return at < 0 ? undefined : `${cells[at]},${cells[at + 1]}`;
}

/** A stray separator, as in an unquoted 1,200, moves every later value under the wrong item. */
export function checkRowLengths(grid: Grid, header: Row, body: readonly Row[]): void {
  const { delimiter } = grid.origin;
  if (delimiter === undefined) return;
  const allAlike = body.length > 1 && body.every((row) => row.cells.length === body[0].cells.length);
  const width = header.cells.length;
  // Some programs end every row with a separator, but a split number in every row looks the same.
  const splits = allAlike && delimiter === "," && body[0].cells.length > width ? body.map(splitNumber) : [];
  const maybeSplit = splits.length > 0 && splits.every(Boolean);
  const long = body.find(
    ({ cells }, row) =>
      cells.length > width &&
      (!allAlike || cells.slice(width).some(Boolean) || (maybeSplit && splits[row]?.includes(",0"))),
  );
  if (long) {
    throw grid.refusal(
      long,
      undefined,
      `this row has ${long.cells.length} cells, but ${header.cells.some(Boolean) ? "the header in " : ""}line ${header.line} has ${width}. ` +
        `If a name or number holds ${quote(delimiter)}, put it in double quotes. If that is not what parts the cells, pass --delimiter.`,
    );
  }
  if (maybeSplit) {
    grid.note(
      body[0],
      `every row is longer than the header. Took ${quote(splits[0] ?? "")} for two values. If it is one, put it in double quotes.`,
    );
  }
  const needed = header.cells.findLastIndex(Boolean) + 1;
  const short = body.find(({ cells }) => cells.length < needed && !SUPPLY.test(label(cells[0])));
  if (short) grid.note(short, "this row is shorter than the header, so its last cells are taken to be blank.");
}
