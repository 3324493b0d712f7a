import type { Query } from "#bundles";
import type { Random } from "#random";
import { distinctBundles } from "../../../expectations/samples/distinct-bundles.js";
import { MovingDraws } from "../../../expectations/samples/moving-draws.js";
import type { Point } from "./point.js";
import { reachAt } from "./sampling.js";

/** Bundles of each bidder with a guess that are tested at each run's solution. A finer gap needs rarer bundles seen. */
function testsFor(epsilon: number): number {
  return Math.round(Math.max(128, Math.min(4096, 1 / epsilon)));
}

/**
 * Collects the questions that hold guessed formulas, marginals included, against the answers at the solution of every
 * run. A run shares with the main run those of its draws that its move does not change.
 */
export class GuessTests {
  /** By bidder: its entries in the order of their items, and its draws. */
  readonly #guessed = new Map<number, { readonly entries: readonly number[]; readonly draws: MovingDraws }>();
  /** The entries whose marginals entered the gap of some run. */
  readonly #isInReach: Uint8Array<ArrayBuffer>;

  constructor(main: Point, epsilon: number, random: Random) {
    const { models, firstEntry, itemOf } = main.layout;
    this.#isInReach = reachAt(main);
    for (const [bidder, { guesses, profile }] of models.entries()) {
      if (guesses.size === 0) continue;
      const entries = profile.support
        .map((_, place) => firstEntry[bidder] + place)
        .sort((a, b) => itemOf[a] - itemOf[b]);
      this.#guessed.set(bidder, {
        entries,
        draws: new MovingDraws(profile.support, chancesOf(main, entries), testsFor(epsilon), random),
      });
    }
  }

  cover(point: Point): void {
    if (this.#guessed.size > 0) reachAt(point, this.#isInReach);
    for (const [bidder, { entries, draws }] of this.#guessed)
      if (bidder !== point.absent) draws.move(chancesOf(point, entries));
  }

  /** Empty for a bidder without guesses. */
  queriesFor(bidder: number): Query[] {
    const guessed = this.#guessed.get(bidder);
    if (!guessed) return [];
    const { start, startAndEnds } = guessed.draws;
    const toggles = start.scope.filter((_, place) => this.#isInReach[guessed.entries[place]]);
    return [distinctBundles({ ...startAndEnds, toggles }).query];
  }
}

function chancesOf({ p }: Point, entries: readonly number[]): Float64Array {
  const chances = new Float64Array(entries.length);
  for (let place = 0; place < entries.length; place++) chances[place] = p[entries[place]];
  return chances;
}
