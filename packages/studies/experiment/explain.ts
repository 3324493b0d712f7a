// An experiment in words, shared by the terminal and the report.
import { isBuiltIn } from "#mechanism/core/settings.js";
import { amount, counted, printable, sum } from "#support";
import { unrepeatableNote } from "../scoring/unrepeatable.js";
import type { Estimate, ExperimentResult, ExperimentSummary } from "./result.js";

export function labelOf({ market, bidders, items }: ExperimentSummary): string {
  return market === "random" ? `${bidders} × ${items}` : printable(market);
}

const inPoints = (share: number): string => `${(100 * share).toFixed(1)}%`;

const toDigits = (digits: number) => (value: number) => amount(Number(value.toPrecision(digits)));

const FIGURES = [
  { key: "share", title: "Welfare, of the best", format: inPoints },
  { key: "revenue", title: "Revenue", format: toDigits(4) },
  { key: "queries", title: "Values asked", format: (value: number) => amount(Math.round(value)) },
  { key: "lieGain", title: "Best lie gains", format: toDigits(3) },
] as const;

export type Figure = (typeof FIGURES)[number];

const hasLies = ({ summary }: ExperimentResult): boolean => summary.some(({ lieGain }) => lieGain !== undefined);

export function figuresOf(result: ExperimentResult): Figure[] {
  return FIGURES.filter(({ key }) => key !== "lieGain" || hasLies(result));
}

export function estimateText(estimate: Estimate | undefined, format: (value: number) => string): string {
  if (!estimate) return "refused";
  const { mean, high = mean } = estimate;
  return high - mean > 1e-9 * Math.abs(mean) ? `${format(mean)} ± ${format(high - mean)}` : format(mean);
}

export function certifiedText({ mechanism, certified, auctions, refused }: ExperimentSummary): string {
  return isBuiltIn(mechanism) && refused < auctions ? `${certified} of ${auctions - refused}` : "";
}

export function methodOf(result: ExperimentResult): string {
  const { repeats, mechanisms } = result;
  const inCore = mechanisms.flatMap(({ mechanism, pricing }) => (pricing === "core" ? mechanism : []));
  const core = inCore.length > 0 ? ` Core prices are charged under ${inCore.join(" and ")}.` : "";
  const lies = hasLies(result)
    ? " For the best lie, the bidder who pays most tries three ways to shade its values; candor audit tries far more."
    : "";
  const means = repeats > 1 ? ` Each is a mean over ${counted(repeats, "repeat")}, with its 95% interval.` : "";
  return `Figures are expected values, with every bidder truthful and the same markets for each mechanism.${means}${core}${lies}`;
}

/** What a reader must know before trusting the means. */
export function caveatsOf({ mechanisms, summary, rows }: ExperimentResult): string[] {
  const refusals = mechanisms.flatMap(({ mechanism }) => {
    const own = summary.filter((entry) => entry.mechanism === mechanism);
    const first = own.find(({ refusal }) => refusal !== undefined);
    if (!first) return [];
    const [refused, all] = [sum(own.map((entry) => entry.refused)), sum(own.map(({ auctions }) => auctions))];
    const count = `${mechanism} gave no outcome on ${amount(refused)} of ${counted(all, "market")}`;
    return [printable(`${count}, which its means leave out. On ${labelOf(first)}: ${first.refusal}`)];
  });
  const bounded = rows.filter(({ bestExact }) => !bestExact).length / mechanisms.length;
  const late =
    `On ${counted(bounded, "market")} the best allocation was not found in time. Shares there are of an upper ` +
    "bound, so the true ones may be higher. Raise --time-limit.";
  const unsteady = new Set(rows.flatMap(({ mechanism, unrepeatable }) => (unrepeatable ? mechanism : [])));
  return [...refusals, ...[...unsteady].map(unrepeatableNote), ...(bounded > 0 ? [late] : [])];
}
