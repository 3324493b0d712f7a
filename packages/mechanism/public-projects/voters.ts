import { sum } from "#support";
import type { Auction } from "../core/mechanism.js";
import type { Profile } from "../core/profile.js";
import type { Task } from "../core/task.js";
import { type BidderModel, learnBidders, withoutGuesses } from "../expectations/bidder-model.js";
import { BestKFormula } from "../expectations/formulas/best-k-formula.js";
import type { Clause } from "../expectations/formulas/clauses.js";
import type { Formula } from "../expectations/formulas/formula.js";

/** The clauses that one step of each of the n + 1 runs may visit in all. */
const CLAUSE_BUDGET = 1e8;
/** Tables go up to 16 projects, while all voters' together have no more than 2^20 values. */
const [MOST_TABLE_ITEMS, TABLE_BITS] = [16, 20];

/** Learns the voters, and keeps their formulas as clauses, whose expectation under k draws has a closed form. */
export class Voters {
  readonly #auction: Auction;
  readonly #choose: number;
  readonly #clauses = new Map<Formula, readonly Clause[]>();

  constructor(auction: Auction, choose: number) {
    this.#auction = auction;
    this.#choose = choose;
  }

  /** As bidders are learned, but a formula is only of use as a short list of clauses. */
  *learn(profiles: readonly Profile[]): Task<BidderModel[]> {
    const tableItems = Math.min(MOST_TABLE_ITEMS, Math.floor(TABLE_BITS - Math.log2(profiles.length)));
    const models =
      this.#choose === 1 ? profiles.map(aloneOnly) : yield* learnBidders(this.#auction, profiles, tableItems);
    return models.map((model) => this.#withClauses(model));
  }

  clausesOf({ blocks }: BidderModel): Clause[] {
    return blocks.flatMap((block) => (block.kind === "formula" && this.#clauses.get(block)) || []);
  }

  #withClauses(model: BidderModel): BidderModel {
    const { bidders, items } = this.#auction;
    for (const block of model.blocks) {
      const clauses = block.kind === "formula" && block.clauses(this.#choose);
      if (clauses) this.#clauses.set(block, clauses);
    }
    // However many voters there are, the clauses of single projects merge into one for each.
    const intricate = this.clausesOf(model).filter((clause) => clause.items.length > 1);
    const bookSize = Math.min(2 ** items.length, bidders.length * intricate.length);
    const isAffordable = bidders.length * bookSize <= CLAUSE_BUDGET;
    const unfit = model.blocks.filter(
      (block) => block.kind === "formula" && !(isAffordable && this.#clauses.has(block)),
    );
    return unfit.length > 0 ? withoutGuesses(model, unfit) : model;
  }
}

/** One draw never yields two projects, so what each is worth alone is all that matters. */
function aloneOnly(profile: Profile): BidderModel {
  const { support, singletons } = profile;
  const additive = BestKFormula.fitting(support, singletons, sum(singletons), Number.MAX_VALUE);
  return { profile, blocks: additive ? [additive] : [], guesses: new Set() };
}
