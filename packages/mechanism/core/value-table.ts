import { type Bundle, maskBytes, type Query } from "#bundles";
import { nonConcavity } from "./concavity.js";
import { ROUNDING } from "./evidence.js";
import type { Auction } from "./mechanism.js";
import type { Profile } from "./profile.js";
import type { Task } from "./task.js";

/** Asks about every subset of `scope`. Answer s is the value of the items whose bits are set in s. */
export function tableQuery(scope: Bundle): Query {
  const count = 2 ** scope.length;
  const stride = maskBytes(scope);
  const masks = new Uint8Array(count * stride);
  for (let subset = 0; subset < count; subset++) {
    for (let byte = 0; byte < stride; byte++) masks[subset * stride + byte] = subset >> (8 * byte);
  }
  return { scope, count, masks, toggles: [] };
}

export function bundleOfSubset(scope: Bundle, subset: number): Bundle {
  return scope.filter((_, bit) => (subset >> bit) & 1);
}

/** A bidder's whole table over `scope`, with any sign that it is no sum of matroid ranks reported. */
export function askTable(auction: Auction, profile: Profile, scope: Bundle): Task<Float64Array> {
  return askSubmodularTable(auction, profile, scope, nonConcavity);
}

/** The same where only diminishing returns are assumed, and whatever `findBend` looks for. */
export function* askSubmodularTable(
  auction: Auction,
  profile: Profile,
  scope: Bundle,
  findBend?: typeof nonConcavity,
): Task<Float64Array> {
  const table = yield* profile.ask(tableQuery(scope));
  const answer = (subset: number) => ({ bundle: bundleOfSubset(scope, subset), value: table[subset] });
  for (const [bit, item] of scope.entries()) {
    const odd = oddMarginal(table, 1 << bit, profile.singletons[item], profile.slack);
    if (odd >= 0) profile.checkNested(answer(odd), answer(odd | (1 << bit)));
  }
  const slack = Math.max(profile.slack, ROUNDING * table[table.length - 1]);
  const rising = risingMarginal(table, slack);
  if (rising && !auction.evidence.has(profile.bidder, "marginal-above-singleton")) {
    auction.evidence.report(
      profile.bidder,
      "rising-marginal",
      "an item added more to a larger bundle",
      rising.map(answer),
    );
  }
  const bend = auction.evidence.isAgainst(profile.bidder) ? undefined : findBend?.(table, slack);
  if (bend) {
    const claim = "its items overlap as in no sum of matroid ranks, so expected welfare may not be concave";
    auction.evidence.report(profile.bidder, "not-concave", claim, bend.map(answer));
  }
  if (scope.length === profile.support.length) yield* profile.checkWorthless(table.length, answer);
  return table;
}

/** A subset to which the item adds less than nothing or more than its singleton value; −1 if there is none. */
function oddMarginal(table: Float64Array, item: number, singleton: number, slack: number): number {
  for (let subset = 0; subset < table.length; subset = ((subset | item) + 1) & ~item) {
    const marginal = table[subset | item] - table[subset];
    if (marginal < -slack || marginal > singleton + slack) return subset;
  }
  return -1;
}

/** S, S + a, S + b and S + a + b, where a adds more to S + b than to S. */
function risingMarginal(table: Float64Array, slack: number): number[] | undefined {
  for (let a = 1; a < table.length; a <<= 1) {
    for (let b = a << 1; b < table.length; b <<= 1) {
      const both = a | b;
      for (let s = 0; s < table.length; s = ((s | both) + 1) & ~both) {
        if (table[s | both] - table[s | b] > table[s | a] - table[s] + slack) return [s, s | a, s | b, s | both];
      }
    }
  }
  return undefined;
}
