import { type Item, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";

/** How many draws of its lottery a bidder is usually asked about at a time. */
export const DRAWS = 1024;

/** `count` uniform numbers, one from each of `count` equal strata, in random order. */
function stratifiedUniforms(count: number, random: Random): Float64Array {
  const offset = random.uniform();
  const uniforms = new Float64Array(count);
  for (let stratum = 0; stratum < count; stratum++) uniforms[stratum] = (stratum + offset) / count;
  return random.shuffle(uniforms);
}

/** Gives the item to each draw whose next point lies before `end`, and moves that draw on to its next point. */
function claimPoints(draws: Query, bit: number, points: Float64Array, end: number): void {
  const stride = maskBytes(draws.scope);
  for (let draw = 0; draw < points.length; draw++) {
    if (points[draw] >= end) continue;
    draws.masks[draw * stride + (bit >> 3)] |= 1 << (bit & 7);
    points[draw]++;
  }
}

/**
 * Draws `count` allocations, and returns each bidder's bundles as a query. An item's probabilities are laid end to
 * end, and the owners of the points u, u + 1, … get a unit. Within one draw, items are independent.
 */
export function drawAllocations(
  probabilities: readonly Float64Array[],
  items: readonly Item[],
  count: number,
  random: Random,
): Query[] {
  const all = indices(items.length);
  const draws = probabilities.map((row): Query => {
    const scope = all.filter((item) => row[item] > 0);
    return { scope, count, masks: new Uint8Array(count * maskBytes(scope)), toggles: [] };
  });
  const nextBit = probabilities.map(() => 0);
  for (const item of all) {
    const points = stratifiedUniforms(count, random);
    for (let bidder = 0, end = 0; bidder < draws.length; bidder++) {
      if (probabilities[bidder][item] === 0) continue;
      end = Math.min(items[item].supply, end + probabilities[bidder][item]);
      claimPoints(draws[bidder], nextBit[bidder]++, points, end);
    }
  }
  return draws;
}
