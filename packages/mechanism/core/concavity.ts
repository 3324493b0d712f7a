/**
 * Whether minus the discrete Hessian at `subset`, over `items` (given as bits), is positive semidefinite but for
 * `slack`. Its entries are v(S + j) + v(S + k) − v(S + j + k) − v(S). Cholesky's factorisation breaks down if not.
 */
function isConcaveAt(table: Float64Array, subset: number, items: readonly number[], slack: number, work: Float64Array) {
  const size = items.length;
  for (let row = 0; row < size; row++) {
    const withRow = subset | items[row];
    for (let column = 0; column <= row; column++) {
      let entry = table[withRow] - table[subset] - (table[withRow | items[column]] - table[subset | items[column]]);
      for (let k = 0; k < column; k++) entry -= work[row * size + k] * work[column * size + k];
      if (column < row) work[row * size + column] = entry / work[column * size + column];
      else if (entry + slack > 0) work[row * size + row] = Math.sqrt(entry + slack);
      else return false;
    }
  }
  return true;
}

/**
 * The gap proves nothing unless expected welfare is concave. It is where every discrete Hessian is negative
 * semidefinite, as for any sum of matroid ranks. Returns the subsets whose values show that one is not, if any.
 */
export function nonConcavity(table: Float64Array, slack: number): number[] | undefined {
  if (slack === 0) return undefined;
  const all = Array.from({ length: Math.log2(table.length) }, (_, bit) => 1 << bit);
  const work = new Float64Array(all.length ** 2);
  for (let subset = 0; subset < table.length; subset++) {
    // An item that adds nothing here adds nothing later either, so its row is 0.
    let items = all.filter((item) => table[subset | item] !== table[subset]);
    if (isConcaveAt(table, subset, items, slack, work)) continue;
    for (const spared of all) {
      const fewer = items.filter((item) => item !== spared);
      if (!isConcaveAt(table, subset, fewer, slack, work)) items = fewer;
    }
    const pairs = items.flatMap((item, place) => items.slice(0, place).map((other) => item | other));
    return [0, ...items, ...pairs].map((added) => subset | added);
  }
  return undefined;
}
