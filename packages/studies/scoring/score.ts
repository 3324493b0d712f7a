import type { Outcome } from "#bidder/strategies";
import type { Bundle, Item, SetFunction } from "#bundles";
import type { MechanismResult } from "#mechanism";
import { Random } from "#random";
import type { StudyScenario } from "#scenarios";
import { indices } from "#support";
import { supportOf } from "#valuations";
import { type Expectation, independentLottery, repeatedDraws, type Ticket } from "./lottery.js";

/** Differences below this share of the welfare at stake are rounding. */
const ROUNDING = 1e-12;

export interface Score extends Outcome {
  /** No sampling went into `value`. */
  readonly exact: boolean;
}

/** Scores one seat by its true valuation, whatever it answered. */
export class Scorer {
  readonly #valuation: SetFunction;
  readonly #items: readonly Item[];
  readonly #seat: number;
  readonly #support: readonly number[];
  readonly #grandValue: number;

  /** `support` holds the items of a lottery that matter: all by default. With fewer, more sums are exact. */
  constructor(valuation: SetFunction, items: readonly Item[], seat: number, support: Bundle = indices(items.length)) {
    this.#valuation = valuation;
    this.#items = items;
    this.#seat = seat;
    this.#support = support;
    this.#grandValue = valuation.value(indices(items.length));
  }

  /** Averages over the final draw. Results scored with one `seed` share their samples, if they need any. */
  score(result: MechanismResult, seed: string): Score {
    const { active = true, expectedPayment: payment } = result.bidders[this.#seat];
    const lottery = this.#lotteryValue(result, () => new Random(seed, "scoring", this.#seat));
    const value = this.#afterWrapper(result, active, lottery.value);
    return { value, payment, utility: value - payment, exact: lottery.exact && !result.oneDraw };
  }

  #afterWrapper({ settings, bidders, branch }: MechanismResult, active: boolean, lotteryValue: number): number {
    // Without a wrapper there is no branch, and no offer of the grand bundle.
    const offerChance = branch ? 1 / (settings.wrapperScale ?? bidders.length) ** 2 : 0;
    if (!active) return (offerChance * this.#grandValue) / 2;
    return (1 - bidders.length * offerChance) * lotteryValue + offerChance * this.#grandValue;
  }

  #lotteryValue({ bidders, projectWeights, settings }: MechanismResult, random: () => Random): Expectation {
    if (projectWeights) {
      const draws = settings.choose ?? 1;
      return repeatedDraws(this.#valuation, this.#tickets(projectWeights, 1 / draws), draws, random);
    }
    const { bundle, probabilities = Object.fromEntries(bundle.map((name) => [name, 1])) } = bidders[this.#seat];
    return independentLottery(this.#valuation, this.#tickets(probabilities, 1), random);
  }

  #tickets(weights: Readonly<Record<string, number>>, scale: number): Ticket[] {
    const byName = new Map(Object.entries(weights));
    return this.#support.map((item) => ({ item, chance: scale * (byName.get(this.#items[item].name) ?? 0) }));
  }
}

/** One for each seat. `valuations` are the scenario's. */
export function scorersOf({ items, bidders }: StudyScenario, valuations: readonly SetFunction[]): Scorer[] {
  const names = items.map(({ name }) => name);
  return bidders.map(
    ({ valuation }, seat) => new Scorer(valuations[seat], items, seat, valuation && supportOf(valuation, names)),
  );
}

/** The gain in utility from `before` to `after`, or 0 where it is only rounding beside `welfare`. */
export function gainOf(before: number, after: number, welfare: number): number {
  return Math.abs(after - before) <= ROUNDING * welfare ? 0 : after - before;
}

/**
 * The smallest gain over a truthful result that means anything for a seat. The solver stops within a tolerance, which
 * costs the seat at most `maxGain`; a lie that recovers some of that has found the tolerance, not a strategy.
 */
export function resolutionOf(truthful: MechanismResult, seat: number): number {
  return (truthful.bidders[seat].maxGain ?? 0) + ROUNDING * truthful.expectedWelfare;
}
