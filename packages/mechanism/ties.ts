// A mechanism that draws no lottery settles a tie by the order of its bidders, so that order is drawn from the seed.
import { bundleAt, type Item, type Oracle, type Query, rowLength } from "#bundles";
import { Random } from "#random";
import { indices, sum } from "#support";
import type { MechanismEvent } from "./core/events.js";
import type { BidderResult, MechanismResult } from "./core/result.js";

/** Values that differ by less than this share are equal but for rounding. */
const TIE = 2 ** -44;

/** What a bidder's first answers say of each item alone: toggles of the empty bundle, or rows 1, 2, 4, … of a table. */
function noteSingletons(query: Query, answers: Float64Array, singletons: Float64Array): void {
  if (query.count > 0 && bundleAt(query, 0).length === 0) {
    for (const [at, item] of query.toggles.entries()) singletons[item] = answers[1 + at];
  }
  for (let row = 1; row < query.count; row *= 2) {
    const bundle = bundleAt(query, row);
    if (bundle.length === 1) singletons[bundle[0]] = answers[row * rowLength(query)];
  }
}

/** The bidders in an order that depends on the seed and their number alone, and the way back to the given order. */
export class DrawnOrder {
  readonly oracles: readonly Oracle[];
  /** The given position of the bidder in each drawn place, and the drawn place of each given position. */
  readonly #given: readonly number[];
  readonly #drawn: readonly number[];
  /** By given position. NaN where the bidder did not say. */
  readonly #singletons: Float64Array[] = [];
  readonly #items: readonly Item[];

  constructor(oracles: readonly Oracle[], items: readonly Item[], seed: string) {
    const given = new Random(seed, "order").shuffle(indices(oracles.length));
    this.#given = given;
    this.#drawn = indices(given.length).sort((a, b) => given[a] - given[b]);
    this.#items = items;
    this.oracles = given.map((bidder) => ({
      name: oracles[bidder].name,
      ask: async (query) => {
        const answers = await oracles[bidder].ask(query);
        if (!this.#singletons[bidder]) {
          this.#singletons[bidder] = new Float64Array(items.length).fill(Number.NaN);
          noteSingletons(query, answers, this.#singletons[bidder]);
        }
        return answers;
      },
    }));
  }

  restoreEvent(event: MechanismEvent): MechanismEvent {
    if (event.type === "priced") return { ...event, bidder: this.#given[event.bidder] };
    return event.type === "step" ? { ...event, probabilities: () => this.#restore(event.probabilities()) } : event;
  }

  restoreResult(result: MechanismResult): MechanismResult {
    const bidders = this.#restore(result.bidders);
    const tied = this.#tiedAmong(bidders, result.certified);
    return {
      ...result,
      welfare: sum(bidders.map(({ value }) => value)),
      revenue: sum(bidders.map(({ payment }) => payment)),
      bidders,
      violations: bidders.flatMap(({ name }) => result.violations.filter(({ bidder }) => bidder === name)),
      ...(tied.length > 0 && { tied }),
    };
  }

  #restore<Entry>(entries: readonly Entry[]): Entry[] {
    return this.#drawn.map((place) => entries[place]);
  }

  /** Those who could have had another outcome at the same welfare. Each name is certain, but some may be missing. */
  #tiedAmong(bidders: readonly BidderResult[], arePricesExact: boolean): string[] {
    // A VCG price that is the whole value says that the others do as well without this winner.
    const isTied = bidders.map(
      ({ value, price = 0 }) => arePricesExact && value > 0 && Math.abs(value - price) <= TIE * value,
    );
    // Two who hold at most one item each, and say the same about both holdings, could swap.
    const positions = new Map(this.#items.map(({ name }, item) => [name, item]));
    const holders = bidders.flatMap(({ bundle }, bidder) =>
      bundle.length > 1 ? [] : { bidder, item: positions.get(bundle[0]) },
    );
    const valueTo = (bidder: number, item?: number) => (item === undefined ? 0 : this.#singletons[bidder]?.[item]);
    for (const one of holders) {
      for (const other of holders) {
        const [better, worse] = [valueTo(one.bidder, one.item), valueTo(one.bidder, other.item)];
        if (better > worse && valueTo(other.bidder, one.item) === better && valueTo(other.bidder, other.item) === worse)
          isTied[one.bidder] = isTied[other.bidder] = true;
      }
    }
    return bidders.filter((_, bidder) => isTied[bidder]).map(({ name }) => name);
  }
}
