import type { AuctionResult } from "#auctioneer";
import { csvOf } from "#csv";

/** A row for each bidder. Under `public-projects` everybody's bundle is the projects chosen. */
export function resultCsv({ bidders, chosen }: AuctionResult): string {
  const rows = bidders.map((bidder) => ({ ...bidder, bundle: chosen ?? bidder.bundle }));
  return csvOf(rows, ["name", "bundle", "value", "payment", "expectedPayment"]);
}
