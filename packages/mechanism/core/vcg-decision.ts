import { sum } from "#support";
import { type Answer, ROUNDING } from "./evidence.js";
import type { Award, Decision } from "./mechanism.js";

/** Only rounding is forgiven. A cap at the reported value would let a winner answer 0 late and pay nothing. */
function withoutRounding(price: number, value: number): number {
  return price > value && price - value <= ROUNDING * price ? value : price;
}

/** An allocation that is sold at its VCG prices. Only where it is the best is there a bound on gains from lying. */
export function vcgDecision(holdings: readonly Answer[], prices: readonly number[], isBest: boolean): Decision {
  const awards = holdings.map(({ bundle, value }, bidder): Award => {
    const price = withoutRounding(prices[bidder], value);
    const others = sum(holdings.map((other, index) => (index === bidder ? 0 : other.value)));
    const figures = { welfareWithout: others + price, price, ...(isBest && { maxGain: 0 }) };
    return { ...figures, bundle, value, payment: price, expectedPayment: price };
  });
  return { converged: isBest, expectedWelfare: sum(holdings.map(({ value }) => value)), awards };
}
