import type { BidderStatus, BidOptions, Outcome, Receipt } from "#bidder/core";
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

export function printOutcome(name: string, outcome: Outcome, receipt?: Receipt, json?: boolean): void {
  if (json) {
    printJson({ name, ...outcome });
    return;
  }
  const { bundle, chosen, value, payment } = outcome;
  const list = (names: readonly string[]): string => names.map(printable).join(", ") || "nothing";
  const gain = chosen ? `Chosen: ${list(chosen)}.` : `${printable(name)} wins ${list(bundle)}.`;
  console.log(`${gain}\nValue as reported: ${amount(value)}\nPayment: ${amount(payment)}`);
  if (!receipt) return;
  console.log(
    `\n${receipt.findings.join("\n")}\nIf the auctioneer publishes its record, check it with:\n  ${receipt.command}`,
  );
}
