import type { Bundle } from "#bundles";
import { type Task, together } from "../core/task.js";
import type { DescendingAuction, Trader } from "./descending-auction.js";
import { affordable, placeUnits } from "./paths.js";
import { askPosition, type Position, tieWidth } from "./position.js";

/** Offering a bidder several items at once costs a round, which fewer than this would not win back. */
const LEAST_LOT = 4;
/** Arcs that one auction may visit between two rounds, beyond its first pass. */
const ARCS_PER_STRETCH = 2e7;

/** Sets aside spare units that a bidder would add one at a time, as many as its value for everything has room for. */
function reserveLot(descent: DescendingAuction, { profile }: Trader, position: Position): Bundle {
  const { prices, spare } = descent;
  const wanted = affordable(position, position.additions, prices).filter((item) => spare[item] > 0);
  let room = profile.grandValue - position.value + profile.slack;
  const lot: number[] = [];
  for (const item of wanted.sort((a, b) => prices[b] - prices[a])) {
    room -= prices[item];
    if (room >= 0) lot.push(item);
  }
  if (lot.length < LEAST_LOT) return [];
  for (const item of lot) spare[item]--;
  return lot;
}

/** Sells each item of a lot that still adds its price after those before it. With fewer before it, it adds no less. */
function* sellLot(descent: DescendingAuction, trader: Trader, { bundle, value }: Position, lot: Bundle): Task<void> {
  const prefixes = lot.map((_, last) => [...bundle, ...lot.slice(0, last + 1)]);
  const values = yield* trader.profile.askAbout(prefixes.map((prefix) => prefix.sort((a, b) => a - b)));
  for (const [place, item] of lot.entries()) {
    descent.spare[item]++;
    const marginal = values[place] - (place === 0 ? value : values[place - 1]);
    if (marginal >= descent.prices[item] - tieWidth(values[place])) descent.toggle(trader, item);
  }
}

function* sellLots(descent: DescendingAuction): Task<void> {
  const sales = descent.traders.flatMap((trader) => {
    const { position } = trader;
    const lot = position ? reserveLot(descent, trader, position) : [];
    return position && lot.length > 0 ? [sellLot(descent, trader, position, lot)] : [];
  });
  yield* together(sales);
}

/** Asks the bidders who have traded what they would trade next. */
export function* refresh(descent: DescendingAuction): Task<void> {
  function* ask(trader: Trader): Task<void> {
    trader.position = yield* askPosition(trader.profile, trader.bundle);
  }
  yield* together(descent.traders.filter(({ position }) => !position).map(ask));
}

/**
 * Valuated matroid intersection, run as a descending auction. Whatever the answers are, each pass places a unit that
 * has a price, and only free units come back, so there are no more passes than units.
 */
export function* clear(descent: DescendingAuction): Task<void> {
  while (!descent.isCleared) {
    yield* refresh(descent);
    descent.lowerPrices();
    yield* sellLots(descent);
    const passes = ARCS_PER_STRETCH / descent.size;
    for (let pass = 0; placeUnits(descent) && pass < passes && !descent.isCleared; pass++) descent.lowerPrices();
  }
}
