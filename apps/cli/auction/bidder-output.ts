import { createHash } from "node:crypto";
import type { BidderStatus, BidOptions, Outcome } from "#bidder/core";
import { packValues, queryBytes } from "#protocol";
import { amount, printable, quote } from "#support";
import { printJson } from "../output/json.js";

export function showStatus(url: string, name: string, answerSeconds: () => number | undefined): BidOptions["onStatus"] {
  let last: string | undefined;
  return (status, problem) => {
    if (status === last || (status === "connecting" && problem === undefined)) return;
    last = status;
    const cause = printable(problem ?? "");
    const seconds = answerSeconds();
    const deadline = seconds === undefined ? "" : ` Each answer is due within ${amount(seconds)} s.`;
    const sentences: Record<BidderStatus, string> = {
      connecting: `No auctioneer at ${printable(url)} yet (${cause}). Trying again.`,
      waiting: `Joined as ${quote(name)}.${deadline}`,
      bidding: "The auction is running.",
      reconnecting: `Lost the auctioneer (${cause}). Reconnecting.`,
    };
    console.error(sentences[status]);
  };
}

function printOutcome(name: string, outcome: Outcome, isConfirmed: boolean): void {
  const { bundle, chosen, value, payment, commitment, digest } = outcome;
  const list = (names: readonly string[]): string => names.map(printable).join(", ") || "nothing";
  const gain = chosen ? `Chosen: ${list(chosen)}.` : `${printable(name)} wins ${list(bundle)}.`;
  console.log(`${gain}\nValue as reported: ${amount(value)}\nPayment: ${amount(payment)}`);
  if (!commitment || !digest) return;
  console.log(
    isConfirmed
      ? "\nThe auctioneer's digest matches the answers that you gave."
      : "\nThe auctioneer's digest is not that of this process's answers. A lost connection or a restart can cause that.",
  );
  console.log("If it publishes its record, check it with:");
  console.log(`  candor verify RECORD --commitment ${printable(commitment)} --digest ${printable(digest)}`);
}

/** Hashes the answers as they are given, and prints each outcome with whether its digest is theirs. */
export function showOutcomes(name: string, json?: boolean): Pick<BidOptions, "onQuery" | "onOutcome"> {
  let answered = createHash("sha256");
  return {
    onQuery: (query, values) => answered.update(queryBytes(query)).update(packValues(values)),
    onOutcome(outcome) {
      const digestConfirmed = answered.digest("hex") === outcome.digest;
      answered = createHash("sha256");
      if (json) printJson({ name, ...outcome, ...(outcome.digest && { digestConfirmed }) });
      else printOutcome(name, outcome, digestConfirmed);
    },
  };
}
