import { barX, type PlotOptions, ruleX, text } from "@observablehq/plot";
import { amount } from "#support";
import type { TournamentResult } from "#tournament";
import { axisLabels, shortAmount } from "../shared/axis.js";
import { Chart } from "../shared/chart.js";

interface Props {
  readonly mechanisms: TournamentResult["mechanisms"];
  readonly figure: "welfare" | "revenue";
  readonly title: string;
}

function marketOptions({ mechanisms, figure, title }: Props, width: number): PlotOptions {
  const names = mechanisms.map(({ mechanism }) => mechanism);
  const bars = mechanisms.flatMap((summary) => [
    { mechanism: summary.mechanism, fill: "var(--blue)", value: summary[figure] },
    { mechanism: summary.mechanism, fill: "var(--faint)", value: summary.withEntrants[figure] },
  ]);
  const place = { fy: "mechanism", y: "fill", x: "value" };
  return {
    height: 60 * mechanisms.length + 50,
    marginLeft: axisLabels(names, width / 2).margin,
    marginRight: 60,
    marginBottom: 44,
    x: { label: `${title} of a match`, grid: true, ticks: width / 130, tickFormat: shortAmount },
    y: { axis: null, domain: ["var(--blue)", "var(--faint)"] },
    fy: { label: null, axis: "left", domain: names, padding: 0.2 },
    marks: [
      barX(bars, { ...place, fill: "fill" }),
      text(bars, { ...place, text: ({ value }) => amount(value), textAnchor: "start", dx: 6, fill: "var(--ink)" }),
      ruleX([0]),
    ],
  };
}

export function MarketChart(props: Props) {
  const values = props.mechanisms.map((summary) => `${summary.mechanism} ${amount(summary[props.figure])}`);
  return (
    <figure>
      <figcaption>{props.title}</figcaption>
      <Chart
        label={`${props.title} with truthful bidders: ${values.join(", ")}`}
        options={(width) => marketOptions(props, width)}
        inputs={[props.mechanisms]}
      />
    </figure>
  );
}
