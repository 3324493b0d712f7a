import type { Bundle } from "#bundles";
import { valueStepOf } from "../branch-and-price/market.js";
import type { Answer } from "../core/evidence.js";
import type { Auction } from "../core/mechanism.js";
import type { Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { BundleIndex, type Entry } from "./bundle-index.js";

/** The mean size of the bundles that a budget of values pays for. Larger ones would fill the memory. */
const ITEMS_PER_VALUE = 32;
const STEPS_PER_VALUE = 500;

export function isAnswered(entry?: Entry): entry is Entry {
  return entry !== undefined && !Number.isNaN(entry.value);
}

/** All that one bidder has said, and what is left of its budgets. Every run reads it, so nothing is asked twice. */
export class AnswerBook {
  readonly profile: Profile;
  readonly index: BundleIndex;
  /** A number of which all its answers are multiples, or 0. */
  valueStep: number;
  /** For the searches among its bundles. */
  stepsLeft: number;
  /** Values that may not be asked for now. */
  setAside = 0;
  readonly #auction: Auction;
  readonly #budget: number;
  #itemsLeft: number;
  #wanted: Entry[] = [];

  /** `budget` counts the values asked so far too. `size` is that, or the usual budget if larger. */
  constructor(auction: Auction, profile: Profile, budget: number, size: number) {
    this.profile = profile;
    this.index = new BundleIndex(profile.support);
    this.valueStep = valueStepOf(profile.grandValue);
    this.stepsLeft = STEPS_PER_VALUE * size;
    this.#auction = auction;
    this.#budget = budget;
    this.#itemsLeft = ITEMS_PER_VALUE * size;
    this.learn({ bundle: [], value: 0 });
    for (const item of profile.support) this.learn({ bundle: [item], value: profile.singletons[item] });
  }

  get valuesLeft(): number {
    if (this.#itemsLeft <= 0) return 0;
    return this.#budget - this.setAside - this.#auction.batcher.askedOf(this.profile.bidder) - this.#wanted.length;
  }

  /** Takes an answer to a query that was put elsewhere. */
  learn({ bundle, value }: Answer): void {
    if (!this.index.find(bundle)) this.#fill(this.index.add(bundle), value);
  }

  /** The bundle's entry, which is answered in the next round at the latest; undefined where the budget is used up. */
  want(bundle: Bundle): Entry | undefined {
    const known = this.index.find(bundle);
    if (known || this.valuesLeft <= 0) return known;
    const entry = this.index.add(bundle);
    this.#itemsLeft -= bundle.length;
    this.#wanted.push(entry);
    return entry;
  }

  *askWanted(): Task<void> {
    const wanted = this.#wanted;
    if (wanted.length === 0) return;
    this.#wanted = [];
    const values = yield* this.profile.askAbout(wanted.map(({ bundle }) => bundle));
    for (let at = 0; at < wanted.length; at++) this.#fill(wanted[at], values[at]);
  }

  /** Reports it if the same items add less than nothing to `large`, or more than they add to its part `small`. */
  checkDiminishing([small, smallPlus]: readonly Answer[], [large, largePlus]: readonly Answer[]): void {
    const { bidder, slack } = this.profile;
    this.profile.checkNested(large, largePlus);
    if (largePlus.value - large.value <= smallPlus.value - small.value + slack) return;
    const { evidence } = this.#auction;
    const answers = [small, smallPlus, large, largePlus];
    if (!evidence.has(bidder, "marginal-above-singleton")) {
      evidence.report(bidder, "rising-marginal", "an item added more to a larger bundle", answers);
    }
  }

  #fill(entry: Entry, value: number): void {
    entry.value = value;
    if (this.valueStep > 0) this.valueStep = valueStepOf(value, this.valueStep);
  }
}

function* nextRound(): Task<void> {
  yield;
}

/** Runs a task that `want`s values and yields, and puts all that it wants of a bidder in one query a round. */
export function* answering<Result>(books: readonly AnswerBook[], task: Task<Result>): Task<Result> {
  for (;;) {
    const step = task.next();
    yield* together([nextRound(), ...books.map((book) => book.askWanted())]);
    if (step.done) return step.value;
  }
}
