import { expect, test } from "vitest";
import { Random } from "#random";
import { indices } from "#support";
import { climb } from "../../../local-search/climb.js";
import { finish, itemsOf, runOn } from "../../../testing/auctions.js";
import { generated, IRREGULAR, nearTies, saturated } from "../../../testing/calibration.js";
import { askOn, exactModels, summit } from "../../../testing/exact.js";
import { AuctionLayout } from "./auction-layout.js";
import { AuctionPoint } from "./auction-point.js";

const REGULAR = ["coverage", "partition", "uniform"];

const startOf = (market) =>
  askOn(market, function* (auction, profiles) {
    return AuctionPoint.start(new AuctionLayout(auction, yield* exactModels(auction, profiles, 8)));
  });

test.each([
  ["irregular bidders", generated(6, 7, IRREGULAR)],
  ["a crowd with supplies", generated(30, 5, REGULAR, { supply: 4 })],
  ["uncontested items", (random) => ({ ...generated(4, 6, REGULAR)(random), items: itemsOf([9, 1, 1, 2, 9, 3]) })],
  ["a sparse market", generated(20, 80, REGULAR, { interest: 10 })],
  ["near ties", nearTies(5, 6, 0.01)],
  ["two saturated bidders", saturated(2, 6)],
])("with %s, it is never below the true shortfall, however rough the run or its start", async (name, make) => {
  let compared = 0;
  for (const steps of [2, 8, 200]) {
    const main = await startOf(make(new Random(name, steps)));
    finish(climb(main, { aim: 1e-9, mostSteps: steps }));
    for (const bidder of main.layout.models.keys()) {
      const optimum = summit(main.without(bidder)).welfare;
      for (const [limit, ripple] of [0, 1, 3, 10].flatMap((limit) => [0, 0.03].map((ripple) => [limit, ripple]))) {
        const point = main.without(bidder);
        finish(climb(point, { aim: 0, ripple, mostSteps: limit }));
        for (const enough of [10, 0.1, 1e-3].map((share) => share * optimum)) {
          const bound = point.sharperGap(enough)?.gap ?? Number.POSITIVE_INFINITY;
          expect(bound).toBeGreaterThanOrEqual(optimum - point.welfare - 1e-12 * optimum);
          if (bound < enough) compared++;
        }
      }
    }
  }
  expect(compared).toBeGreaterThan(50);
});

test("the median run without a bidder moves no more of a market that is four times as large", async () => {
  const movedIn = async (bidders) => {
    const main = summit(await startOf(generated(bidders, 4 * bidders, REGULAR, { interest: 24 })(new Random("local"))));
    const share = 1 / bidders;
    const moved = indices(20).map((bidder) => {
      const point = main.without(bidder);
      finish(climb(point, { aim: 0.005 * share, ripple: 2e-3, mostSteps: 1000 }));
      return point.x.filter((intensity, entry) => intensity !== main.x[entry]).length;
    });
    return moved.sort((a, b) => a - b)[moved.length >> 1];
  };
  expect(await movedIn(800)).toBeLessThan(1.5 * (await movedIn(200)));
});

test("among many bidders, each price is within its run's tolerance of the exact one", async () => {
  const market = generated(400, 600, REGULAR, { interest: 14 })(new Random("many"));
  const { bidders, certified } = await runOn("midr-vcg", market.items, market.valuations);
  const main = summit(await startOf(market));
  expect(certified).toBe(true);
  for (const bidder of indices(10)) {
    const price = summit(main.without(bidder)).welfare - main.without(bidder).welfare;
    expect(Math.abs(bidders[bidder].price - price)).toBeLessThan(bidders[bidder].maxGain / 2);
  }
});
