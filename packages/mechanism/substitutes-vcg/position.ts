import { type Bundle, toggled } from "#bundles";
import type { Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";

/** Up to this many swaps, asking about all of them at once is cheaper than a second round to ask about fewer. */
const SWAPS_IN_ONE_ROUND = 2048;
/** Gains that differ by less than this share of the values behind them are tied. */
const TIE = 2 ** -48;

/** Items that a bidder could take, and what each would add to its value. */
export interface Offers {
  readonly items: readonly number[];
  readonly gains: readonly number[];
}

/** A bidder's bundle and every single trade from it: its arcs in the exchange graph. */
export interface Position {
  readonly bundle: Bundle;
  readonly value: number;
  readonly additions: Offers;
  /** For each item held, what giving it up would cost. */
  readonly losses: readonly number[];
  /** For each item held, what to take in its place. A swap that is just a drop and an addition is left out. */
  readonly swaps: readonly Offers[];
}

export function tieWidth(value: number): number {
  return TIE * value;
}

export function emptyPosition({ support, singletons }: Profile): Position {
  const additions = { items: support, gains: support.map((item) => singletons[item]) };
  return { bundle: [], value: 0, additions, losses: [], swaps: [] };
}

/** A row for each item held: the value without it, then with each of `others` in its place. */
function* askSwapped(profile: Profile, bundle: Bundle, others: Bundle): Task<ArrayLike<number>> {
  if (bundle.length === 1) return [0, ...others.map((item) => profile.singletons[item])];
  if (others.length === 0) return [];
  const remainders = bundle.map((item) => toggled(bundle, item));
  return yield* profile.askAbout(remainders, others);
}

export function* askPosition(profile: Profile, bundle: Bundle): Task<Position> {
  const { support, singletons } = profile;
  const held = new Set(bundle);
  const outside = support.filter((item) => !held.has(item));
  const isSmall = bundle.length * outside.length <= SWAPS_IN_ONE_ROUND;
  const asking = [profile.askAbout([bundle], support), askSwapped(profile, bundle, isSmall ? outside : [])];
  const [row, early] = yield* together<ArrayLike<number>>(asking);

  const value = row[0];
  const changes = new Map(support.map((item, place) => [item, row[1 + place] - value]));
  const change = (item: number) => changes.get(item) ?? 0;
  // An item that still adds all that it is worth alone can add no more after a drop.
  const crowded = isSmall ? outside : outside.filter((item) => change(item) < singletons[item] - tieWidth(value));
  const swapped = isSmall ? early : yield* askSwapped(profile, bundle, crowded);

  const crowdedChanges = crowded.map(change);
  const swaps = bundle.map((given, place): Offers => {
    const start = place * (1 + crowded.length) + 1;
    const least = change(given) + tieWidth(value);
    const offers = { items: [] as number[], gains: [] as number[] };
    for (let other = 0; other < crowded.length; other++) {
      const gain = swapped[start + other] - value;
      if (gain <= least + crowdedChanges[other]) continue;
      offers.items.push(crowded[other]);
      offers.gains.push(gain);
    }
    return offers;
  });
  const useful = outside.filter((item) => change(item) > 0);
  const additions = { items: useful, gains: useful.map(change) };
  return { bundle, value, additions, losses: bundle.map((item) => -change(item)), swaps };
}
