import { expect, test } from "vitest";
import { localOracle } from "#bundles";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { utilityOf } from "../branch-and-price/market.js";
import { askProfile } from "../core/profile.js";
import { decideOutcome } from "../run-mechanism.js";
import { allBundles, itemsOf, valuationsOf } from "../testing/auctions.js";
import { AnswerBook, answering } from "./answer-book.js";
import { blocksOf } from "./blocks.js";
import { BundleIndex } from "./bundle-index.js";
import { buyerOf } from "./demand.js";

/** Runs a task on the book of one bidder, and returns its result and the values that were asked. */
async function onBook(valuation, itemCount, budget, work) {
  let outcome = null;
  function* decide(auction) {
    const book = new AnswerBook(auction, yield* askProfile(auction, 0), budget, 1e5);
    outcome = yield* answering([book], work(book));
    return { converged: true, expectedWelfare: 0, awards: [] };
  }
  const input = { items: itemsOf(indices(itemCount).map(() => 1)), oracles: [localOracle("b", valuation)], seed: "" };
  const { cost, violations } = await decideOutcome(input, { guarantee: "", decide });
  expect(violations).toEqual([]);
  return { outcome, queries: cost.queries };
}

const valuationOf = (kind, items, seed) =>
  valuationsOf(generateScenario({ bidders: 1, items, interest: items, kinds: [kind], seed: `${seed}` }))[0];

test.each(VALUATION_KINDS)("the bound on a %s demand is true in every round, and reached at the end", async (kind) => {
  for (const [seed, budget] of [1e5, 1e5, 40, 150].entries()) {
    const [valuation, random] = [valuationOf(kind, 12, seed), new Random(kind, seed)];
    const answers = allBundles(12).map((bundle) => ({ bundle, value: valuation.value(bundle) }));
    await onBook(valuation, 12, budget, function* (book) {
      const buyer = buyerOf(book, book.profile.support, []);
      for (const level of [60, 20, 8, 2]) {
        const prices = Float64Array.from(
          indices(12),
          () => [0, Infinity][random.below(12)] ?? level * random.uniform(),
        );
        const best = Math.max(...answers.map((answer) => utilityOf(answer, prices)));
        // Any bundle may be the start, even one that is worse than nothing.
        const demand = buyer.demand(prices, answers[random.below(answers.length)]);
        for (expect(demand.bound).toBeGreaterThan(best - 1e-9); !demand.isOver; yield) {
          demand.advance(Infinity);
          expect(demand.bound).toBeGreaterThan(best - 1e-9);
        }
        if (book.valuesLeft > 0) expect(demand.bound).toBeCloseTo(best, 9);
      }
    });
  }
});

test.each([
  ["additive", 40],
  ["partition", 8],
  ["graphic", 1],
])("a %s bidder's 40 items fall into %i blocks, from far fewer values than pairs", async (kind, count) => {
  const { outcome: blocks, queries } = await onBook(valuationOf(kind, 40, 0), 40, 1e5, blocksOf);
  expect(blocks).toHaveLength(count);
  expect(blocks.flat().sort((a, b) => a - b)).toEqual(indices(40));
  expect(queries).toBeLessThan(400);
});

test("a budget that is too small for the split leaves one block", async () => {
  expect((await onBook(valuationOf("partition", 40, 0), 40, 100, blocksOf)).outcome).toEqual([indices(40)]);
});

test.each([40, 64, 65, 300])("an index of %i items finds exactly the bundles that were added", (count) => {
  const items = indices(count).map((place) => 3 * place);
  const [index, random, added] = [new BundleIndex(items), new Random("index", count), new Map()];
  const draw = () =>
    random
      .shuffle([...items])
      .slice(0, random.below(4))
      .sort((a, b) => a - b);
  for (let turn = 0; turn < 2000; turn++) {
    const bundle = draw();
    expect(index.find(bundle)).toBe(added.get(`${bundle}`));
    if (bundle.length > 0) expect(index.beside(bundle[0])).toBe(added.get(`${bundle.slice(1)}`));
    if (!added.has(`${bundle}`)) added.set(`${bundle}`, index.add(bundle));
  }
});
