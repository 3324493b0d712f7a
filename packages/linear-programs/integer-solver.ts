import type { Highs, Model } from "highs";
import { loadHighs, scaleFor } from "./highs.js";
import type { Program, Row } from "./program.js";

const LARGEST_GAIN = 2 ** 20;
const WHOLE = 1e-6;
const FEASIBLE = 2;

export interface Attempt {
  /** No solution is worth more. Infinite where time ran out before anything was proved. */
  readonly bound: number;
  /** The last solution in whole numbers. Unless the program was solved, it may break rows that were never listed. */
  readonly solution?: Float64Array;
  readonly isSolved: boolean;
}

/** One program, kept in memory so that each solve starts from the last one's basis and cuts. */
export class IntegerSolver {
  readonly #highs: Highs;
  readonly #program: Program;
  readonly #model: Model;
  readonly #scale: number;
  readonly #whole: Int32Array;

  private constructor(highs: Highs, program: Program) {
    const { gains, rows, wholeColumns } = program;
    this.#highs = highs;
    this.#program = program;
    this.#scale = scaleFor(gains, LARGEST_GAIN);
    this.#whole = Int32Array.from(wholeColumns).sort();
    this.#model = highs.createModel({
      ...this.#matrixOf(rows),
      numCols: gains.length,
      numRows: rows.length,
      sense: highs.constants.objectiveSense.maximize,
      colCost: gains.map((gain) => gain * this.#scale),
      colLower: gains.map(() => 0),
      colUpper: gains.map(() => 1),
    });
    this.#model.options.set({ output_flag: false, mip_rel_gap: 0 });
  }

  static async open(program: Program): Promise<IntegerSolver> {
    return new IntegerSolver(await loadHighs(), program);
  }

  close(): void {
    this.#model.dispose();
  }

  setCeiling(columns: Iterable<number>, ceiling: 0 | 1): void {
    for (const column of columns) this.#model.changeColBounds(column, 0, ceiling);
  }

  /** Solves the relaxation first, which is enough for single matroids. `deadline` is on `performance.now()`. */
  solve(deadline: number): Attempt {
    const { constants } = this.#highs;
    const model = this.#model;
    let bound = Number.POSITIVE_INFINITY;
    let lastWhole: Float64Array | undefined;
    model.clearIntegrality();
    for (let isRelaxed = true; performance.now() < deadline; ) {
      model.zeroAllClocks();
      model.options.set("time_limit", Math.max(1e-3, Math.min(1e9, (deadline - performance.now()) / 1000)));
      const isOptimal = model.run().modelStatus === constants.modelStatus.optimal;
      if (isOptimal) bound = Math.min(bound, model.getObjectiveValue() / this.#scale);
      else if (!isRelaxed) bound = Math.min(bound, Number(model.info.get("mip_dual_bound")) / this.#scale);
      if (Number(model.info.get("primal_solution_status")) !== FEASIBLE) break;

      const solution = model.getSolution().colValue;
      const isWhole = this.#whole.every((column) => Math.abs(solution[column] - Math.round(solution[column])) <= WHOLE);
      if (isWhole || !isRelaxed) lastWhole = solution;
      if (!isOptimal) break;
      if (this.#addCuts(solution)) continue;
      if (lastWhole === solution) return { bound, solution, isSolved: true };
      const integers = this.#whole.map(() => constants.variableType.integer);
      model.changeColsIntegrality({ kind: "set", indices: this.#whole }, integers);
      isRelaxed = false;
    }
    return { bound, solution: lastWhole, isSolved: false };
  }

  #addCuts(solution: Float64Array): boolean {
    const cuts = this.#program.separators.flatMap((separate) => separate(solution));
    const { rowLower: lower, rowUpper: upper, matrix } = this.#matrixOf(cuts);
    if (cuts.length > 0) this.#model.addRows({ lower, upper, matrix });
    return cuts.length > 0;
  }

  #matrixOf(rows: readonly Row[]) {
    const starts = new Int32Array(rows.length + 1);
    for (const [index, { columns }] of rows.entries()) starts[index + 1] = starts[index] + columns.length;
    return {
      rowLower: Float64Array.from(rows, () => -this.#highs.infinity),
      rowUpper: Float64Array.from(rows, ({ limit }) => limit),
      matrix: {
        format: "csr" as const,
        numRows: rows.length,
        numCols: this.#program.gains.length,
        starts,
        indices: Int32Array.from(rows.flatMap(({ columns }) => columns)),
        values: Float64Array.from(rows.flatMap(({ coefficients }) => coefficients)),
      },
    };
  }
}
