import { heaviestFirst, type Part, weightedItems } from "../part.js";
import type { Place } from "../place.js";
import type { SpecOf } from "../spec.js";

const BONUS_PER_ITEM = 0.2;

/** The global synergy of Goeree and Holt: each further item raises the worth of all. */
export function gsvmParts(spec: SpecOf<"gsvm">, place: Place): Part[] {
  const { items, weights } = heaviestFirst(weightedItems(spec.weights, place));
  const { capacity = items.length } = spec;
  const worth = (isHeld: Uint8Array): number => {
    let [count, total] = [0, 0];
    for (let at = 0; at < items.length && count < capacity; at++) {
      if (isHeld[items[at]] === 0) continue;
      total += weights[at];
      count++;
    }
    return total * (1 + BONUS_PER_ITEM * (count - 1));
  };
  return [{ items, worth }];
}
