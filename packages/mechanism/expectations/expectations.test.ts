import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bundleAt } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { INDEPENDENT_LOTTERY as lottery } from "../midr/1-range/independent-lottery.js";
import { probabilityOf } from "../midr/1-range/range.js";
import { allBundles, itemsOf, valuationsOf } from "../testing/auctions.js";
import { askOn } from "../testing/exact.js";
import { expectUnbiased } from "../testing/unbiased.js";
import { BestKFormula } from "./formulas/best-k-formula.js";
import { guessInteractions } from "./formulas/guess-interactions.js";
import { TableFormula } from "./formulas/table-formula.js";
import { Curvature } from "./samples/curvature.js";
import { changeFrom, estimateFrom, tellingBundles } from "./samples/estimates.js";
import { askPanel } from "./samples/panel.js";

const SIZE = 7;
const ALL = indices(SIZE);
const BUNDLES = allBundles(SIZE);

const valuationOf = (kind, seed) =>
  valuationsOf(generateScenario({ bidders: 1, items: SIZE, kinds: [kind], seed: String(seed) }))[0];

/** E[v(S)] by its definition, with p in the order of the items. */
const lotteryValue = (valuation, p) =>
  sum(
    BUNDLES.map((bundle) =>
      ALL.reduce((term, j) => term * (bundle.includes(j) ? p[j] : 1 - p[j]), valuation.value(bundle)),
    ),
  );

/** Runs a task against one bidder. */
const asking = (valuation, work) =>
  askOn({ items: itemsOf(ALL.map(() => 1)), valuations: [valuation] }, (auction, [profile]) => work(auction, profile));

const intensities = fc.array(fc.oneof(fc.constant(0), fc.double({ min: 0.01, max: 3, noNaN: true })), {
  minLength: SIZE,
  maxLength: SIZE,
});

const FORMULAS = {
  table: [
    VALUATION_KINDS,
    (v) =>
      new TableFormula(
        ALL,
        Float64Array.from(BUNDLES, (bundle) => v.value(bundle)),
      ),
  ],
  "best-k": [
    ["additive", "unit-demand", "uniform"],
    (v) =>
      BestKFormula.fitting(
        ALL,
        Float64Array.from(ALL, (item) => v.value([item])),
        v.value(ALL),
        0,
      ),
  ],
  interactions: [["coverage", "unit-demand"], (v) => asking(v, (_, profile) => guessInteractions(profile, ALL, 0))],
};

describe.each(Object.entries(FORMULAS))("the %s formula", (_, [kinds, build]) => {
  test("gives every value, the expectation, and a gradient that equals finite differences", () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(...kinds), fc.nat(), intensities, async (kind, seed, x) => {
        const valuation = valuationOf(kind, seed);
        const formula = await build(valuation);
        for (const bundle of BUNDLES) {
          expect(formula.value(Uint8Array.from(ALL, (item) => bundle.includes(item)))).toBe(valuation.value(bundle));
        }

        const welfare = (point) => lotteryValue(valuation, point.map(probabilityOf));
        const p = Float64Array.of(0.5, ...formula.items.map((item) => probabilityOf(x[item])));
        const marginals = new Float64Array(p.length);
        expect(formula.expect(p, marginals, 1)).toBeCloseTo(welfare(x), 9);
        for (const [t, item] of formula.items.entries()) {
          const slope = (welfare(x.with(item, x[item] + 1e-5)) - welfare(x.with(item, x[item] - 1e-5))) / 2e-5;
          expect(Math.exp(-x[item]) * marginals[1 + t]).toBeCloseTo(slope, 5);
        }
      }),
      { numRuns: 30 },
    ));

  test("has clauses that give every value, up to the largest bundle", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...kinds),
        fc.nat(),
        fc.integer({ min: 1, max: SIZE }),
        async (kind, seed, largest) => {
          const valuation = valuationOf(kind, seed);
          const clauses = (await build(valuation)).clauses(largest);
          for (const bundle of BUNDLES.filter(({ length }) => length <= largest)) {
            const met = clauses.filter(({ items }) => items.some((item) => bundle.includes(item)));
            expect(sum(met.map(({ weight }) => weight))).toBeCloseTo(valuation.value(bundle), 9);
          }
        },
      ),
      { numRuns: 30 },
    ));
});

describe("samples", () => {
  const valuation = valuationOf("graphic", 1);
  const from = Float64Array.of(0.3, 0.9, 0, 0.013, 1, 0.5, 0.2);
  const to = Float64Array.of(0.6, 0.4, 0.35, 0, 1, 0.52, 0.2);
  const truthAt = (p) => [
    lotteryValue(valuation, p),
    ...ALL.map((item) => lotteryValue(valuation, p.with(item, 1)) - lotteryValue(valuation, p.with(item, 0))),
  ];

  test.each([0, 1])("of a panel are unbiased, even where p is finer than it (crowding %d)", (crowding) =>
    expectUnbiased(valuation, SIZE, truthAt(from), function* (profile, random) {
      const panel = yield* askPanel(profile, lottery.draw("gradient", ALL, from, 9, random), ALL);
      const { value, marginals } = estimateFrom([panel], { lottery, from, crowding });
      return [value, ...marginals];
    }),
  );

  test.each([0, 1])(
    "of moving draws give the value and the marginals after a move without bias (crowding %d)",
    (crowding) => {
      const [value, ...marginals] = truthAt(from);
      const straightOn = value + sum(ALL.map((item) => (to[item] - from[item]) * marginals[item]));
      return expectUnbiased(valuation, SIZE, truthAt(to), function* (profile, random) {
        const draws = lottery.movingDraws(ALL, from, 8, random);
        const changed = draws.move(to);
        const change = changeFrom(yield* askPanel(profile, draws.query, ALL), changed, {
          lottery,
          from,
          to,
          size: 8,
          crowding,
          marginals,
        });
        return [straightOn + change.bend, ...change.marginalsAfter(Float64Array.from(marginals))];
      });
    },
  );

  test("a panel holds each pair of items exactly as often as whole lines allow", () => {
    const draws = lottery.draw(
      "gradient",
      ALL,
      Float64Array.from(ALL, (item) => (1 + item) / 11),
      121,
      new Random("pairs"),
    );
    const bundles = indices(draws.count).map((index) => bundleAt(draws, index));
    for (const a of ALL) {
      for (const b of indices(a))
        expect(bundles.filter((bundle) => bundle.includes(a) && bundle.includes(b))).toHaveLength((1 + a) * (1 + b));
    }
  });

  test("a short move changes few of the moving draws", () => {
    const draws = lottery.movingDraws(ALL, from, 1000, new Random("short"));
    expect(draws.move(from.with(0, 0.31)).count).toBe(10);
  });

  test("curvature is 1 among perfect substitutes, and 0 between their groups", async () => {
    const groups = { value: (bundle) => 5 * bundle.some((item) => item < 3) + 2 * bundle.some((item) => item >= 3) };
    const { crowding } = await asking(groups, function* (_, profile) {
      const random = new Random("groups");
      const panel = yield* askPanel(
        profile,
        lottery.draw("gradient", ALL, new Float64Array(SIZE).fill(0.1), 49, random),
        ALL,
      );
      return yield* Curvature.UNKNOWN.extended(profile, ALL, ALL, tellingBundles(panel, 8, random));
    });
    expect([...crowding]).toEqual(ALL.flatMap((row) => ALL.map((column) => Number(row < 3 === column < 3))));
  });
});
