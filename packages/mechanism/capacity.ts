import { counted, InputError } from "#support";
import { type Settings, sellsByLottery } from "./core/settings.js";
import { refuseLongSchedule } from "./midr/2-allocation-rule/paper-solver/schedule.js";

const MOST_TABLE_ITEMS = 18;
/** Enough for 1,000 bidders and 14 items. */
const MOST_TABLE_VALUES = 2 ** 24;
const MOST_LISTED_BUNDLES = 2 ** 20;

function refuseLargeTables(bidders: number, items: number): void {
  const most = Math.min(MOST_TABLE_ITEMS, Math.floor(Math.log2(MOST_TABLE_VALUES / bidders)));
  if (items <= most) return;
  throw new InputError(
    `exact-vcg asks each bidder about every bundle, and ${counted(items, "item")} make 2^${items} ` +
      `bundles. With ${counted(bidders, "bidder")} it takes at most ${most} items. ` +
      "For valuations with diminishing returns, submodular-vcg takes many more. " +
      "For complements, such as bids on bundles, mlca does, but lying can pay there.",
  );
}

function refuseLargeBudget(bidders: number, items: number, queryBudget = 0): void {
  const most = Math.floor(MOST_LISTED_BUNDLES / bidders);
  if (Math.min(queryBudget, 2 ** items) <= most) return;
  throw new InputError(`With ${counted(bidders, "bidder")}, mlca takes a --query-budget of at most ${most}.`);
}

/** Refuses an auction that is too large for its settings. The numbers are public, so nobody need have joined yet. */
export function checkCapacity(
  { mechanism, solver, epsilon, queryBudget }: Settings,
  bidders: number,
  items: number,
): void {
  if (bidders === 0) return;
  if (mechanism === "exact-vcg") refuseLargeTables(bidders, items);
  if (mechanism === "mlca") refuseLargeBudget(bidders, items, queryBudget);
  if (sellsByLottery(mechanism) && solver === "paper") refuseLongSchedule({ bidders, items, epsilon });
}
