export type { Highs } from "highs";
export { type Cover, leastCover } from "./covering.js";
export { loadHighs } from "./highs.js";
export { IntegerSolver } from "./integer-solver.js";
export { type Basis, NOT_BASIC, type PackingColumn, PackingProgram, PRICE_NOISE } from "./packing.js";
export { atMost, Program, type Row, type Separator } from "./program.js";
export { type SmallModel, solveSmall } from "./small-solver.js";
