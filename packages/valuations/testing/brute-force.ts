// Each kind by its definition, over every subset. It shares no idea with the code under test: nothing is greedy.

export function subsets(list) {
  return Array.from({ length: 2 ** list.length }, (_, mask) => list.filter((_, bit) => mask & (1 << bit)));
}

const total = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** A graph has a cycle if some of its edges meet every node an even number of times. */
function hasCycle(edges) {
  const isEven = (ends) => ends.every((node) => ends.filter((other) => other === node).length % 2 === 0);
  return subsets(edges).some((some) => some.length > 0 && isEven(some.flat()));
}

/** Hall's condition. */
function fitsSlots(names, slots) {
  const slotsFor = (some) => slots.filter((slot) => some.some((name) => slot.includes(name))).length;
  return subsets(names).every((some) => slotsFor(some) >= some.length);
}

function determinant(rows) {
  if (rows.length === 0) return 1n;
  const minor = (column) => determinant(rows.slice(1).map((row) => row.toSpliced(column, 1)));
  return rows[0].reduce((sum, entry, column) => sum + (column % 2 ? -entry : entry) * minor(column), 0n);
}

function hasFullRank(vectors, field) {
  const choices = subsets([...(vectors[0] ?? []).keys()]).filter((columns) => columns.length === vectors.length);
  return choices.some((columns) => {
    const minor = determinant(vectors.map((vector) => columns.map((column) => BigInt(vector[column]))));
    return (field === undefined ? minor : minor % BigInt(field)) !== 0n;
  });
}

const withinGroups = (spec, names) =>
  spec.groups.every((group) => names.filter((name) => group.items.includes(name)).length <= group.capacity);

const IS_INDEPENDENT = {
  additive: () => true,
  "unit-demand": (_, names) => names.length <= 1,
  uniform: (spec, names) => names.length <= spec.capacity,
  partition: withinGroups,
  laminar: withinGroups,
  graphic: (spec, names) => !hasCycle(names.map((name) => spec.edges[name])),
  transversal: (spec, names) => fitsSlots(names, Object.values(spec.slots)),
  linear: (spec, names) =>
    hasFullRank(
      names.map((name) => spec.vectors[name]),
      spec.field,
    ),
  paving: (spec, names) =>
    names.length < spec.rank ||
    (names.length === spec.rank && !spec.circuits.some((circuit) => circuit.every((name) => names.includes(name)))),
};

/** The value of every bundle, in the order of `subsets`: bundle number s holds item j if bit j of s is set. */
export function bruteForceTable(spec, itemNames) {
  const bundles = subsets(itemNames);
  if (spec.kind === "sum") {
    const tables = spec.terms.map((term) => bruteForceTable(term, itemNames));
    return bundles.map((_, s) => total(tables.map((table) => table[s])));
  }
  if (spec.kind === "coverage") {
    const covered = (names) => spec.elements.filter(({ items }) => items.some((name) => names.includes(name)));
    return bundles.map((names) => total(covered(names).map(({ weight }) => weight)));
  }
  if (spec.kind === "xor") {
    const within = (names) => spec.bids.filter(({ items }) => items.every((name) => names.includes(name)));
    return bundles.map((names) => Math.max(0, ...within(names).map(({ value }) => value)));
  }
  const counts = (names) =>
    names.every((name) => Object.hasOwn(spec.weights, name)) && IS_INDEPENDENT[spec.kind](spec, names);
  const weights = bundles.map((names) => (counts(names) ? total(names.map((name) => spec.weights[name])) : 0));
  return bundles.map((_, s) => Math.max(...weights.filter((_, subset) => (subset & s) === subset)));
}
