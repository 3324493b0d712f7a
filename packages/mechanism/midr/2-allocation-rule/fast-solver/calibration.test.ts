import { test } from "vitest";
import { expectCalibrated, generated, IRREGULAR, nearTies, saturated } from "../../../testing/calibration.js";
import { askOn, exactModels, optimaFrom } from "../../../testing/exact.js";
import { AuctionLayout } from "./auction-layout.js";
import { AuctionPoint } from "./auction-point.js";

const FAMILIES = {
  "2 irregular bidders": generated(2, 14, IRREGULAR),
  "3 irregular bidders": generated(3, 14, IRREGULAR),
  "8 irregular bidders, with supplies": generated(8, 13, IRREGULAR, { supply: 2 }),
  "2 saturated bidders": saturated(2, 14),
  "3 saturated bidders": saturated(3, 14),
  "2 bidders near a tie": nearTies(2, 13, 0.05),
  "3 bidders near a tie": nearTies(3, 13, 0.01),
  "15 bidders near a tie": nearTies(15, 15, 0.1),
  "3 bidders on 40 items": generated(3, 40, ["coverage", "uniform"]),
  "20 bidders on 60 items": generated(20, 60, ["coverage", "uniform"]),
};

async function solvedExactly(market) {
  const layout = await askOn(market, function* (auction, profiles) {
    return new AuctionLayout(auction, yield* exactModels(auction, profiles, 14));
  });
  const pointOf = ({ bidders }) => {
    const point = AuctionPoint.start(layout);
    for (const [entry, item] of layout.itemOf.entries()) {
      const { probabilities } = bidders[layout.blocks[layout.blockOf[entry]].respondent.bidder];
      point.set(entry, -Math.log1p(-(probabilities[market.items[item].name] ?? 0)));
    }
    point.evaluate();
    return point;
  };
  return { ...optimaFrom(AuctionPoint.start(layout)), pointOf };
}

test("sampled gaps cover the true shortfall, and maxGain the error of a price too", () =>
  expectCalibrated(FAMILIES, solvedExactly));
