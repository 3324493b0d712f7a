import type { Bundle } from "#bundles";
import { Random } from "#random";
import { indices } from "#support";
import type { MockAuctioneer } from "../mock-auctioneer.js";

export const ascending = (items: readonly number[]): Bundle => items.toSorted((a, b) => a - b);

/** The same for every run, so that a fault that was found is found again. */
export const randomFor = (purpose: string): Random => new Random("check-bidder", purpose);

/** Up to `most` items, with those that the agent wants before the rest: a mistake about the rest would not show. */
export async function tellingItems(auctioneer: MockAuctioneer, most: number): Promise<Bundle> {
  const wanted: number[] = [];
  const others: number[] = [];
  for (const item of randomFor("items").shuffle(indices(auctioneer.items.length))) {
    if (wanted.length === most) break;
    ((await auctioneer.value([item])) > 0 ? wanted : others).push(item);
  }
  return ascending([...wanted, ...others].slice(0, most));
}

/** Small ones are the commonest, since large bundles are often all worth the same. */
export function someBundles(items: Bundle, count: number, random: Random): Bundle[] {
  return indices(count).map(() => {
    const size = 1 + Math.floor(items.length * random.uniform() ** 2);
    return ascending(random.shuffle([...items]).slice(0, size));
  });
}
