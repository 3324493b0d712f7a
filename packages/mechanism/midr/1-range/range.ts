import type { Item } from "#bundles";
import type { Settings } from "../../core/settings.js";

/** c: the bound on an item's column of x. Infinite where the item is uncontested: all who value it get it. */
export function budgetOf({ supply }: Item, bidderCount: number, range: Settings["range"]): number {
  if (range === "paper") return supply;
  return supply >= bidderCount ? Number.POSITIVE_INFINITY : -bidderCount * Math.log1p(-supply / bidderCount);
}

/** p = 1 − e^(−x). Close to 1 it rounds down, since rounding up would leave the range. */
export function probabilityOf(intensity: number): number {
  const probability = -Math.expm1(-intensity);
  return intensity > 20 && Number.isFinite(intensity) ? probability - Number.EPSILON : probability;
}
