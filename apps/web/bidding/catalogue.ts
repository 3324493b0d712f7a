import type { Item } from "#bundles";
import type { Branch } from "#mechanism/core/result.js";
import type { MechanismName } from "#mechanism/core/settings.js";
import { bearing } from "../shared/requests.js";

/** What a bidder may know before it joins. */
export interface Catalogue {
  /** Tells this auction from an earlier one at the same address. */
  readonly id: string;
  readonly items: readonly Item[];
  readonly mechanism: MechanismName;
  readonly pricing?: "vcg" | "core";
  /** Each bidder has a token of its own. */
  readonly hasRoster: boolean;
  readonly hasStarted: boolean;
  /** The one that the wrapper drew, once the auction is over. */
  readonly branch?: Branch["kind"];
}

/** Rejects where the auctioneer does not answer, or serves no pages. */
export async function fetchCatalogue(code: string): Promise<Catalogue | "refused"> {
  const response = await fetch("api/catalogue", { headers: bearing(code) });
  return response.status === 401 ? "refused" : ((await response.json()) as Catalogue);
}

/** The order counts, since a question gives an item by its position. */
export function areSameItems(first: readonly Item[], second: readonly Item[]): boolean {
  return (
    first.length === second.length &&
    first.every(({ name, supply }, item) => name === second[item].name && supply === second[item].supply)
  );
}
