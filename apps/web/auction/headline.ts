import type { AuctionResult } from "#auctioneer";
import type { Basis } from "#mechanism";
import { basisOf } from "#mechanism/explain.js";
import { amount, counted } from "#support";
import type { Figure } from "../shared/layout.js";
import { gapText, soughtBy } from "./gap.js";
import { ratesOf } from "./traffic.js";
import type { AuctionView } from "./view.js";

const PENDING = "…";

const GAP_NOTES: Record<Basis, string> = {
  exact: "certified",
  deduced: "certified",
  guessed: "if the guessed formulas hold",
  sampled: "estimated from samples",
};

const perSecond = (rate: number): string => `${amount(Math.round(rate))} a second`;

function finalFigures(result: AuctionResult): Figure[] {
  const { gap, rangeValue, cost } = result;
  const rounds = counted(cost.rounds, "round");
  const figures = [
    { label: "Welfare", value: amount(result.welfare), note: "total value of this outcome" },
    { label: "Revenue", value: amount(result.revenue), note: "all payments" },
  ];
  if (rangeValue !== undefined) {
    figures.push({ label: "Expected welfare", value: amount(result.expectedWelfare), note: "averaged over all draws" });
  }
  if (gap !== undefined) {
    const proof = `to the best ${soughtBy(result.settings)}, ${GAP_NOTES[basisOf(result)]}`;
    const value = gapText({ gap, welfare: rangeValue ?? result.welfare + gap });
    figures.push({ label: "Gap", value, note: result.certified ? proof : "not certified" });
  }
  const note = cost.seconds > 0 ? `${rounds}, ${perSecond(cost.queries / cost.seconds)}` : rounds;
  return [...figures, { label: "Values asked", value: amount(cost.queries), note }];
}

function runningFigures({ steps, traffic, priced, bidders, settings }: AuctionView): Figure[] {
  const step = steps.at(-1);
  const rate = ratesOf(traffic).at(-1);
  const note = rate && perSecond(rate.perSecond);
  const asked = { label: "Values asked", value: amount(traffic.at(-1)?.queries ?? 0), note };
  const sought = soughtBy(settings);
  if (!sought) return [asked];
  const source = sought === "lottery" ? "expected from the lottery so far" : "of the best allocation so far";
  return [
    { label: "Welfare", value: step ? amount(step.welfare) : PENDING, note: source },
    { label: "Gap", value: step ? gapText(step) : PENDING, note: "not yet certified" },
    { label: "Bidders priced", value: `${priced.length} of ${bidders.length}` },
    asked,
  ];
}

export function headlineFigures(view: AuctionView): Figure[] {
  return view.result ? finalFigures(view.result) : runningFigures(view);
}
