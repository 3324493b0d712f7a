import type { AuctionEvent } from "#auctioneer";
import type { Phase } from "#mechanism";
import { amount, counted, percent, printable, quote } from "#support";
import { progressBar, StatusLine } from "./status-line.js";

const DOING: Record<Phase, string> = {
  learning: "Asking the bidders",
  search: "Searching",
  pricing: "Pricing each bidder",
  draw: "Drawing",
};

/** Shows a running auction on standard error. */
export function showProgress(line = new StatusLine()): (event: AuctionEvent) => void {
  let doing = DOING.learning;
  let detail = "";
  let queries = 0;
  let bidders = 0;
  let priced = 0;
  return (event) => {
    switch (event.type) {
      case "presence":
        return;
      case "finished":
        return line.clear();
      case "dropped":
        return line.say(`Dropped ${quote(event.name)} (${event.code}): ${printable(event.reason)}`);
      case "started":
        bidders = event.bidders.length;
        return line.say(`Starting the auction with ${counted(bidders, "bidder")}.`);
      case "phase":
        [doing, detail, priced] = [DOING[event.phase], "", 0];
        break;
      case "round":
        queries = event.queries;
        break;
      case "step":
        detail = ` welfare ${amount(event.welfare)}, gap ${percent(Math.min(1, event.gap / (event.welfare || 1)))},`;
        break;
      case "priced":
        // A hard market is priced again, in turns.
        detail = ` ${progressBar((priced++ % bidders) + 1, bidders)},`;
        break;
    }
    line.update(() => `${doing}:${detail} ${counted(queries, "value")} asked`);
  };
}
