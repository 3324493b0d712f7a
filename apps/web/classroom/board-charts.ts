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

/** A row for each mechanism, on one scale, with the title and the mean written above its dots. */
export function gainsChart(
  { mechanisms, lies }: Board,
  width: number,
  height: number,
  captionOf: (row: number) => string,
): PlotOptions {
  const reach = lies.reduce((most, { gain }) => Math.max(most, Math.abs(gain)), 0) || 1;
  const rows = mechanisms.map(({ mechanism }) => mechanism);
  const room = (height - 24) / rows.length;
  const [above, below] = [{ dy: -room / 4 }, { dy: room / 5 }];
  const lied = mechanisms.filter((summary) => summary.lies > 0);
  return {
    height,
    marginTop: 0,
    marginLeft: 12,
    marginRight: 12,
    marginBottom: 24,
    x: { label: null, domain: [-reach, reach], nice: true, ticks: 6, tickFormat: shortAmount },
    y: { axis: null, type: "band", domain: rows, padding: 0 },
    marks: [
      tickX(rows, { x: 0, y: (row) => row, stroke: "var(--faint)", insetTop: room * 0.42 }),
      dot(lies, { x: "gain", y: "mechanism", fill: colourOf, fillOpacity: 0.45, r: 5, ...below }),
      dot(lied, { x: "meanGain", y: "mechanism", symbol: "diamond", fill: "var(--ink)", r: 5, ...below }),
      text(rows, {
        y: (row) => row,
        text: (row, position) => `${titleOf(row)}: ${captionOf(position)}`,
        frameAnchor: "left",
        dx: -12,
        fill: "var(--ink)",
        fontSize: Math.min(15, width / 28),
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
    y: { label: null, domain: [0, 1], ticks: [0, 0.5, 1], tickFormat: percentOf, grid: true },
    marks: [
      barY(bars, { x: "auction", y: "share", fill: colourOf }),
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
