import type { Item } from "#bundles";
import { unitsHeld } from "../../core/assemble.js";
import type { Award } from "../../core/mechanism.js";
import type { Unsold, UnsoldReason } from "../../core/result.js";
import type { BidderSolution } from "../1-range/solution.js";

/** Accounts for every unit that the awards leave over, against the allocation that was drawn for them. */
export function unsoldUnits(
  items: readonly Item[],
  bidders: readonly BidderSolution[],
  drawn: readonly Pick<Award, "bundle">[],
  awards: readonly Award[],
  isGrandBundle = false,
): Unsold[] {
  const wanted = unitsHeld(
    bidders.map(({ model }) => ({ bundle: model.profile.support })),
    items.length,
  );
  const [allotted, sold] = [unitsHeld(drawn, items.length), unitsHeld(awards, items.length)];
  return items.flatMap(({ name, supply }, item) => {
    const sellable = Math.min(supply, wanted[item]);
    const reasons: [UnsoldReason, number][] = isGrandBundle
      ? [["grand-bundle", supply - sold[item]]]
      : [
          ["unwanted", supply - sellable],
          ["lottery", sellable - allotted[item]],
          ["inactive-winner", allotted[item] - sold[item]],
        ];
    return reasons.filter(([, units]) => units > 0).map(([reason, units]) => ({ item: name, units, reason }));
  });
}
