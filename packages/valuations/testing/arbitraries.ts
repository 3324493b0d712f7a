import fc from "fast-check";

export const ITEM_NAMES = ["a", "__proto__", "constructor", "7", "e", "f", "g"];

const someItems = (constraints) => fc.shuffledSubarray(ITEM_NAMES, constraints);
const byItem = (entries) => Object.fromEntries(entries.map((entry, index) => [ITEM_NAMES[index], entry]));
const forEachItem = (entry) => fc.tuple(...ITEM_NAMES.map(() => entry));
const capacity = fc.nat(4);

/** Groups by a label for each item. */
const groupsBy = (labels, capacities) =>
  capacities.map((capacity, group) => ({ items: ITEM_NAMES.filter((_, j) => labels[j] === group), capacity }));

/** Keeps each candidate that agrees with all that are kept. */
const compatible = (agree) => (candidates) => {
  const kept = [];
  for (const next of candidates) if (kept.every((other) => agree(next, other))) kept.push(next);
  return kept;
};
const shared = (a, b) => a.filter((name) => b.includes(name)).length;
const nestedOrDisjoint = ({ items: a }, { items: b }) => [0, a.length, b.length].includes(shared(a, b));

const BIG = 10n ** 30n;
const entry = fc.oneof(
  { weight: 5, arbitrary: fc.integer({ min: -2, max: 2 }) },
  {
    weight: 1,
    arbitrary: fc.constantFrom(67108858, 67108859, 2 ** 53 - 1, `${BIG}`, `${BIG + 1n}`, `-${2n ** 61n - 1n}`),
  },
);

/** Valid valuations of each kind, with weights drawn from `weight`. */
export function valuationsByKind(weight) {
  const weights = forEachItem(fc.option(weight, { freq: 6 })).map((values) =>
    Object.fromEntries(Object.entries(byItem(values)).filter(([, value]) => value !== null)),
  );
  const weighted = (kind, rest) => fc.tuple(weights, rest).map(([weights, fields]) => ({ kind, weights, ...fields }));
  const vectors = (entry, length) => forEachItem(fc.array(entry, { minLength: length, maxLength: length })).map(byItem);
  const simple = {
    additive: weighted("additive", fc.constant({})),
    "unit-demand": weighted("unit-demand", fc.constant({})),
    uniform: weighted("uniform", fc.record({ capacity: fc.nat(8) })),
    partition: weighted(
      "partition",
      fc
        .tuple(forEachItem(fc.nat(2)), fc.tuple(capacity, capacity, capacity))
        .map((drawn) => ({ groups: groupsBy(...drawn) })),
    ),
    laminar: weighted(
      "laminar",
      fc.record({ groups: fc.array(fc.record({ items: someItems(), capacity })).map(compatible(nestedOrDisjoint)) }),
    ),
    graphic: weighted("graphic", fc.record({ edges: forEachItem(fc.tuple(fc.nat(4), fc.nat(4))).map(byItem) })),
    transversal: weighted("transversal", fc.record({ slots: fc.array(someItems(), { maxLength: 5 }).map(byItem) })),
    linear: weighted(
      "linear",
      fc.record(
        {
          vectors: fc
            .nat(4)
            .chain((length) => fc.oneof(vectors(entry, length), vectors(fc.integer({ min: -1, max: 1 }), length))),
          field: fc.constantFrom(2, 3, 67108859, 2147483647, `${2n ** 61n - 1n}`),
        },
        { requiredKeys: ["vectors"] },
      ),
    ),
    paving: weighted(
      "paving",
      fc.integer({ min: 1, max: 4 }).chain((rank) =>
        fc
          .array(someItems({ minLength: rank, maxLength: rank }))
          .map(compatible((a, b) => shared(a, b) < rank - 1))
          .map((circuits) => ({ rank, circuits })),
      ),
    ),
    coverage: fc.record({
      kind: fc.constant("coverage"),
      elements: fc.array(fc.record({ weight, items: someItems() })),
    }),
  };
  const sumOf = (term) => fc.record({ kind: fc.constant("sum"), terms: fc.array(term, { maxLength: 3 }) });
  const anySimple = fc.oneof(...Object.values(simple));
  const bid = fc.record({ items: someItems({ minLength: 1, maxLength: 4 }), value: weight });
  const xor = fc.record({ kind: fc.constant("xor"), bids: fc.array(bid) });
  return {
    ...simple,
    sum: sumOf(fc.oneof(anySimple, anySimple, sumOf(anySimple))),
    xor: fc.oneof(xor, sumOf(fc.oneof(xor, anySimple))),
  };
}
