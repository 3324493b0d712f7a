import type { AuctionResult } from "#auctioneer";
import type { Item } from "#bundles";
import type { Frame } from "./view.js";

/** The bidders × items matrix, row by row. */
export interface Chances {
  readonly values: Float32Array;
  /** The cells that the lottery chose, if it was held. */
  readonly won: ReadonlySet<number>;
}

export function chancesInFrame({ cells, percents }: Frame, size: number): Chances {
  const values = new Float32Array(size);
  for (const [position, cell] of cells.entries()) values[cell] = percents[position] / 100;
  return { values, won: new Set() };
}

export function chancesInResult({ bidders, branch }: AuctionResult, items: readonly Item[]): Chances {
  const columns = new Map(items.map(({ name }, item) => [name, item]));
  const values = new Float32Array(bidders.length * items.length);
  const won = new Set<number>();
  for (const [row, { probabilities = {}, bundle }] of bidders.entries()) {
    const cellOf = (name: string) => row * items.length + (columns.get(name) ?? Number.NaN);
    for (const [name, chance] of Object.entries(probabilities)) values[cellOf(name)] = chance;
    if (branch?.kind === "grand-bundle") continue;
    for (const name of bundle) won.add(cellOf(name));
  }
  return { values, won };
}
