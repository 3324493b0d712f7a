import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { localOracle } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { askProfile } from "../core/profile.js";
import { probabilityOf } from "../midr/1-range/range.js";
import { runMechanism } from "../run-mechanism.js";
import { allBundles, itemsOf, valuationsOf } from "../testing/auctions.js";
import { BestKFormula } from "./formulas/best-k-formula.js";
import { guessInteractions } from "./formulas/guess-interactions.js";
import { TableFormula } from "./formulas/table-formula.js";
import { SampledBlock, withFetching } from "./samples/sampled-block.js";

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
async function asking(valuation, work, seed = "test") {
  let found = null;
  const mechanism = {
    *decide(auction) {
      found = yield* work(auction, yield* askProfile(auction, 0));
      return { converged: true, awards: [], expectedWelfare: 0 };
    },
  };
  await runMechanism({ items: itemsOf(ALL.map(() => 1)), oracles: [localOracle("b", valuation)], seed }, mechanism);
  return found;
}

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
});

describe("a panel", () => {
  const valuation = valuationOf("graphic", 1);
  const p = Float64Array.of(0.3, 0.9, 0, 0.013, 1, 0.5, 0.2);

  /** The value and the marginals at the last of `points`, reached by way of the others. */
  const estimate = (points, size, seed) =>
    asking(
      valuation,
      function* (auction, profile) {
        const block = new SampledBlock(auction, profile, ALL);
        function* walk() {
          const panel = block.panel({ purpose: "search", size });
          const sample = points.reduce((before, point) => panel.move(before, point, 0), undefined);
          yield;
          const marginals = new Float64Array(SIZE);
          sample.writeMarginals(marginals, 0);
          return [sample.value, ...marginals];
        }
        return yield* withFetching([block], walk());
      },
      seed,
    );

  test("is unbiased, even where p is finer than its strata", async () => {
    const marginal = (item) => lotteryValue(valuation, p.with(item, 1)) - lotteryValue(valuation, p.with(item, 0));
    const truth = [lotteryValue(valuation, p), ...ALL.map(marginal)];
    const estimates = await Promise.all(indices(1500).map((seed) => estimate([p], 8, String(seed))));
    for (const [at, expected] of truth.entries()) {
      const errors = estimates.map((row) => row[at] - expected);
      const standardError = Math.sqrt(sum(errors.map((error) => error ** 2))) / errors.length;
      expect(Math.abs(sum(errors) / errors.length)).toBeLessThanOrEqual(4 * standardError + 1e-9);
    }
  });

  test("gives the same at a point whichever way it got there", async () => {
    const random = new Random("detour");
    const detour = indices(5).map(() => p.map(() => random.uniform()));
    expect(await estimate([...detour, p], 64, "s")).toEqual(await estimate([p], 64, "s"));
  });
});
