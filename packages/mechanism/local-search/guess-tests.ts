import type { Bundle, Query } from "#bundles";
import type { Random } from "#random";
import type { BidderModel } from "../expectations/bidder-model.js";
import { distinctBundles, restrictedTo } from "../expectations/samples/distinct-bundles.js";
import type { MovingDraws } from "../expectations/samples/moving-draws.js";
import type { Point } from "./point.js";

/** Bidders who get the same bundle: one in an auction, and all voters for public projects. */
export interface Audience {
  readonly bidders: readonly number[];
  readonly scope: Bundle;
  /** Where the items of the scope stand in x. */
  readonly coordinates: readonly number[];
}

interface Tested extends Audience {
  readonly draws: MovingDraws;
  /** Working space for a move. */
  readonly chances: Float64Array;
  /** Settled once the first of its bidders is asked. */
  tests?: Query;
}

/**
 * Collects the questions that hold guessed formulas, marginals included, against the answers at the solution of every
 * run. A run shares with the main run those of its draws that its move does not change.
 */
export class GuessTests {
  readonly #models: readonly BidderModel[];
  readonly #audiences: readonly Tested[];
  /** The entries whose marginals entered the gap of some run. */
  readonly #isInReach: Uint8Array<ArrayBuffer>;

  constructor(main: Point, audiences: readonly Audience[], epsilon: number, random: Random) {
    const { models, lottery, tuning } = main.layout;
    const { values, fewest } = tuning.learning.tests;
    this.#models = models;
    this.#isInReach = main.reach();
    this.#audiences = audiences
      .filter(({ bidders }) => bidders.some((bidder) => models[bidder].guesses.size > 0))
      .map((audience) => {
        const chances = Float64Array.from(audience.coordinates, (coordinate) => main.p[coordinate]);
        const affordable = values / (models.length * audience.scope.length);
        const count = Math.round(Math.min(tuning.sampling.mostDraws, Math.max(fewest, affordable, 1 / epsilon)));
        const draws = lottery.movingDraws(audience.scope, chances.slice(), count, random);
        return { ...audience, draws, chances };
      });
  }

  /** The fewest draws on which any guess is tested, where there is one. */
  get figures(): { guessDraws?: number } {
    const counts = this.#audiences.map(({ draws }) => draws.start.count);
    return counts.length > 0 ? { guessDraws: Math.min(...counts) } : {};
  }

  /** `witness` is where the run's certificate looked. It buys nothing that is out of the point's reach. */
  cover(point: Point, witness: Point): void {
    if (this.#audiences.length > 0) point.reach(this.#isInReach);
    for (const { bidders, coordinates, draws, chances } of this.#audiences) {
      if (bidders.length === 1 && bidders[0] === point.absent) continue;
      let isWitnessApart = false;
      for (let place = 0; place < chances.length; place++) {
        chances[place] = point.p[coordinates[place]];
        isWitnessApart ||= witness.p[coordinates[place]] !== chances[place];
      }
      draws.move(chances);
      if (!isWitnessApart) continue;
      for (let place = 0; place < chances.length; place++) chances[place] = witness.p[coordinates[place]];
      draws.move(chances);
    }
  }

  /** Once all runs are covered. Empty for a bidder without guesses. */
  queriesFor(bidder: number): Query[] {
    const { guesses, profile } = this.#models[bidder];
    const audience = this.#audiences.find(({ bidders }) => bidders.includes(bidder));
    if (!audience || guesses.size === 0) return [];
    const { scope, coordinates, draws } = audience;
    const toggles = scope.filter((_, place) => this.#isInReach[coordinates[place]]);
    audience.tests ??= distinctBundles({ ...draws.startAndEnds, toggles }).query;
    return [distinctBundles(restrictedTo(audience.tests, profile.support)).query];
  }
}
