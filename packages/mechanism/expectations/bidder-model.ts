import { type Bundle, queryOf } from "#bundles";
import { Random } from "#random";
import { ROUNDING } from "../core/evidence.js";
import type { Auction } from "../core/mechanism.js";
import type { Profile } from "../core/profile.js";
import type { Basis } from "../core/result.js";
import { both, type Task, together } from "../core/task.js";
import { askTable, tableQuery } from "../core/value-table.js";
import { BestKFormula } from "./formulas/best-k-formula.js";
import type { Formula } from "./formulas/formula.js";
import { guessInteractions } from "./formulas/guess-interactions.js";
import { Prediction, probeBundles } from "./formulas/prediction.js";
import { TableFormula } from "./formulas/table-formula.js";
import { type Part, splitIntoParts } from "./split.js";

/** Structure must hold to this share of the bidder's grand value, so that it hides no item of any consequence. */
const STRUCTURE_ROUNDING = 1e-13;

/** Items of one bidder, ascending, whose expectations have to be sampled. */
export interface SampledBlock {
  readonly kind: "sampled";
  readonly items: Bundle;
}

export type Block = Formula | SampledBlock;

/** How the auctioneer computes one bidder's expectations. Its value is the sum over the blocks. */
export interface BidderModel {
  readonly profile: Profile;
  readonly blocks: readonly Block[];
  /** The blocks that fit the answers so far but have not been asked about in full. Empty if any block is sampled. */
  readonly guesses: ReadonlySet<Block>;
  /** Bundles asked about at the start, to be asked about again at the end. Absent where one table holds all. */
  readonly witnesses?: { readonly bundles: readonly Bundle[]; readonly values: Float64Array };
}

function slackOf(profile: Profile): number {
  return STRUCTURE_ROUNDING * profile.grandValue;
}

/** A table, or the much quicker best-k formula where that gives every entry. */
function* tabulate(auction: Auction, profile: Profile, items: Bundle): Task<Formula> {
  const table = yield* askTable(auction, profile, items);
  // A bidder is charged by this formula, so it must hold for the least item too.
  const slack = Math.min(slackOf(profile), ...items.map((item) => ROUNDING * profile.singletons[item]));
  const bestK = BestKFormula.fitting(items, profile.singletons, table[table.length - 1], slack);
  const prediction = bestK && new Prediction([bestK], auction.items.length);
  const fits = prediction?.firstSurprise(tableQuery(items), table, slack) === -1;
  return bestK && fits ? bestK : new TableFormula(items, table);
}

function* passesProbes(auction: Auction, profile: Profile, items: Bundle, guess?: Formula): Task<boolean> {
  if (!guess) return false;
  const random = new Random(auction.seed, "probes", auction.bidders[profile.bidder], items[0]);
  const probes = queryOf(probeBundles(items, auction.tuning.learning.probes, random), items);
  const rows = yield* profile.ask(probes);
  return new Prediction([guess], auction.items.length).firstSurprise(probes, rows, 10 * slackOf(profile)) < 0;
}

/** Random bundles mostly hold a good item, which hides how the poor ones combine. For unit demand this is a proof. */
function* fitsWorstItems(auction: Auction, profile: Profile, guess?: BestKFormula): Task<boolean> {
  if (!guess) return false;
  const worst = queryOf(guess.items.map((_, best) => guess.items.slice(best).sort((a, b) => a - b)));
  const values = yield* profile.ask(worst);
  return new Prediction([guess], auction.items.length).firstSurprise(worst, values, 10 * slackOf(profile)) < 0;
}

function* guessBestK(auction: Auction, profile: Profile, { items, total }: Part): Task<Formula | undefined> {
  const guess = BestKFormula.fitting(items, profile.singletons, total, slackOf(profile));
  const passes = yield* together([
    passesProbes(auction, profile, items, guess),
    fitsWorstItems(auction, profile, guess),
  ]);
  return passes.every(Boolean) ? guess : undefined;
}

function* learnPart(auction: Auction, profile: Profile, part: Part): Task<Block> {
  const { items } = part;
  if (items.length <= auction.tuning.learning.tableItems) return yield* tabulate(auction, profile, items);
  if (auction.settings.solver !== "sampled") {
    const bestK = items.length < profile.support.length && (yield* guessBestK(auction, profile, part));
    if (bestK) return bestK;
    const guess =
      items.length > auction.tuning.learning.structureItems
        ? undefined
        : yield* guessInteractions(profile, items, slackOf(profile), auction.tuning.learning.setsPerItem);
    if (guess && (yield* passesProbes(auction, profile, items, guess))) return guess;
  }
  return { kind: "sampled", items };
}

function* learnBlocks(auction: Auction, profile: Profile, whole: Part): Task<Block[]> {
  const bestK = auction.settings.solver !== "sampled" && (yield* guessBestK(auction, profile, whole));
  if (bestK) return [bestK];
  const parts =
    whole.items.length > auction.tuning.learning.structureItems
      ? [whole]
      : yield* splitIntoParts(profile, whole, slackOf(profile));
  return yield* together(parts.map((part) => learnPart(auction, profile, part)));
}

/** Finds the cheapest way to a bidder's expectations. It depends on that bidder's answers alone. */
function* learnBidder(auction: Auction, profile: Profile): Task<BidderModel> {
  const { support, grandValue } = profile;
  const grand = { bundle: auction.items.map((_, item) => item), value: grandValue };
  if (support.length <= auction.tuning.learning.tableItems) {
    const table = yield* tabulate(auction, profile, support);
    profile.checkNested({ bundle: support, value: new Prediction([table], grand.bundle.length).value(support) }, grand);
    return { profile, blocks: [table], guesses: new Set() };
  }

  const random = new Random(auction.seed, "witnesses", auction.bidders[profile.bidder]);
  const bundles = [support, ...probeBundles(support, auction.tuning.learning.probes, random)];
  const whole = { items: support, total: grandValue };
  const [values, blocks] = yield* both(profile.askAbout(bundles), learnBlocks(auction, profile, whole));
  profile.checkNested({ bundle: support, value: values[0] }, grand);
  const guesses = new Set(
    blocks.filter((block) => block.kind === "formula" && block.items.length > auction.tuning.learning.tableItems),
  );
  const model = { profile, blocks, guesses, witnesses: { bundles, values } };
  return blocks.some(({ kind }) => kind === "sampled") ? withoutGuesses(model) : model;
}

/** `tableItems` can only raise the usual limit. */
export function learnBidders(auction: Auction, profiles: readonly Profile[], tableItems = 0): Task<BidderModel[]> {
  const { learning, entriesAtOnce } = auction.tuning;
  const tuning = {
    ...auction.tuning,
    learning: { ...learning, tableItems: Math.max(learning.tableItems, tableItems) },
  };
  const widest = Math.max(1, ...profiles.map(({ support }) => Math.min(support.length, learning.structureItems)));
  const tasks = profiles.map((profile) => learnBidder({ ...auction, tuning }, profile));
  return together(tasks, Math.ceil(entriesAtOnce / widest ** 2));
}

/**
 * The same bidder, sampled where it was guessed and on any `others` of its formulas. No guess stays beside a sampled block,
 * since guesses are confirmed on whole bundles, which that block makes unpredictable.
 */
export function withoutGuesses(model: BidderModel, others: readonly Block[] = []): BidderModel {
  const sampled = ({ items }: Block): Block => ({ kind: "sampled", items: items.toSorted((a, b) => a - b) });
  const blocks = model.blocks.map((block) =>
    model.guesses.has(block) || others.includes(block) ? sampled(block) : block,
  );
  const { witnesses = { bundles: [], values: new Float64Array(0) } } = model;
  return { ...model, blocks, guesses: new Set(), witnesses };
}

export function formulasOf({ blocks }: BidderModel): Formula[] {
  return blocks.filter((block) => block.kind === "formula");
}

export function basisOf(models: readonly BidderModel[]): Basis {
  if (models.some(({ blocks }) => blocks.some(({ kind }) => kind === "sampled"))) return "sampled";
  return models.some(({ guesses }) => guesses.size > 0) ? "guessed" : "exact";
}
