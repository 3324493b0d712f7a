import { barY, dot, line, type PlotOptions, ruleY, text, tickX } from "@observablehq/plot";
import type { MechanismName } from "#mechanism";
import { shortAmount } from "../shared/axis.js";
import type { Board } from "./views.js";
import { titleOf } from "./wording.js";

const SWATCHES: Partial<Record<MechanismName, string>> = {
  "greedy-first-price": "orange",
  "wrapped-midr": "blue",
  "midr-vcg": "green",
  "exact-vcg": "purple",
};

/** Beyond so many auctions, their bars have no room for numbers. */
const MOST_LABELLED = 10;
/** A bar below this share has its number above it, and not within. */
const LOW_BAR = 0.2;
/** A gain or loss is wild if it is more than so many times the upper quartile. */
const WILD = 3;

export const swatchOf = (mechanism: MechanismName): string => SWATCHES[mechanism] ?? "faint";

const colourOf = ({ mechanism }: { mechanism: MechanismName }): string => `var(--${swatchOf(mechanism)})`;

export function reportsChart({ reports }: Board, height: number): PlotOptions {
  const mostTrue = reports.reduce((most, { truth }) => Math.max(most, truth), 0) || 1;
  const mostSaid = reports.reduce((most, { said }) => Math.max(most, said), mostTrue);
  const axis = { grid: true, nice: true, ticks: 5, tickFormat: shortAmount };
  return {
    height,
    marginLeft: 42,
    marginTop: 26,
    marginRight: 12,
    marginBottom: 40,
    x: { ...axis, label: "True value", domain: [0, mostTrue] },
    y: { ...axis, label: "Report", domain: [0, mostSaid] },
    marks: [
      line([0, mostTrue], { x: (value) => value, y: (value) => value, stroke: "var(--ink)", strokeDasharray: "4 4" }),
      dot(reports, { x: "truth", y: "said", fill: colourOf, fillOpacity: 0.65, r: reports.length > 400 ? 2.5 : 4 }),
    ],
  };
}

/** The lower one, where it falls between two. */
const quantile = (values: readonly number[], share: number): number =>
  [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];

function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** How far the gains' axis runs either way. A wild one lies beyond it, or all the others would look like 0. */
export function reachOf(gains: readonly number[]): number {
  const sizes = gains.map(Math.abs).filter((size) => size > 0);
  const wild = WILD * quantile(sizes, 0.75);
  return sizes.reduce((most, size) => (size <= wild ? Math.max(most, size) : most), 0) || 1;
}

/** A row for each mechanism, on one scale, with its title above its dots. An arrowhead stands for those beyond it. */
export function gainsChart(
  { mechanisms, lies }: Board,
  width: number,
  height: number,
  captionOf: (row: number) => string,
): PlotOptions {
  const reach = 1.1 * reachOf(lies.map(({ gain }) => gain));
  const [within, beyond] = [true, false].map((isWithin) =>
    lies.filter(({ gain }) => Math.abs(gain) <= reach === isWithin),
  );
  const rows = mechanisms.map(({ mechanism }) => mechanism);
  const room = (height - 24) / rows.length;
  const [above, below] = [{ dy: -room / 4 }, { dy: room / 5 }];
  const medians = rows.flatMap((mechanism) => {
    const gains = lies.filter((lie) => lie.mechanism === mechanism).map(({ gain }) => gain);
    return gains.length > 0 ? [{ mechanism, gain: median(gains) }] : [];
  });
  const place = { x: "gain", y: "mechanism", ...below };
  return {
    height,
    marginTop: 0,
    marginLeft: 12,
    marginRight: 12,
    marginBottom: 24,
    x: { label: null, domain: [-reach, reach], clamp: true, ticks: 6, tickFormat: shortAmount },
    y: { axis: null, type: "band", domain: rows, padding: 0 },
    marks: [
      tickX(rows, { x: 0, y: (row) => row, stroke: "var(--faint)", insetTop: room * 0.42 }),
      dot(within, { ...place, fill: colourOf, fillOpacity: 0.45, r: 5 }),
      dot(beyond, { ...place, fill: colourOf, symbol: "triangle", rotate: ({ gain }) => 90 * Math.sign(gain), r: 5 }),
      dot(medians, { ...place, symbol: "diamond", fill: "var(--ink)", r: 5 }),
      text(rows, {
        y: (row) => row,
        text: (row, position) => `${titleOf(row)}: ${captionOf(position)}`,
        frameAnchor: "left",
        dx: -12,
        fill: "var(--ink)",
        fontSize: Math.min(15, width / 30),
        fontWeight: 600,
        ...above,
      }),
    ],
  };
}

export function welfareChart({ auctions }: Board, height: number): PlotOptions {
  const bars = auctions.map((one) => ({
    ...one,
    share: one.bestWelfare > 0 ? one.expectedWelfare / one.bestWelfare : 1,
    revenueShare: one.bestWelfare > 0 ? one.expectedRevenue / one.bestWelfare : 0,
  }));
  const percentOf = (share: number): string => `${Math.round(100 * share)}%`;
  const places = Math.max(4, bars.length);
  const stride = Math.ceil(places / MOST_LABELLED);
  return {
    height,
    marginTop: 20,
    marginLeft: 46,
    marginRight: 0,
    marginBottom: 24,
    x: {
      type: "band",
      label: null,
      padding: 0.25,
      domain: Array.from({ length: places }, (_, place) => place + 1),
      ticks: bars.map(({ auction }) => auction).filter((auction) => auction % stride === 0),
    },
    y: {
      label: null,
      domain: [0, Math.max(1, ...bars.map(({ revenueShare }) => Math.min(1.5, revenueShare)))],
      clamp: true,
      ticks: [0, 0.5, 1],
      tickFormat: percentOf,
      grid: true,
    },
    marks: [
      barY(bars, { x: "auction", y: "share", fill: colourOf, fillOpacity: 0.35 }),
      barY(bars, { x: "auction", y: "revenueShare", fill: colourOf }),
      text(stride > 1 ? [] : bars, {
        x: "auction",
        y: ({ revenueShare }) => (revenueShare < LOW_BAR ? revenueShare : 0),
        text: ({ revenueShare }) => percentOf(revenueShare),
        dy: -9,
        fill: ({ revenueShare }) => (revenueShare < LOW_BAR ? "var(--ink)" : "var(--card)"),
        fontWeight: 600,
      }),
      text(stride > 1 ? [] : bars, {
        x: "auction",
        y: "share",
        text: ({ share }) => percentOf(share),
        dy: -9,
        fill: "var(--ink)",
        stroke: "var(--card)",
      }),
      ruleY([0]),
    ],
  };
}
