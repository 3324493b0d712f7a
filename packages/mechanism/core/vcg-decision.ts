import { sum } from "#support";
import { type Answer, ROUNDING } from "./evidence.js";
import type { Award, Decision } from "./mechanism.js";
import type { Basis } from "./result.js";

/** What is known of one bidder in a VCG auction. */
export interface VcgBidder extends Answer {
  /** What its presence costs the others. */
  readonly price: number;
  /** How far the best welfare with it, and that without it, may have been missed between them. */
  readonly error: number;
  /** Its largest value. */
  readonly scale: number;
}

/** Only rounding is forgiven. A cap at the reported value would let a winner answer 0 late and pay nothing. */
function withoutRounding(price: number, value: number): number {
  return price > value && price - value <= ROUNDING * price ? value : price;
}

/** What is rounding to a giant can be real money to a small bidder beside it, and is then part of its bound. */
function maxGainOf({ error, scale }: VcgBidder): number {
  return scale > 0 && error > ROUNDING * scale ? error : 0;
}

/** An allocation that is sold at its VCG prices, with no bound on gains from lying. */
export function unboundedVcgDecision(bidders: readonly Omit<VcgBidder, "error" | "scale">[]): Decision {
  const awards = bidders.map((bidder): Award => {
    const { bundle, value } = bidder;
    const price = withoutRounding(bidder.price, value);
    const others = sum(bidders.map((other) => (other === bidder ? 0 : other.value)));
    return { welfareWithout: others + price, price, bundle, value, payment: price, expectedPayment: price };
  });
  return { converged: true, expectedWelfare: sum(bidders.map(({ value }) => value)), awards };
}

/** The same with such a bound, which holds only where the allocation is the best. */
export function vcgDecision(bidders: readonly VcgBidder[], basis: Basis, isBest: boolean): Decision {
  const { expectedWelfare, awards } = unboundedVcgDecision(bidders);
  const bounded = awards.map((award, bidder) => ({ ...award, maxGain: maxGainOf(bidders[bidder]) }));
  return { basis, converged: isBest, expectedWelfare, awards: isBest ? bounded : awards };
}
