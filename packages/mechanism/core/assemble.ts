import { type Item, namesOf } from "#bundles";
import { sum } from "#support";
import type { Auction, Award, Decision } from "./mechanism.js";
import type { MechanismResult, Unsold, UnsoldReason } from "./result.js";

/** `Object.fromEntries` defines its keys, so an item may be called `__proto__`. */
function nonZeroByName(values: Float64Array, items: readonly Item[]): Record<string, number> {
  return Object.fromEntries(items.flatMap(({ name }, item) => (values[item] > 0 ? [[name, values[item]]] : [])));
}

/** How many units of each item the bundles hold between them. */
export function unitsHeld(holders: readonly Pick<Award, "bundle">[], itemCount: number): number[] {
  const units = new Array<number>(itemCount).fill(0);
  for (const { bundle } of holders) for (const item of bundle) units[item]++;
  return units;
}

/** The units that no award holds. */
export function leftOver(items: readonly Item[], awards: readonly Award[], reason: UnsoldReason): Unsold[] {
  const sold = unitsHeld(awards, items.length);
  return items
    .map(({ name, supply }, item): Unsold => ({ item: name, units: supply - sold[item], reason }))
    .filter(({ units }) => units > 0);
}

/** Puts names to a decision. */
export function assembleResult(auction: Auction, decision: Decision): MechanismResult {
  const { items, settings, batcher } = auction;
  const { converged, awards, unsold, projects, ...figures } = decision;
  const { violations } = auction.evidence;
  return {
    version: 1,
    settings,
    ...figures,
    ...(figures.gap !== undefined && { sampled: figures.basis === "sampled" }),
    certified: converged && violations.length === 0,
    welfare: sum(awards.map(({ value }) => value)),
    revenue: sum(awards.map(({ payment }) => payment)),
    bidders: awards.map(({ bundle, probabilities, ...rest }, bidder) => ({
      name: auction.bidders[bidder],
      ...(probabilities && { probabilities: nonZeroByName(probabilities, items) }),
      ...rest,
      bundle: namesOf(bundle, items),
      queries: batcher.askedOf(bidder),
    })),
    unsold: unsold ?? (projects ? [] : leftOver(items, awards, "unwanted")),
    violations,
    ...(projects && {
      chosen: namesOf(projects.chosen, items),
      projectWeights: nonZeroByName(projects.weights, items),
    }),
    cost: batcher.cost,
  };
}
