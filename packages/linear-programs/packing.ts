import type { Highs, Model } from "highs";
import { scaleFor } from "./highs.js";

const LARGEST_GAIN = 2 ** 20;
/** A price that is off by less than this share of a column's gain is as good as floating point allows. */
export const PRICE_NOISE = 2 ** -40;
/** Each refinement adds about seven digits, and answers span 24 and more. */
const MOST_REFINEMENTS = 4;
/** HiGHS's status of a column that stands at 0, outside the basis. */
export const NOT_BASIC = 0;

const [DUAL_SIMPLEX, PRIMAL_SIMPLEX] = [1, 4];
/** Measured on our programs, which are solved again after small changes. All their coefficients are 1. */
const OPTIONS = {
  output_flag: false,
  presolve: "off",
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  simplex_strategy: PRIMAL_SIMPLEX,
  simplex_scale_strategy: 0,
  simplex_dual_edge_weight_strategy: 1,
  primal_simplex_bound_perturbation_multiplier: 0,
  simplex_iteration_limit: 100_000,
};

export interface PackingColumn {
  readonly gain: number;
  /** It takes one unit of each of these rows. */
  readonly rows: readonly number[];
  /** It must stay at 0, and is only there to complete the basis to start from. */
  readonly isBarred?: boolean;
}

/** Where the simplex method stands: the status of each column and of each row. */
export interface Basis {
  readonly columns: ArrayLike<number>;
  readonly rows: ArrayLike<number>;
}

export interface PackingSolution {
  readonly weights: Float64Array;
  /** Of each row: the dual solution. */
  readonly prices: Float64Array;
  readonly basis: Basis;
}

/** A model lives outside the garbage-collected heap, and an auction that is stopped never closes its programs. */
const abandoned = new FinalizationRegistry<Model>((model) => model.dispose());

/** Maximises Σ weight · gain over weights from 0 up, within each row's limit. Each solve starts from the last. */
export class PackingProgram {
  readonly #highs: Highs;
  readonly #model: Model;
  readonly #limits: Float64Array;
  readonly #columns: PackingColumn[] = [];
  readonly #scale: number;

  constructor(highs: Highs, limits: readonly number[], largestGain: number) {
    this.#highs = highs;
    this.#limits = new Float64Array(limits);
    this.#scale = scaleFor([largestGain], LARGEST_GAIN);
    this.#model = highs.createModel();
    abandoned.register(this, this.#model, this);
    this.#model.options.set(OPTIONS);
    this.#model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
    const numRows = limits.length;
    this.#model.addRows({
      lower: new Float64Array(numRows).fill(-highs.infinity),
      upper: this.#limits,
      matrix: {
        format: "csr",
        numRows,
        numCols: 0,
        starts: new Int32Array(numRows + 1),
        indices: new Int32Array(0),
        values: new Float64Array(0),
      },
    });
  }

  close(): void {
    abandoned.unregister(this);
    this.#model.dispose();
  }

  add(columns: readonly PackingColumn[]): void {
    const numCols = columns.length;
    if (numCols === 0) return;
    const [cost, upper, starts] = [new Float64Array(numCols), new Float64Array(numCols), new Int32Array(numCols + 1)];
    const rows: number[] = [];
    for (let at = 0; at < numCols; at++) {
      const column = columns[at];
      this.#columns.push(column);
      if (!column.isBarred) [cost[at], upper[at]] = [column.gain * this.#scale, this.#highs.infinity];
      for (const row of column.rows) rows.push(row);
      starts[at + 1] = rows.length;
    }
    const entries = { starts, indices: new Int32Array(rows), values: new Float64Array(rows.length).fill(1) };
    const matrix = { format: "csc" as const, numRows: this.#limits.length, numCols, ...entries };
    this.#model.addCols({ cost, lower: new Float64Array(numCols), upper, matrix });
  }

  setGain(column: number, gain: number): void {
    this.#columns[column] = { ...this.#columns[column], gain };
    this.#model.changeColCost(column, gain * this.#scale);
  }

  startFrom({ columns, rows }: Basis): void {
    this.#model.setBasis({ colStatus: new Int32Array(columns), rowStatus: new Int32Array(rows) });
  }

  /** Undefined where HiGHS fails, or runs out of steps. */
  solve(): PackingSolution | undefined {
    let solution = this.#run(this.#scale) ?? this.#runAfresh();
    for (let round = 0; solution && round < MOST_REFINEMENTS; round++) {
      const error = this.#errorOf(solution);
      const refined = error > 0 ? this.#refine(solution.prices, error) : undefined;
      if (!refined) break;
      solution = refined;
    }
    return solution;
  }

  /** The program always has a solution, but the primal method can lose its way from a basis that is not feasible. */
  #runAfresh(): PackingSolution | undefined {
    this.#model.clearSolver();
    this.#model.options.set("simplex_strategy", DUAL_SIMPLEX);
    const solution = this.#run(this.#scale);
    this.#model.options.set("simplex_strategy", PRIMAL_SIMPLEX);
    return solution;
  }

  #run(scale: number, known?: Float64Array): PackingSolution | undefined {
    if (this.#model.raw.run().status < 0) return undefined;
    if (this.#model.getModelStatus() !== this.#highs.constants.modelStatus.optimal) return undefined;
    const { colValue: weights, rowDual: prices } = this.#model.getSolution();
    for (let row = 0; row < prices.length; row++) prices[row] = Math.max(0, (known?.[row] ?? 0) + prices[row] / scale);
    const { colStatus, rowStatus } = this.#model.getBasis();
    return { weights, prices, basis: { columns: colStatus, rows: rowStatus } };
  }

  /** The most by which a column's gain is above its rows' prices, or below them though it is used. */
  #errorOf({ weights, prices }: PackingSolution): number {
    let error = 0;
    for (let at = 0; at < weights.length; at++) {
      const column = this.#columns[at];
      const profit = profitOf(column, prices);
      const off = weights[at] > 1e-9 ? Math.abs(profit) : profit;
      if (off > error && off > PRICE_NOISE * column.gain && !column.isBarred) error = off;
    }
    return error;
  }

  /**
   * HiGHS cannot see cents beside 1e12. Rows whose prices dwarf the `error` are sure to stay full, so their prices are
   * taken off the gains, and what is left is solved at its own scale.
   */
  #refine(prices: Float64Array, error: number): PackingSolution | undefined {
    const known = prices.map((price) => (price > LARGEST_GAIN * error ? price : 0));
    const profits = this.#columns.map((column) => (column.isBarred ? 0 : profitOf(column, known)));
    const scale = scaleFor([...profits, error], LARGEST_GAIN);
    this.#restate(
      profits.map((profit) => Math.max(profit * scale, -(LARGEST_GAIN ** 1.5))),
      (row) => known[row] > 0,
    );
    const solution = this.#run(scale, known);
    this.#restate(
      this.#columns.map(({ gain, isBarred }) => (isBarred ? 0 : gain * this.#scale)),
      () => false,
    );
    return solution;
  }

  #restate(gains: readonly number[], isFull: (row: number) => boolean): void {
    const all = ({ length }: ArrayLike<number>) => ({ kind: "range" as const, from: 0, to: length - 1 });
    const least = this.#limits.map((limit, row) => (isFull(row) ? limit : -this.#highs.infinity));
    this.#model.changeColsCost(all(gains), gains);
    this.#model.changeRowsBounds(all(least), least, this.#limits);
  }
}

function profitOf({ gain, rows }: PackingColumn, prices: Float64Array): number {
  let profit = gain;
  for (let at = rows.length - 1; at >= 0; at--) profit -= prices[rows[at]];
  return profit;
}
