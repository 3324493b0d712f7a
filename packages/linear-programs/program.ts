/** Σ coefficient · column ≤ limit. */
export interface Row {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly limit: number;
}

/** The sum of `columns` is at most `limit` plus the sum of `others`. */
export function atMost(columns: readonly number[], limit: number, others: readonly number[] = []): Row {
  return { columns: [...columns, ...others], coefficients: [...columns.map(() => 1), ...others.map(() => -1)], limit };
}

/** Rows of a family too large to list, that a solution breaks. It must find one wherever a whole solution does. */
export type Separator = (solution: Float64Array) => Row[];

/** A maximisation over columns that lie between 0 and 1. */
export class Program {
  readonly gains: number[] = [];
  readonly rows: Row[] = [];
  readonly wholeColumns = new Set<number>();
  readonly separators: Separator[] = [];

  addColumn(gain = 0): number {
    return this.gains.push(gain) - 1;
  }

  /** Leaves out a limit that cannot be broken. */
  limit(columns: readonly number[], limit: number): void {
    if (columns.length > limit) this.rows.push(atMost(columns, limit));
  }
}
