import type { CurvePoint, Row } from "#classroom";
import { SLIDER } from "#classroom/plan.js";
import { sum } from "#support";
import { money } from "../classroom/wording.js";

// Plain SVG: the charting library of the other pages would triple what a roomful of phones must load.
const FRAME = { width: 300, height: 168, left: 34, right: 290, top: 22, bottom: 148 };
/** Reports beyond the slider, up to the cap, get at most the width of so many per cent. */
const BEYOND_SLIDER = 50;
/** Losses get at most this much of the height that earnings get, or a large one would flatten the peak. */
const LOSSES = 0.6;

type Point = Pick<CurvePoint, "percent" | "earnings">;

/** Where a report stands on the slider. One that was typed stands where its values add up to the same. */
function ownPoint({ trueValues, reportedValues, expectedEarnings }: Row): Point & { isOnCurve: boolean } {
  const factor = sum(reportedValues) / sum(trueValues);
  const isOnCurve = trueValues.every((value, item) => Math.abs(factor * value - reportedValues[item]) <= 1e-9 * value);
  return { percent: 100 * factor, earnings: expectedEarnings, isOnCurve };
}

function scalesOf(points: readonly Point[], cap: number) {
  const beyond = Math.min(BEYOND_SLIDER, cap - SLIDER.most);
  const x = (percent: number): number => {
    const shown =
      percent <= SLIDER.most
        ? percent
        : SLIDER.most + beyond * Math.min(1, (percent - SLIDER.most) / (cap - SLIDER.most));
    return FRAME.left + ((FRAME.right - FRAME.left) * shown) / (SLIDER.most + beyond);
  };
  const most = Math.max(0, ...points.map(({ earnings }) => earnings));
  const loss = -Math.min(0, ...points.map(({ earnings }) => earnings));
  const lossShown = most > 0 ? Math.min(loss, LOSSES * most) : loss;
  const y = (earnings: number): number => {
    const shown = earnings < 0 ? (earnings * lossShown) / loss : earnings;
    return FRAME.top + (FRAME.bottom - FRAME.top) * (most + lossShown > 0 ? (most - shown) / (most + lossShown) : 0.5);
  };
  return { x, y, most, loss, isSqueezed: lossShown < loss };
}

const TICK = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const tickOf = (earnings: number): string => TICK.format(earnings).replace("-", "−");

function findingOf(points: readonly CurvePoint[]): string {
  const best = points.reduce((top, point) => (point.gain > top.gain ? point : top));
  if (best.gain > 0)
    return `The peak is at ${Math.round(best.percent)}% of your values, which earns ${money(best.earnings)}.`;
  return "No point is above the truth.";
}

/** Why a report on the curve earns less than the truth. */
function lossText(percent: number): string {
  const why =
    percent < 100
      ? "lost you more in winnings than it saved in payments"
      : "added more to your payments than to your winnings";
  return `Reporting ${Math.round(percent)}% of your values ${why}.`;
}

/** Expected earnings against the slider, with the truth and the person's own report marked. */
export function Curve({ row, points, isAverage }: { row: Row; points: readonly CurvePoint[]; isAverage: boolean }) {
  if (points.length === 0) return null;
  const [own, cap] = [ownPoint(row), points[points.length - 1].percent];
  const { x, y, most, loss, isSqueezed } = scalesOf([...points, own], cap);
  const line = [...points, ...(own.isOnCurve ? [own] : [])].sort((a, b) => a.percent - b.percent);
  const ticks = [0, 50, 100, 150, SLIDER.most].map((percent) => [percent, `${percent}%`] as const);
  const across = x(cap) - x(SLIDER.most) > 34 ? [...ticks, [cap, "cap"] as const] : ticks;
  const upward = [0, ...[most, -loss].filter((earnings) => Math.abs(y(earnings) - y(0)) > 12)];
  const title = isAverage ? "Each report's average earnings" : "What each report would earn";
  const isLow = y(own.earnings) > FRAME.bottom - 20;
  return (
    <figure class="curve">
      <figcaption>{title}</figcaption>
      <svg
        viewBox={`0 0 ${FRAME.width} ${FRAME.height}`}
        role="img"
        aria-label={`${title}, against the share of your values that you report`}
      >
        {upward.map((earnings) => (
          <text key={earnings} x={FRAME.left - 6} y={y(earnings) + 4} text-anchor="end">
            {tickOf(earnings)}
          </text>
        ))}
        {across.map(([percent, label]) => (
          <text key={label} x={x(percent)} y={FRAME.height - 3} text-anchor="middle">
            {label}
          </text>
        ))}
        <line x1={FRAME.left} x2={FRAME.right} y1={y(0)} y2={y(0)} />
        <polyline points={line.map(({ percent, earnings }) => `${x(percent)},${y(earnings)}`).join(" ")} />
        <g class="truth">
          <line x1={x(100)} x2={x(100)} y1={FRAME.top - 6} y2={FRAME.bottom + 4} />
          <circle cx={x(100)} cy={y(row.expectedIfTruthful)} r={4} />
          <text x={x(100)} y={FRAME.top - 10} text-anchor="middle">
            the truth
          </text>
        </g>
        <g class="own">
          <circle cx={x(own.percent)} cy={y(own.earnings)} r={5.5} />
          <text x={x(own.percent)} y={y(own.earnings) + (isLow ? -11 : 19)} text-anchor="middle">
            you
          </text>
        </g>
      </svg>
      <p>
        <strong>{findingOf(points)}</strong> {own.isOnCurve && row.gain < 0 && lossText(own.percent)}{" "}
        <small>
          Across: the share of your values that you report, with your rivals' reports unchanged.
          {!own.isOnCurve && " You typed values of your own, so your point may lie off the curve."}
          {isSqueezed && " Losses are drawn smaller."}
        </small>
      </p>
    </figure>
  );
}
