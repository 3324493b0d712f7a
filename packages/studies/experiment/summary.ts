import { intervalOf, mean } from "../statistics/interval.js";
import type { Estimate, ExperimentResult, ExperimentRow, ExperimentSummary } from "./result.js";
import type { Finished, Outline } from "./store.js";

function estimateOf(figures: readonly (number | null)[]): Estimate | undefined {
  const values = figures.filter((figure) => figure !== null);
  if (values.length < 2) return values.length === 1 ? { mean: values[0] } : undefined;
  const { low, high } = intervalOf(values, 1);
  return { mean: mean(values), low, high };
}

function summaryOf(rows: readonly ExperimentRow[]): ExperimentSummary {
  const [{ market, bidders, items, mechanism }] = rows;
  const refusals = rows.flatMap(({ refusal }) => refusal ?? []);
  return {
    ...{ market, bidders, items, mechanism, auctions: rows.length },
    certified: rows.filter(({ certified }) => certified).length,
    refused: refusals.length,
    refusal: refusals.at(0),
    share: estimateOf(rows.map(({ share }) => share)),
    revenue: estimateOf(rows.map(({ expectedRevenue }) => expectedRevenue)),
    queries: estimateOf(rows.map(({ queries }) => queries)),
    lieGain: estimateOf(rows.map(({ lieGain = null }) => lieGain)),
  };
}

/** The order in which the jobs ended leaves no trace. */
export function resultOf({ seed, repeats, mechanisms, markets }: Outline, finished: Finished): ExperimentResult {
  const jobs = [...finished.values()].sort((a, b) => a.market - b.market || a.repeat - b.repeat);
  const summary = markets.flatMap((_, position) => {
    const own = jobs.filter(({ market }) => market === position);
    return own.length === 0 ? [] : mechanisms.map((_, place) => summaryOf(own.map(({ rows }) => rows[place])));
  });
  return { version: 1, seed, repeats, mechanisms, summary, rows: jobs.flatMap(({ rows }) => rows) };
}
