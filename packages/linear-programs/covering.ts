import type { Highs } from "highs";
import { scaleFor } from "./highs.js";

/** At this scale HiGHS's quadratic solver copes with needs that span about twelve orders of magnitude. */
const LARGEST_NEED = 2 ** 26;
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
  const scale = scaleFor(
    covers.map(({ need }) => need),
    LARGEST_NEED,
  );
  const all = [...limits.keys()];
  const model = highs.createModel();
  const addRow = (lower: number, upper: number, indices: readonly number[]) =>
    model.addRow(lower, upper, { indices, values: indices.map(() => 1) });
  const solve = () => model.raw.run().status >= 0 && model.getModelStatus() === highs.constants.modelStatus.optimal;
  const amounts = () => Array.from(model.getSolution().colValue, (amount) => Math.max(0, amount / scale));
  try {
    model.options.set(OPTIONS);
    for (const limit of limits) model.addCol(1, 0, Math.min(LARGEST_NEED, limit * scale), { indices: [], values: [] });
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
