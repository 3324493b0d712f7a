import type { Part } from "../part.js";
import type { Place } from "../place.js";
import type { SpecOf } from "../spec.js";

export function xorParts(spec: SpecOf<"xor">, place: Place): Part[] {
  const bids = spec.bids
    .map(({ items, value }, index) => {
      const list = place.at("bids", index, "items");
      if (items.length === 0 && value > 0) list.refuse("a bid above 0 must name an item: no items are worth nothing.");
      return { items: list.items(items), value };
    })
    .filter(({ value }) => value > 0);
  return [{ items: [...new Set(bids.flatMap(({ items }) => items))], bids }];
}
