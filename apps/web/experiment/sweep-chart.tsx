import { dot, line, type PlotOptions, ruleX, ruleY } from "@observablehq/plot";
import { type Figure, labelOf } from "#studies/experiment/explain.js";
import type { ExperimentResult, ExperimentSummary } from "#studies/experiment/result.js";
import { indices } from "#support";
import { axisLabels, shortAmount } from "../shared/axis.js";
import { Chart } from "../shared/chart.js";

const SWATCHES = ["blue", "green", "purple", "faint", "orange", "ink", "red"];
/** The share of a market's room over which its mechanisms are spread, so that equal figures stay apart. */
const SPREAD = 0.4;
const LABEL_PIXELS = 70;

export const swatchAt = (place: number): string => SWATCHES[place % SWATCHES.length];

interface Props {
  readonly result: ExperimentResult;
  readonly figure: Figure;
}

/** A line joins only random markets that differ in one number. */
function seriesOf(entry: ExperimentSummary, summary: readonly ExperimentSummary[]): string {
  const sweepsBidders =
    new Set(summary.filter(({ market }) => market === "random").map(({ bidders }) => bidders)).size > 1;
  return JSON.stringify([entry.mechanism, entry.market, sweepsBidders && entry.items]);
}

function sweepOptions({ result: { summary, mechanisms }, figure: { key } }: Props, width: number): PlotOptions {
  const count = mechanisms.length;
  const names = summary.filter((_, place) => place % count === 0).map(labelOf);
  const points = summary.flatMap((entry, place) => {
    const estimate = entry[key];
    if (!estimate || (key === "queries" && estimate.mean <= 0)) return [];
    const { mean, low = mean, high = mean } = estimate;
    const x = Math.floor(place / count) + (SPREAD * ((place % count) - (count - 1) / 2)) / count;
    const colour = `var(--${swatchAt(place % count)})`;
    return [
      {
        x,
        mean,
        low: key === "lieGain" ? low : Math.max(low, key === "queries" ? mean / 10 : 0),
        high,
        colour,
        series: seriesOf(entry, summary),
      },
    ];
  });
  const isCrowded = names.length * LABEL_PIXELS > width - 70;
  const { labels, margin } = axisLabels(names, isCrowded ? 110 : (width - 70) / names.length - 8);
  const logs = points.flatMap(({ low, high }) => [Math.log10(low), Math.log10(high)]);
  const decades = indices(16)
    .filter((power) => power >= Math.floor(Math.min(...logs)) && power <= Math.ceil(Math.max(...logs)))
    .map((power) => 10 ** power);
  const scales: Record<typeof key, PlotOptions["y"]> = {
    share: { domain: [0, 1], tickFormat: (share: number) => `${Math.round(100 * share)}%`, ticks: 5 },
    revenue: { zero: true, nice: true, tickFormat: shortAmount, ticks: 5 },
    lieGain: { zero: true, nice: true, tickFormat: shortAmount, ticks: 5 },
    queries: { type: "log", nice: true, tickFormat: shortAmount, ticks: decades },
  };
  const isSweep = summary.every(({ market }) => market === "random");
  return {
    height: (width > 600 && key === "share" ? 320 : 260) + (isCrowded ? margin : 20),
    marginLeft: 52,
    marginTop: 16,
    marginBottom: 26 + (isCrowded ? margin : 20),
    x: {
      domain: [-0.5, names.length - 0.5],
      ticks: [...names.keys()],
      tickFormat: (place: number) => labels[place],
      tickRotate: isCrowded ? -60 : 0,
      label: isSweep ? "Bidders × items" : null,
      labelAnchor: "center",
      labelArrow: "none",
    },
    y: { ...scales[key], grid: true, label: null },
    marks: [
      key === "queries" ? null : ruleY([0]),
      line(points, { x: "x", y: "mean", z: "series", stroke: "colour", strokeOpacity: 0.5 }),
      ruleX(points, {
        x: "x",
        y1: "low",
        y2: (point) => (key === "share" ? Math.min(1, point.high) : point.high),
        stroke: "colour",
        strokeWidth: 2,
      }),
      dot(points, { x: "x", y: "mean", fill: "colour", r: 3.5 }),
    ],
  };
}

export function SweepChart(props: Props) {
  const { key, title } = props.figure;
  return (
    <figure>
      <figcaption>
        {title} {key === "queries" && <small>on a log scale</small>}
      </figcaption>
      <Chart
        label={`${title}, as in the table`}
        options={(width) => sweepOptions(props, width)}
        inputs={[props.result]}
      />
    </figure>
  );
}
