import { counted, quote } from "#support";
import { type FileOption, flagOf, type ImportOptions } from "../import-options.js";
import type { Shape } from "../option-choices.js";
import type { Reading, Reporter } from "../reading.js";
import { findFrame } from "./find-frame.js";
import type { Frame } from "./frame.js";
import type { Grid } from "./grid.js";
import { isSummary, isUnmetRule } from "./keywords.js";
import { hasBids, readBids } from "./shapes/bids.js";
import { hasBundles, readBundles } from "./shapes/bundles.js";
import { hasChoices, readChoices } from "./shapes/choices.js";
import { hasLists, readLists } from "./shapes/lists.js";
import { readMatrix } from "./shapes/matrix.js";

interface ShapeReader {
  readonly read: (frame: Frame) => Reading;
  /** The options that mean nothing to it. */
  readonly idle: readonly FileOption[];
}

const READERS: Record<Shape, ShapeReader> = {
  matrix: { read: readMatrix, idle: ["valueColumn"] },
  bids: { read: readBids, idle: ["transpose"] },
  choices: { read: readChoices, idle: ["transpose", "itemColumn", "valueColumn", "supplyFrom"] },
  lists: { read: readLists, idle: ["transpose", "supplyFrom"] },
  bundles: { read: readBundles, idle: ["transpose", "weights", "capacity", "capacityColumn", "supplyFrom"] },
};

function guessShape(frame: Frame): Shape {
  if (frame.options.transpose) return "matrix";
  if (hasBundles(frame)) return "bundles";
  if (hasChoices(frame)) return "choices";
  if (hasLists(frame)) return "lists";
  return hasBids(frame) ? "bids" : "matrix";
}

function doubtRules(frame: Frame): void {
  // Min Lee is a person.
  const labels = frame.body
    .map(({ cells }) => cells[frame.columns[0]] ?? "")
    .filter((name) => !/\bMin\b(?!\.| \p{Ll})/u.test(name));
  const rule = [...frame.columns.map((column) => frame.heading(column)), ...labels].find(
    (name) => isUnmetRule(name) && !frame.isKept(name),
  );
  if (rule === undefined) return;
  frame.note(
    `${quote(rule)} looks like a minimum or a clash, and no mechanism here can meet one. ` +
      `Pass --ignore ${quote(rule)}, or it may be read as bids.`,
  );
}

/** The one way from cells to a scenario, for CSV files and workbooks alike. */
export function readGrid(grid: Grid, reporter: Reporter, options: ImportOptions): Reading {
  const whole = findFrame(grid, options);
  // Only a matrix has totals that can be checked, so its reader gets them.
  const totals = new Set(
    whole.body.filter(({ cells }) => isSummary(cells[whole.columns[0]]) && !whole.isKept(cells[whole.columns[0]])),
  );
  const frame = whole.withBody(whole.body.filter((row) => !totals.has(row)));
  const shape = options.shape ?? guessShape(frame);
  const { read, idle } = READERS[shape];
  const given = idle.find((option) => options[option] !== undefined && options[option] !== false);
  if (given)
    throw reporter.refusal(
      `${flagOf(given)} does not apply to the shape "${shape}". If this file has another, pass --shape.`,
    );
  doubtRules(whole);
  if (shape === "matrix") return read(whole);
  const [total] = totals;
  if (total)
    grid.leaveOut(total, `${counted(totals.size, "row")} called ${quote(total.cells[whole.columns[0]])} (see --keep)`);
  return read(frame);
}
