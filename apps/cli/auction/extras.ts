import type { SingleAuctionOptions } from "#auctioneer";
import type { AuctionFlags } from "./flags.js";

function printLink(link: string): void {
  console.error(`Open the live view. It reveals bids, so keep this link to yourself:\n\n  ${link}\n`);
}

/** The logger and the dashboard, each loaded only where its flag asks for it. */
export async function extrasOf({
  log,
  dashboard,
}: AuctionFlags): Promise<Pick<SingleAuctionOptions, "log" | "dashboard">> {
  return {
    log: log ? (await import("pino")).pino({ base: null }, process.stderr) : undefined,
    dashboard: dashboard ? (await import("../../web/server/dashboard.js")).createDashboard(printLink) : undefined,
  };
}
