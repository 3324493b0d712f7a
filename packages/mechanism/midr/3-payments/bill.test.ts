// The last step, from lottery to bill. `npm run test:promises` tries many more markets.
import { describe, expect, test } from "vitest";
import { Random } from "#random";
import { generateScenario } from "#scenarios";
import { indices, sum } from "#support";
import { arbitrary, bestFew, coverage, nearlyBestFew, nearlyCoverage } from "../../../studies/audit/random-reports.js";
import { together } from "../../core/task.js";
import { additive, itemsOf, MATROID_KINDS, runOn, valuationsOf } from "../../testing/auctions.js";
import { solveRange } from "../2-allocation-rule/solve-range.js";
import { drawLots } from "./draw.js";
import { tariffFor } from "./tariff.js";

const EFFORT = process.env.npm_lifecycle_event === "test:promises" ? 30 : 1;
const ITEMS = 14;
const units = (count) => itemsOf(indices(count).map(() => 1));
const pick = (choices, random) => choices[random.below(choices.length)];
const scaled = (valuation, factor) => ({ value: (bundle) => factor * valuation.value(bundle) });

/** Among n bidders, a rival that values an item at 1 leaves no chance of it to anybody below this. */
const edgeOf = (n) => (1 - 1 / n) ** n;

/** The first bidder is honest and in the class. In half of the markets it has only a sliver of a chance of each item. */
function marketOf(random) {
  const generated = () => {
    const shape = { bidders: 1, items: ITEMS, kinds: random.shuffle([...MATROID_KINDS]) };
    return scaled(valuationsOf(generateScenario({ ...shape, seed: String(random.uniform()) }))[0], 0.02);
  };
  const inClass = () => {
    const make = pick([bestFew, coverage, nearlyBestFew, nearlyCoverage, generated], random);
    const [first, second] = [make(ITEMS, 1, random), generated()];
    return random.below(2) === 0 ? first : { value: (bundle) => first.value(bundle) + second.value(bundle) };
  };
  const honest = inClass();
  const complements = { value: (bundle) => 0.1 * bundle.length ** 2 };
  const others = indices(1 + random.below(2)).map(() =>
    pick([inClass(), scaled(inClass(), 1e-6), arbitrary(ITEMS, 2, random), complements], random),
  );
  if (random.below(2) === 0) return [honest, ...others];
  const sliver = 1 + pick([1e-4, 1e-3, 1e-2, 0.1], random);
  const crowd = additive(...indices(ITEMS).map((item) => honest.value([item]) / (edgeOf(3) * sliver)));
  return [honest, crowd, scaled(others[0], 1e-3)];
}

/** Solves a market once, and draws its lottery many times with the first bidder's bill at `share` of the most it can be. */
async function drawsOf(valuations, count, share, options) {
  const found = { lots: [] };
  const mechanism = {
    *decide(auction) {
      const { bidders } = yield* solveRange(auction);
      const tariffs = yield* together(bidders.map((bidder) => tariffFor(auction, bidder, bidder.price)));
      const ticket = { bidder: bidders[0], tariff: tariffs[0], bill: share * tariffs[0].chargeable };
      Object.assign(found, ticket);
      for (const seed of indices(count))
        found.lots.push(...(yield* drawLots({ ...auction, seed: `${seed}` }, [ticket])));
      return { converged: true, awards: [], expectedWelfare: 0 };
    },
  };
  await runOn({}, units(ITEMS), valuations, { mechanism, ...options });
  return found;
}

describe.each(indices(EFFORT * 16))("on market %i, an honest bidder in the class", (market) => {
  const random = new Random("bills", market);
  const valuations = marketOf(random);

  test("pays no more than its bundle is worth", async () => {
    const settings = pick([{}, { wrapperScale: 1e6 }, { mechanism: "midr-vcg" }], random);
    const { bidders, violations } = await runOn(settings, units(ITEMS), valuations, { seed: `${market}` });
    const [{ bundle, payment, active = true, chargeShare }] = bidders;
    expect(violations.map(({ bidder }) => bidder)).not.toContain("b0");
    expect(payment).toBeLessThanOrEqual((1 + 1e-9) * valuations[0].value(bundle.map((name) => +name.slice(1))));
    if (active) expect(chargeShare).toBeLessThanOrEqual(1 + 1e-9);
  });

  test("would not do so in any draw, even at the largest bill that it can be given", async () => {
    for (const { chargeShare, payment, value } of (await drawsOf(valuations, 40, 1)).lots) {
      expect(chargeShare).toBeLessThanOrEqual(1 + 1e-9);
      expect(payment).toBeLessThanOrEqual((1 + 1e-9) * value);
    }
  });
});

describe("a bidder that adapts its answers to the draws", () => {
  const weights = indices(ITEMS).map((item) => 10 + item);
  const guessed = additive(...weights);
  const sampled = (bundle) =>
    guessed(bundle) + 9 * Math.min(3, bundle.length) + 7 * Math.min(2, bundle.filter((j) => j % 2).length);
  const rival = additive(...weights.map((weight) => 2.5 * weight));

  /** It is even told when the draw begins, which no real bidder is. */
  function adapting(truth, answer) {
    let isLate = false;
    const onEvent = ({ type, phase }) => {
      if (type === "phase") isLate = phase === "draw";
    };
    return { valuations: [(bundle) => (isLate ? answer(bundle, truth(bundle)) : truth(bundle)), rival], onEvent };
  }

  describe.each([
    ["guessed", guessed],
    ["sampled", sampled],
  ])("with %s values", (_, truth) => {
    const lies = [
      ["0 for all", () => 0],
      ["0 for large bundles", (bundle, value) => (bundle.length > 2 ? 0 : value)],
      ["1e24 for a rare bundle", (bundle, value) => (bundle.join() === "0" ? 1e24 : value)],
      ["a little less", (_, value) => 0.99 * value],
    ];

    test.each(lies)("pays its bill on average, if it answers %s", async (_, answer) => {
      const { valuations, onEvent } = adapting(truth, answer);
      const { lots, bill } = await drawsOf(valuations, 250, 0.8, { onEvent });
      const mean = sum(lots.map(({ payment }) => payment)) / lots.length;
      const error = Math.sqrt(sum(lots.map(({ payment }) => (payment - mean) ** 2))) / lots.length;
      expect(error).toBeLessThan(0.1 * bill);
      expect(Math.abs(mean - bill)).toBeLessThan(4 * error);
    });

    test.each(["wrapped-midr", "midr-vcg", "public-projects"])(
      "moves no chance, price or draw under %s",
      async (mechanism) => {
        const settings = mechanism === "public-projects" ? { mechanism, choose: 3 } : { mechanism, wrapperScale: 1000 };
        const final = async (answer) => {
          const { valuations, onEvent } = adapting(truth, answer);
          const { bidders, chosen, branch } = await runOn(settings, units(ITEMS), valuations, { onEvent });
          const [{ bundle, value, payment, chargeShare, queries, ...own }, other] = bidders;
          return { own, other, chosen, branch };
        };
        const honest = await final((_, value) => value);
        for (const [, answer] of lies) expect(await final(answer)).toEqual(honest);
      },
    );
  });
});

test("a chance too small for any draw still has its value and its price", async () => {
  const pads = (bundle) => 1e-6 * (Math.min(3, bundle.length) + Math.min(2, bundle.filter((item) => item % 2).length));
  const small = (bundle) => (bundle.includes(0) ? 1.0001 * edgeOf(2) : 0) + pads(bundle);
  for (const seed of ["a", "b", "c"]) {
    const result = await runOn({ mechanism: "midr-vcg" }, units(ITEMS), [small, unitsWorth(1, 1e-4)], { seed });
    const [{ probabilities, expectedValue, price, active = true }] = result.bidders;
    expect(result.basis).toBe("sampled");
    expect(probabilities.i0).toBeLessThan(1 / 4096);
    expect(expectedValue / (probabilities.i0 * small([0]))).toBeCloseTo(1, 2);
    expect(active).toBe(price <= expectedValue);
  }
});

function unitsWorth(first, rest) {
  return additive(first, ...indices(ITEMS - 1).map(() => rest));
}

test("keen rivals whose items nearly add up are not kept out by the margin", async () => {
  const random = new Random("keen");
  const valuations = indices(20).map(() => {
    const alone = additive(...indices(20).map(() => 1 + 0.05 * random.uniform()));
    return (bundle) =>
      alone(bundle) + 0.01 * Math.min(2, bundle.length) + 0.01 * Math.min(1, bundle.filter((item) => item % 2).length);
  });
  const { basis, expectedWelfare, rangeValue } = await runOn(
    { mechanism: "midr-vcg", solver: "sampled", epsilon: 0.003 },
    units(20),
    valuations,
  );
  expect(basis).toBe("sampled");
  expect(expectedWelfare).toBeGreaterThan(0.9 * rangeValue);
});

test("a bidder that talks its lottery down after the prices cannot leave its bill to a dear grand bundle", async () => {
  let isLate = false;
  const onEvent = ({ type }) => {
    isLate ||= type === "priced";
  };
  const worth = (bundle) => (isLate ? Math.min(1, bundle.length) : bundle.length + 0.001 * Math.min(3, bundle.length));
  const liar = (bundle) => worth(bundle.filter((item) => item > 0)) + (bundle.includes(0) ? 1e5 : 0);
  const rival = additive(1e6, ...indices(ITEMS - 1).map(() => 1));
  const settings = { wrapperScale: 100, solver: "sampled" };
  const [{ active, price }] = (await runOn(settings, units(ITEMS), [liar, rival], { onEvent })).bidders;
  expect([active, price > 2]).toEqual([false, true]);
});

test("a table is charged by its own values, however small some are beside the rest", async () => {
  const honest = (bundle) => (bundle.includes(0) ? 1e13 : 0) + Math.min(1, bundle.filter((item) => item > 0).length);
  const rival = additive(1e15, ...indices(7).map(() => 0.5));
  for (const seed of indices(10).map(String)) {
    const [{ value, payment }] = (await runOn("midr-vcg", units(8), [honest, rival], { seed })).bidders;
    expect(payment).toBeLessThanOrEqual(value);
    expect(value).toBeLessThanOrEqual(1);
  }
});

test("a rival's complements put nobody else on the flat charge", async () => {
  const valuations = [(bundle) => 10 * bundle.length, (bundle) => [0, 0.1, 30][bundle.length]];
  for (const seed of indices(40).map(String)) {
    const [{ payment, value, active, chargeShare }] = (await runOn({}, units(2), valuations, { seed })).bidders;
    expect([active, chargeShare <= 1, payment <= value]).toEqual([true, true, true]);
  }
});
