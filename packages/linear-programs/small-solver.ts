import { createRequire } from "node:module";
import type { Model } from "javascript-lp-solver";

export type SmallModel = Model;
type Solution = Readonly<Record<string, number | undefined>>;

let solve: ((model: Model) => Solution) | undefined;

/** For the paper's literal solver. The library is loaded when first needed, since nothing else uses it. */
export function solveSmall(model: SmallModel): Solution {
  if (!solve) {
    const library: { Solve(model: Model): Solution } = createRequire(import.meta.url)("javascript-lp-solver");
    solve = (given) => library.Solve(given);
  }
  return solve(model);
}
