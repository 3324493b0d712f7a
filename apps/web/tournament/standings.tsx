import { dot, type PlotOptions, ruleX, ruleY, text } from "@observablehq/plot";
import { amount, counted, indices } from "#support";
import type { Standing } from "#tournament";
import { shownVerdict } from "#tournament/explain.js";
import { axisLabels, shortAmount } from "../shared/axis.js";
import { Chart } from "../shared/chart.js";
import { Name } from "../shared/layout.js";
import { type Column, Table } from "../shared/table.js";
import { tidied } from "./tidied.js";

/** Each verdict has a shape of its own, so colour is never the only sign. */
const LOOKS: Record<ReturnType<typeof shownVerdict>, { colour: string; symbol: string }> = {
  pays: { colour: "var(--orange)", symbol: "triangle" },
  ties: { colour: "var(--muted)", symbol: "circle" },
  undecided: { colour: "var(--muted)", symbol: "wye" },
  loses: { colour: "var(--blue)", symbol: "square" },
  baseline: { colour: "var(--ink)", symbol: "diamond" },
  forfeits: { colour: "var(--faint)", symbol: "cross" },
};

const signed = (value: number): string => (value > 0 ? `+${amount(value)}` : amount(value).replace(/^-/, "−"));

/** A forfeit costs a whole match's utility, beside which every other gain would look like 0. */
function gainDomain(all: readonly Standing[]): [number, number] {
  const standings = all.filter(({ forfeits }) => forfeits === 0);
  const least = Math.min(0, ...standings.map(({ low }) => low));
  const most = Math.max(0, ...standings.map(({ high }) => high));
  const padding = (most - least) / 20 || 1;
  return [least - padding, most + padding];
}

function gainOptions(standings: readonly Standing[], width: number): PlotOptions {
  const names = standings.map(({ strategy, coalition }) => (coalition ? `${strategy} (together)` : strategy));
  const { labels, margin } = axisLabels(names, width / 2.5);
  const domain = gainDomain(standings);
  const y = indices(standings.length);
  const colour = (standing: Standing) => LOOKS[shownVerdict(standing)].colour;
  const symbol = (standing: Standing) => LOOKS[shownVerdict(standing)].symbol;
  const offChart = (isOff: (gain: number) => boolean, textAnchor: "start" | "end", dx: number) => {
    const label = ({ gain }: Standing) => (isOff(gain) ? `${signed(gain)}, off the chart` : "");
    return text(standings, { y, x: "gain", text: label, textAnchor, dx, dy: -9, fill: "var(--muted)" });
  };
  return {
    height: 36 * standings.length + 56,
    marginLeft: margin,
    marginTop: 12,
    marginBottom: 44,
    x: {
      label: "Gain over truthful bidding",
      domain,
      clamp: true,
      grid: true,
      ticks: width / 110,
      tickFormat: shortAmount,
    },
    y: { type: "point", label: null, grid: true, tickSize: 0, tickFormat: (row: number) => labels[row] },
    marks: [
      ruleX([0], { stroke: "var(--ink)" }),
      ruleY(standings, { y, x1: "low", x2: "high", stroke: colour, strokeWidth: 3, strokeLinecap: "round" }),
      dot(standings, { y, x: "gain", r: 6, fill: colour, stroke: "var(--card)", symbol }),
      offChart((gain) => gain < domain[0], "start", 10),
      offChart((gain) => gain > domain[1], "end", -10),
    ],
  };
}

function verdictOf(standing: Standing) {
  const [verdict, { forfeits }] = [shownVerdict(standing), standing];
  return <span class={`verdict ${verdict}`}>{forfeits > 0 ? counted(forfeits, "forfeit") : verdict}</span>;
}

const intervalOf = ({ verdict, low, high }: Standing) =>
  verdict === "baseline" ? "" : low === high ? signed(low) : `${signed(low)} to ${signed(high)}`;

const COLUMNS: readonly Column<Standing>[] = [
  [
    "Strategy",
    ({ strategy, coalition }) => (
      <>
        <Name name={strategy} /> {coalition && <small>together</small>}
      </>
    ),
    "name",
  ],
  ["Gain", ({ gain }) => signed(gain), "number"],
  ["95% interval", intervalOf, "number interval"],
  ["Verdict", verdictOf],
];

export function Standings({ standings }: { standings: readonly Standing[] }) {
  return (
    <div class="columns standings">
      <Chart
        label="Each strategy's gain and its interval, as in the table"
        options={(width) => gainOptions(standings.map(tidied), width)}
        inputs={standings}
      />
      <Table label="Standings" columns={COLUMNS} rows={standings.map(tidied)} />
    </div>
  );
}
