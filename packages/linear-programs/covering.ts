import type { Highs } from "highs";
import { scaleFor } from "./highs.js";

/**
 * The largest need is scaled to each of these in turn. At the first, HiGHS's quadratic solver tells apart needs that
 * span twelve orders of magnitude, but its own rounding sometimes exceeds its tolerances.
 */
const LARGEST_NEEDS = [2 ** 26, 2 ** 18, 2 ** 10];
const OPTIONS = { output_flag: false, qp_iteration_limit: 100_000 };

/** The amounts in these columns must add up to at least `need`. */
export interface Cover {
  readonly columns: readonly number[];
  readonly need: number;
}

export interface Covering {
  readonly amounts: readonly number[];
  /** No others of the same sum have a lower sum of squares. False only where HiGHS fails. */
  readonly isEven: boolean;
}

/** The amounts of the least sum that meet every cover, from 0 up to their `limits`; undefined where none is found. */
export function leastCover(highs: Highs, limits: readonly number[], covers: readonly Cover[]): Covering | undefined {
  let uneven: Covering | undefined;
  for (const largest of LARGEST_NEEDS) {
    const covering = coverAt(highs, limits, covers, largest);
    if (covering?.isEven) return covering;
    uneven ??= covering;
  }
  return uneven;
}

function coverAt(highs: Highs, limits: readonly number[], covers: readonly Cover[], largest: number) {
  const scale = scaleFor(
    covers.map(({ need }) => need),
    largest,
  );
  const all = [...limits.keys()];
  const model = highs.createModel();
  const addRow = (lower: number, upper: number, indices: readonly number[]) =>
    model.addRow(lower, upper, { indices, values: indices.map(() => 1) });
  const solve = () => model.raw.run().status >= 0 && model.getModelStatus() === highs.constants.modelStatus.optimal;
  const amounts = () => Array.from(model.getSolution().colValue, (amount) => Math.max(0, amount / scale));
  try {
    model.options.set(OPTIONS);
    for (const limit of limits) model.addCol(1, 0, Math.min(largest, limit * scale), { indices: [], values: [] });
    for (const { columns, need } of covers) addRow(need * scale, highs.infinity, columns);
    if (!solve()) return undefined;
    const least = amounts();
    addRow(-highs.infinity, model.getObjectiveValue(), all);
    const diagonal = { starts: [...all, all.length], indices: all, values: all.map(() => 1) };
    model.passHessian({ format: "triangular", dimension: all.length, ...diagonal });
    return solve() ? { amounts: amounts(), isEven: true } : { amounts: least, isEven: false };
  } finally {
    model.dispose();
  }
}
