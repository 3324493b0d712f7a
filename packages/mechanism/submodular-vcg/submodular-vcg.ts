import { loadHighs } from "#linear-programs";
import { indices, sum } from "#support";
import { ROUND_OFF } from "../branch-and-price/market.js";
import { type Sale, VcgRuns } from "../branch-and-price/vcg-runs.js";
import { leftOver } from "../core/assemble.js";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import { askProfiles, type Profile } from "../core/profile.js";
import type { Basis } from "../core/result.js";
import { both, type Task, together } from "../core/task.js";
import { askSubmodularTable, bundleOfSubset } from "../core/value-table.js";
import { vcgDecision } from "../core/vcg-decision.js";
import { AnswerBook, answering, isAnswered } from "./answer-book.js";
import { blocksOf } from "./blocks.js";
import { budgetOf, leastQueryBudget, type SearchBudget } from "./budget.js";
import { buyerOf } from "./demand.js";
import type { OpenItems } from "./open-items.js";

/** A bidder that values no more items than this is asked about every bundle of them. */
const TABLE_ITEMS = 10;

/** Tests a small valuation in full, if the budget allows. Returns whether it did. */
function* askWholeTable(auction: Auction, book: AnswerBook): Task<boolean> {
  const { support } = book.profile;
  // The test of the worthless items may take as many values again.
  if (support.length > TABLE_ITEMS || 2 * 2 ** support.length > book.valuesLeft) return false;
  const table = yield* askSubmodularTable(auction, book.profile, support);
  for (const [subset, value] of table.entries()) book.learn({ bundle: bundleOfSubset(support, subset), value });
  return true;
}

/** The most that a unit of each item could fetch: the lowest value alone that would win one, if any would lose. */
function highestPrices({ items }: Auction, profiles: readonly Profile[]): Float64Array {
  return Float64Array.from(items, ({ supply }, item) => {
    const bids = profiles.map(({ singletons }) => singletons[item]).filter((value) => value > 0);
    return bids.length > supply ? bids.sort((a, b) => b - a)[supply - 1] : 0;
  });
}

/** A bundle's value was added up from its blocks. This holds the sum against the bidder's own word. */
function* checkSum(auction: Auction, book: AnswerBook, { bundle, parts, value }: Sale): Task<void> {
  const whole = book.want(bundle);
  yield;
  if (!isAnswered(whole) || Math.abs(whole.value - value) <= book.profile.slack) return;
  const claim = "groups of items that add up as wholes did not add up in part, so some items are complements";
  auction.evidence.report(book.profile.bidder, "rising-marginal", claim, [whole, ...parts]);
}

/** Where a bound is loose, a price can exceed the value. That bidder then gets and pays nothing. */
function withoutLoss(award: Award): Award {
  if (award.payment <= award.value) return award;
  return { ...award, active: false, bundle: [], value: 0, payment: 0, expectedPayment: 0 };
}

/** For a budget that does not cover each item alone. Nobody could gain more than all items are worth to it. */
function* sellNothing({ items, bidders, batcher }: Auction): Task<Decision> {
  const answers = yield* together(bidders.map((_, bidder) => batcher.askAbout(bidder, [indices(items.length)])));
  const awards = answers.map(([maxGain]) => ({ bundle: [], value: 0, payment: 0, expectedPayment: 0, maxGain }));
  const gap = sum(awards.map(({ maxGain }) => maxGain));
  return { basis: "deduced", converged: gap === 0, expectedWelfare: 0, gap, awards };
}

/**
 * Each price comes from an upper bound on the best welfare without its bidder, so no report earns more than the best
 * welfare less that without it. The truth earns at least that less the two runs' gaps, which are thus its `maxGain`.
 */
function decisionOf(
  { evidence }: Auction,
  books: readonly AnswerBook[],
  runs: VcgRuns,
  sales: readonly Sale[],
  basis: Basis,
) {
  const { gap } = runs;
  const rounding = ROUND_OFF * sum(books.map(({ profile }) => profile.grandValue));
  const bidders = sales.map((sale, bidder) => {
    const scale = books[bidder].profile.grandValue;
    return { ...sale, scale, error: Math.min(scale, gap + sale.gap + rounding) };
  });
  const isBounded = evidence.violations.length === 0;
  const awards = vcgDecision(bidders, basis, isBounded).awards.map(withoutLoss);
  const forgone = sum(awards.map(({ value }, bidder) => sales[bidder].value - value));
  return {
    basis,
    converged: runs.isFinished && forgone === 0,
    expectedWelfare: sum(awards.map(({ value }) => value)),
    ...(isBounded && { gap: gap + forgone }),
    awards,
  };
}

function* searchAndSell(auction: Auction, budget: SearchBudget): Task<Decision> {
  const { items, bidders, batcher, emit } = auction;
  const [profiles, highs] = yield* both(askProfiles(auction), batcher.waitFor(loadHighs()));
  const books = profiles.map((profile) => new AnswerBook(auction, profile, budget.values, budget.size));
  const isTabled = yield* together(books.map((book) => askWholeTable(auction, book)));
  const blocks = yield* answering(books, together(books.map(blocksOf)));

  const scratch: OpenItems[] = [];
  const buyers = books.flatMap((book, bidder) => blocks[bidder].map((block) => buyerOf(book, block, scratch)));
  const supplies = items.map(({ supply }) => supply);
  const market = { supplies, buyers, highestPrices: highestPrices(auction, profiles), highs };
  const runs = new VcgRuns(market, bidders.length, budget, emit);
  yield* answering(books, runs.search());

  const sales = bidders.map((_, bidder) => runs.saleTo(bidder));
  yield* answering(books, together(books.map((book, bidder) => checkSum(auction, book, sales[bidder]))));
  return decisionOf(auction, books, runs, sales, isTabled.every(Boolean) ? "exact" : "deduced");
}

function* decide(auction: Auction): Task<Decision> {
  const { items, bidders, settings } = auction;
  const budget = budgetOf(settings, bidders.length, items.length);
  auction.emit({ type: "phase", phase: "learning" });
  const isTooSmall = budget.values < leastQueryBudget(items.length);
  const decision = yield* isTooSmall ? sellNothing(auction) : searchAndSell(auction, budget);
  const unsold = leftOver(items, decision.awards, decision.converged ? "unwanted" : "cut-short");
  return { ...decision, queryBudget: budget.values, unsold };
}

export const submodularVcg: Mechanism = {
  guarantee:
    "No lie pays, and the allocation is the best one, if valuations have diminishing returns and the search ends " +
    "within its budget; else each is within a stated bound.",
  decide,
};
