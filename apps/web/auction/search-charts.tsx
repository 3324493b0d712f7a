import { areaY, dot, gridY, lineY, type PlotOptions, ruleX, ruleY } from "@observablehq/plot";
import { shortAmount } from "../shared/axis.js";
import { Chart, Legend } from "../shared/chart.js";
import { relativeGap, type Sought } from "./gap.js";
import type { Step } from "./view.js";

/** A logarithmic axis has no place for 0. */
const LEAST_GAP = 1e-12;

interface Props {
  readonly steps: readonly Step[];
  /** The step that the slider is on. */
  readonly marked: Step;
  readonly sought: Sought;
}

function powerOfTen(value: number): string {
  const digits = [...String(Math.round(-Math.log10(value)))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return value === 1 ? "1" : `10⁻${digits.join("")}`;
}

function curve({ steps, marked }: Props, y: (step: Step) => number, colour: string): PlotOptions {
  const last = steps.at(-1)?.step ?? 0;
  return {
    height: 235,
    marginLeft: 58,
    marginTop: 12,
    marginBottom: 40,
    x: {
      label: "Step",
      domain: [0, Math.max(1, last)],
      ...(last < 7 ? { ticks: steps.map(({ step }) => step) } : { ticks: 5 }),
      tickFormat: shortAmount,
    },
    marks: [
      ruleX([marked], { x: "step", stroke: "var(--faint)", strokeDasharray: "3 3" }),
      lineY(steps, { x: "step", y, stroke: colour, strokeWidth: 2.5 }),
      dot([marked], { x: "step", y, r: 5, fill: colour, stroke: "var(--card)" }),
    ],
  };
}

function welfareOptions(props: Props): PlotOptions {
  const { marks, ...frame } = curve(props, ({ welfare }) => welfare, "var(--blue)");
  const top = Math.max(...props.steps.map(({ welfare }) => welfare)) || 1;
  return {
    ...frame,
    y: { label: null, domain: [0, top], nice: 4, ticks: 4, grid: true, tickFormat: shortAmount },
    marks: [areaY(props.steps, { x: "step", y: "welfare", fill: "var(--blue)", fillOpacity: 0.1 }), ruleY([0]), marks],
  };
}

/** The band between the welfare and its bound holds the best allocation. */
function boundOptions(props: Props): PlotOptions {
  const bound = ({ welfare, gap }: Step) => welfare + gap;
  const { marks, ...frame } = curve(props, ({ welfare }) => welfare, "var(--blue)");
  const band = areaY(props.steps, { x: "step", y1: "welfare", y2: bound, fill: "var(--orange)", fillOpacity: 0.12 });
  return {
    ...frame,
    y: { label: null, nice: 4, ticks: 4, grid: true, tickFormat: shortAmount },
    marks: [band, curve(props, bound, "var(--orange)").marks, marks],
  };
}

function gapOptions(props: Props): PlotOptions {
  const y = (step: Step) => Math.max(LEAST_GAP, relativeGap(step));
  const { marks, ...frame } = curve(props, y, "var(--orange)");
  const decades = Math.max(2, Math.ceil(-Math.log10(Math.min(...props.steps.map(y)))));
  const stride = Math.ceil(decades / 4);
  const ticks = Array.from({ length: Math.ceil(decades / stride) + 1 }, (_, tick) => 10 ** (-tick * stride));
  return {
    ...frame,
    y: { type: "log", label: null, domain: [Math.min(...ticks), 1], ticks, tickFormat: powerOfTen },
    marks: [gridY(ticks), marks],
  };
}

export function SearchCharts(props: Props) {
  const inputs = [props.steps, props.marked.step];
  if (props.sought === "allocation") {
    return (
      <div class="search-charts">
        <figure>
          <figcaption>
            Welfare and its bound <small>the best allocation lies between them</small>
          </figcaption>
          <Legend
            entries={[
              ["blue", "best found"],
              ["orange", "none is worth more"],
            ]}
          />
          <Chart
            label="The welfare and its upper bound at each step"
            options={() => boundOptions(props)}
            inputs={inputs}
          />
        </figure>
      </div>
    );
  }
  return (
    <div class="search-charts">
      <figure>
        <figcaption>
          Welfare <small>expected from the lottery alone</small>
        </figcaption>
        <Chart label="Expected welfare at each step" options={() => welfareOptions(props)} inputs={inputs} />
      </figure>
      <figure>
        <figcaption>
          Gap <small>the most still to gain, relative to welfare</small>
        </figcaption>
        <Chart label="The gap at each step, on a logarithmic scale" options={() => gapOptions(props)} inputs={inputs} />
      </figure>
    </div>
  );
}
