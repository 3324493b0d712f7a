import type { Row } from "#classroom";
import { isBuiltIn, sellsByLottery } from "#mechanism/core/settings.js";
import { percent } from "#support";
import { asShown, money } from "../classroom/wording.js";

/** The rivals' welfare, which `subject` names, without this seat and with it. */
function costOf(subject: string, without: number, price: number): string {
  return `Without you, ${subject} ${money(without)}, and with you ${money(Math.max(0, without - price))}.`;
}

function lotteryPrice(row: Row, without: number, price: number): string {
  const { bundle, reportedValue, payment, chargeShare, active, branch, wasOffered } = row;
  if (active === false) {
    const why = "Your bid was too small beside the others', or its price too high for it, so you were left out";
    return `${why} of the lottery, and pay nothing.`;
  }
  const cost = costOf("your rivals' winning bids would average", without, price);
  if (chargeShare === undefined) {
    if (branch !== "grand-bundle") return `${cost} You pay the difference, whatever you draw.`;
    return wasOffered ? `For that you pay a small fee: ${money(payment)}.` : "The others pay nothing then.";
  }
  const owed = `${cost} You owe ${branch ? "about " : ""}the difference, ${money(price)}, on average in a lottery. It is charged as a share of your bid for what you win`;
  if (bundle.length === 0 || reportedValue === 0) return `${owed}. This time that is nothing.`;
  return `${owed}: ${percent(payment / reportedValue)} of ${money(reportedValue)} is ${money(payment)}.`;
}

/** How a seat's payment arose, in its own numbers. Undefined where the mechanism does not say. */
export function priceText(row: Row, sellsOne: boolean): string | undefined {
  const { mechanism, bundle, payment, price, welfareWithout } = row;
  if (!isBuiltIn(mechanism)) return undefined;
  if (mechanism === "greedy-first-price") {
    if (bundle.length > 0) return `You pay your own bid for what you won: ${money(payment)}.`;
    if (row.reportedValues.every((value) => value === 0)) return "You bid nothing, so you won nothing.";
    return `A rival bid at least as much as you${sellsOne ? "" : " for each item that you bid on"}. Only winners pay.`;
  }
  if (price === undefined || welfareWithout === undefined) return undefined;
  if (sellsByLottery(mechanism)) return lotteryPrice(row, welfareWithout, price);
  const among = mechanism === "mlca" ? "Only the bundles asked about count. " : "";
  if (bundle.length === 0)
    return `${among}No sale to you was found that raises the total of the winning bids. Only winners pay.`;
  if (sellsOne) return `You pay the second price, the highest of the other bids: ${money(payment)}.`;
  const cost = among + costOf("your rivals' winning bids would add up to", welfareWithout, price);
  if (asShown(payment) <= asShown(price)) return `${cost} You pay the difference: ${money(payment)}.`;
  return `${cost} A group of them would outbid the difference, so you pay more: ${money(payment)}.`;
}
