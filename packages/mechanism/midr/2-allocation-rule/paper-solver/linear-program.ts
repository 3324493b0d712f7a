import { type SmallModel, solveSmall } from "#linear-programs";
import type { Column } from "../../../local-search/column.js";

/** The point y of the range that maximises y·g. The solver rounds to 1e-8, so g is first divided by `scale`. */
export function bestVertex(columns: readonly Column[], gradient: Float64Array, scale: number): Float64Array {
  const model: SmallModel = { optimize: "rise", opType: "max", constraints: {}, variables: {} };
  for (const [column, { budget, entries }] of columns.entries()) {
    model.constraints[`c${column}`] = { max: budget };
    for (const entry of entries) model.variables[`y${entry}`] = { rise: gradient[entry] / scale, [`c${column}`]: 1 };
  }
  const solution = solveSmall(model);
  if (!solution.feasible) throw new Error("The linear program of the paper's solver did not converge.");

  const vertex = new Float64Array(gradient.length);
  for (const { budget, entries } of columns) {
    for (const entry of entries) vertex[entry] = Math.min(budget, solution[`y${entry}`] ?? 0);
  }
  return vertex;
}
