import type { AuctionResult } from "#auctioneer";
import type { Basis } from "#mechanism";
import { sellsByLottery } from "#mechanism/core/settings.js";
import { basisOf } from "#mechanism/explain.js";
import { amount, counted } from "#support";
import type { Figure } from "../shared/layout.js";
import { gapText } from "./gap.js";
import { ratesOf } from "./traffic.js";
import type { AuctionView } from "./view.js";

const PENDING = "…";

const GAP_NOTES: Record<Basis, string> = {
  exact: "to the best lottery, certified",
  guessed: "to the best lottery, if the guessed formulas hold",
  sampled: "to the best lottery, estimated from samples",
};

const perSecond = (rate: number): string => `${amount(Math.round(rate))} a second`;

function finalFigures(result: AuctionResult): Figure[] {
  const { gap, rangeValue, cost } = result;
  const rounds = counted(cost.rounds, "round");
  const figures = [
    { label: "Welfare", value: amount(result.welfare), note: "total value of this outcome" },
    { label: "Revenue", value: amount(result.revenue), note: "all payments" },
  ];
  if (gap !== undefined && rangeValue !== undefined) {
    const note = result.certified ? GAP_NOTES[basisOf(result)] : "not certified";
    figures.push(
      { label: "Expected welfare", value: amount(result.expectedWelfare), note: "averaged over all draws" },
      { label: "Gap", value: gapText({ gap, welfare: rangeValue }), note },
    );
  }
  const note = cost.seconds > 0 ? `${rounds}, ${perSecond(cost.queries / cost.seconds)}` : rounds;
  return [...figures, { label: "Values asked", value: amount(cost.queries), note }];
}

function runningFigures({ steps, traffic, priced, bidders, settings }: AuctionView): Figure[] {
  const step = steps.at(-1);
  const rate = ratesOf(traffic).at(-1);
  const note = rate && perSecond(rate.perSecond);
  const asked = { label: "Values asked", value: amount(traffic.at(-1)?.queries ?? 0), note };
  if (!sellsByLottery(settings.mechanism) && settings.mechanism !== "public-projects") return [asked];
  return [
    { label: "Welfare", value: step ? amount(step.welfare) : PENDING, note: "expected from the lottery so far" },
    { label: "Gap", value: step ? gapText(step) : PENDING, note: "not yet certified" },
    { label: "Bidders priced", value: `${priced.length} of ${bidders.length}` },
    asked,
  ];
}

export function headlineFigures(view: AuctionView): Figure[] {
  return view.result ? finalFigures(view.result) : runningFigures(view);
}
