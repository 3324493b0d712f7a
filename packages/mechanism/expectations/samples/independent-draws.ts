import { type Bundle, maskBytes, type Query } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";

function emptyBundles(scope: Bundle, count: number): Query {
  return { scope, count, masks: new Uint8Array(count * maskBytes(scope)), toggles: [] };
}

function flip({ scope, masks }: Query, bundle: number, place: number): void {
  masks[bundle * maskBytes(scope) + (place >> 3)] ^= 1 << (place & 7);
}

/** The least prime whose square is at least `size`. */
function sideFor(size: number): number {
  const isPrime = (side: number) => indices(side).every((factor) => factor < 2 || side % factor !== 0);
  let side = Math.max(2, Math.ceil(Math.sqrt(size)));
  while (!isPrime(side)) side++;
  return side;
}

/**
 * At least `size` bundles, each of which holds item t with chance `p[t]`, independently. The bundles form a square of
 * prime side, and each item fills lines of a slope of its own. Two such lines cross once, so every item and every pair
 * of items turns up almost exactly as often as it should, which leaves only the noise of larger groups.
 */
export function drawBundles(scope: Bundle, p: Float64Array, size: number, random: Random): Query {
  const side = sideFor(size);
  const draws = emptyBundles(scope, side * side);
  const [lines, points] = [indices(side), indices(side)];
  const scattered = indices(draws.count);
  const leastCertainFirst = indices(p.length)
    .filter((place) => p[place] > 0)
    .sort((a, b) => Math.abs(p[a] - 0.5) - Math.abs(p[b] - 0.5));
  for (const [slope, place] of leastCertainFirst.entries()) {
    const holders = Math.floor(p[place] * draws.count + random.uniform());
    if (slope < side) {
      random.shuffle(lines);
      random.shuffle(points);
      for (let k = 0; k < holders; k++) {
        const across = points[k % side];
        flip(draws, across * side + ((lines[Math.floor(k / side)] + slope * across) % side), place);
      }
    } else {
      // No slope is left for it.
      random.shuffle(scattered, holders);
      for (let k = 0; k < holders; k++) flip(draws, scattered[draws.count - 1 - k], place);
    }
  }
  return draws;
}
