import { setFlagsFromString } from "node:v8";
import { bidFromNode } from "#bidder";
import { ProtocolError } from "#bidder/core";
import { oracleOf } from "../answers-of.js";
import { endWithLauncher, reportFailure, type ToBidders } from "./messages.js";

async function host({ url, items, bidders }: ToBidders): Promise<void> {
  const oracles = bidders.map((bidder) => oracleOf(bidder, items));
  const bids = bidders.map(({ name, token }, index) =>
    bidFromNode({ url, name, token, valuation: () => oracles[index] }).catch((error) => {
      // The auctioneer reports a drop, or its own failure, itself.
      if (!(error instanceof ProtocolError)) throw error;
    }),
  );
  await Promise.all(bids);
}

/**
 * Many short-lived processes would each spend longer optimising their code than running it, so they do it later
 * and less thoroughly. On the command line the flags would void Node's cache of its own compiled modules, and versions of
 * V8 after Node 20's do not have the first.
 */
function optimiseCheaply(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  for (const flag of ["--interrupt-budget=600000", "--no-turbo-inlining", "--no-use-osr"]) setFlagsFromString(flag);
}

endWithLauncher();
process.once("message", (message: ToBidders) => {
  if (message.isCrowded) optimiseCheaply();
  void host(message)
    .catch(reportFailure)
    .then(() => process.exit(0));
});
