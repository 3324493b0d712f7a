import type { AuctionResult } from "#auctioneer";
import type { BidderResult } from "#mechanism";
import { isBuiltIn } from "#mechanism/core/settings.js";
import {
  explainBranch,
  explainCutShort,
  explainFlatPayers,
  explainLeftOut,
  explainLying,
  explainShutOut,
  explainTies,
  explainUnsold,
  explainWelfare,
  listOf,
} from "#mechanism/explain.js";
import { counted, percent, printable, quote } from "#support";
import type { AuctionFlags } from "../auction/flags.js";
import { alignedAmounts, type Column, formatColumns, wrap } from "./columns.js";
import { printJson } from "./json.js";

/** Past this many bidders, those who neither win nor pay have no row. */
const ROWS_FOR_EVERYONE = 20;
const NAMES_SHOWN = 20;
const FAULTS_SHOWN = 10;
const NAME_WIDTH = 32;

function paragraph(text: string): string {
  return wrap(printable(text)).join("\n");
}

function shortName(name: string): string {
  const letters = [...printable(name)];
  return letters.length > NAME_WIDTH ? `${letters.slice(0, NAME_WIDTH - 1).join("")}…` : letters.join("");
}

function winnings({ settings }: AuctionResult, { bundle, active }: BidderResult): string {
  if (settings.mechanism === "public-projects") return "";
  if (bundle.length > 0) return printable(listOf(bundle, 16));
  return active === false ? "nothing (inactive)" : "nothing";
}

function formatBidders(result: AuctionResult): string[] {
  const isShared = result.chosen !== undefined;
  const isLottery = result.rangeValue !== undefined;
  const matters = ({ bundle, payment }: BidderResult): boolean => payment > 0 || (!isShared && bundle.length > 0);
  const shown = result.bidders.length > ROWS_FOR_EVERYONE ? result.bidders.filter(matters) : result.bidders;
  const others = result.bidders.filter((bidder) => !shown.includes(bidder)).map(({ name }) => name);

  const figures: [string, (bidder: BidderResult) => number][] = [
    ["Value", ({ value }) => value],
    ["Pays", ({ payment }) => payment],
  ];
  if (result.settings.pricing === "core") figures.push(["VCG price", ({ price = 0 }) => price]);
  if (isLottery && !isShared) figures.push(["Pays on average", ({ expectedPayment }) => expectedPayment]);
  const columns: Column[] = [
    { title: "Bidder" },
    ...figures.map(([title]): Column => ({ title, align: "right" })),
    { title: isShared ? "" : "Wins" },
  ];
  const cells = figures.map(([, figure]) => alignedAmounts(shown.map(figure)));
  const rows = shown.map((bidder, row) => [
    shortName(bidder.name),
    ...cells.map((column) => column[row]),
    winnings(result, bidder),
  ]);
  const rest = isShared && others.length > 0 ? paragraph(`Paid nothing: ${listOf(others, 8)}.`) : "";
  return [rows.length > 0 ? formatColumns(columns, rows) : "", rest];
}

function paymentRule({ settings, bidders }: AuctionResult): string {
  if (settings.guarantee !== undefined) return "";
  if (settings.mechanism === "greedy-first-price") return "Winners pay what they said that their bundles are worth.";
  const among = settings.mechanism === "mlca" ? ", among the bundles asked about" : "";
  if (settings.pricing === "core") {
    return `Winners pay core prices: the least in all that no group of bidders would outbid${among}, as near to the VCG prices as can be.`;
  }
  const shares = bidders.flatMap(({ chargeShare, bundle }) => (chargeShare && bundle.length > 0 ? [chargeShare] : []));
  if (shares.length === 0) return `A bidder's price is what its presence costs the others${among}.`;
  const [least, most] = [percent(Math.min(...shares)), percent(Math.max(...shares))];
  return (
    `A winner pays a share of its value (${least === most ? least : `${least} to ${most}`}), ` +
    "set so that on average it pays what its presence costs the others."
  );
}

function faults({ dropped, violations }: AuctionResult): string[] {
  const lines = [
    ...dropped.map(({ name, code, reason }) => `Dropped ${quote(name)} (${code}): ${reason}`),
    ...violations.map(({ bidder, message }) => `${quote(bidder)} broke the model: ${message}.`),
  ];
  if (lines.length <= FAULTS_SHOWN) return lines;
  return [...lines.slice(0, FAULTS_SHOWN), `${lines.length - FAULTS_SHOWN} more like these are in the --json output.`];
}

function costLine({ cost }: AuctionResult): string {
  const [size, unit] = cost.bytes < 1e6 ? [cost.bytes / 1e3, "kB"] : [cost.bytes / 1e6, "MB"];
  const traffic = cost.bytes > 0 ? `, ${size.toFixed(1)} ${unit} on the wire` : "";
  const asked = `${counted(cost.queries, "value")} asked in ${counted(cost.rounds, "round")}`;
  return `Cost: ${asked}${traffic}, ${cost.seconds.toFixed(2)} s.`;
}

function withoutMoney({ certified, rangeValue, settings }: AuctionResult): string {
  const isBest =
    certified && rangeValue === undefined && settings.mechanism.endsWith("-vcg") && isBuiltIn(settings.mechanism);
  const what = isBest ? "the best assignment for the stated preferences" : "an outcome of the stated preferences";
  return `Ranks and words are not money. If nobody pays, this is ${what}, and it can be gamed.`;
}

/** `isOrdinal` says that the values were made from ranks or words. */
export function formatResult(result: AuctionResult, isOrdinal = false): string {
  const { bidders, chosen, settings } = result;
  const lines = (texts: readonly (string | undefined)[]): string =>
    texts.flatMap((text) => (text ? [paragraph(text)] : [])).join("\n");
  if (bidders.length === 0) return lines(["No bidders took part, so nothing was sold.", ...faults(result)]);

  const sections = [
    lines([
      `${settings.mechanism} auction among ${counted(bidders.length, "bidder")}`,
      explainBranch(result),
      chosen && `Chosen: ${chosen.length > 0 ? listOf(chosen, 50) : "no project"}.`,
    ]),
    lines([...explainLeftOut(result, NAMES_SHOWN), ...explainUnsold(result, NAMES_SHOWN), explainTies(result)]),
    ...formatBidders(result),
    lines([explainShutOut(result), paymentRule(result), explainFlatPayers(result)]),
    lines([
      explainWelfare(result),
      explainLying(result),
      isOrdinal ? withoutMoney(result) : "",
      explainCutShort(result),
      ...faults(result),
    ]),
    lines([costLine(result)]),
  ];
  return sections.filter((section) => section !== "").join("\n\n");
}

export function printResult(result: AuctionResult, flags: AuctionFlags & { readonly weights?: unknown }): void {
  if (flags.json) printJson(result);
  else console.log(formatResult(result, flags.weights !== undefined));
  flags.onResult?.(result);
}
