import { chancesOf } from "#auctioneer/announce.js";
import type { MechanismResult } from "#mechanism";
import { gainOf } from "#studies/scoring/score.js";
import { indices } from "#support";
import type { OpenAuction, Reasons, SeatResult, Settlement } from "./entries.js";
import {
  baselineOf,
  expectationsOf,
  type Group,
  groupsOf,
  hold,
  type Means,
  scorerOfReport,
  scorerOfTruth,
  withReport,
} from "./group.js";
import { positionOf } from "./table.js";

function reasonsOf({ branch, bidders }: MechanismResult, seat: number): Reasons {
  const { name, price, welfareWithout, chargeShare, active } = bidders[seat];
  const wasOffered = branch?.kind === "grand-bundle" ? branch.bidder === name : undefined;
  return { branch: branch?.kind, wasOffered, price, welfareWithout, chargeShare, active };
}

async function settleSeat(group: Group, draws: readonly MechanismResult[], seat: number): Promise<SeatResult> {
  const [result] = draws;
  const { items, bidders } = group;
  const { name, robot, truth, report } = bidders[seat];
  const { bundle, payment, value: reportedValue } = result.bidders[seat];
  const all = indices(items.length);
  const value = truth[positionOf(all.filter((item) => bundle.includes(items[item].name)))];
  const truthful = report.every((said, position) => gainOf(truth[position], said, said) === 0);
  const baseline = baselineOf(group, seat, truthful ? draws : await hold(withReport(group, seat, truth)));
  const scorer = truthful ? scorerOfTruth(group, seat) : await scorerOfReport(group, seat, result);
  return {
    ...{ group: group.number, name, robot, bundle, value, reportedValue, payment, earnings: value - payment },
    ...chancesOf(result, result.bidders[seat]),
    ...reasonsOf(result, seat),
    ...expectationsOf(group, scorer, draws, baseline),
    truthful,
    trueValues: all.map((item) => truth[positionOf([item])]),
    reportedValues: all.map((item) => report[positionOf([item])]),
  };
}

async function bestWelfareOf(group: Group): Promise<number> {
  const bidders = group.bidders.map((bidder) => ({ ...bidder, report: bidder.truth }));
  return (await hold({ ...group, bidders, settings: { mechanism: "exact-vcg" } }))[0].welfare;
}

/** Holds each group's auction, and holds it again for each seat that lied, with the truth in its place. */
export async function settle(
  auction: OpenAuction,
  means: Means,
  onGroup?: (number: number) => void,
): Promise<Settlement> {
  const seats: SeatResult[] = [];
  let bestWelfare = 0;
  for (const group of groupsOf(auction, means)) {
    onGroup?.(group.number);
    const draws = await hold(group);
    for (const seat of group.bidders.keys()) seats.push(await settleSeat(group, draws, seat));
    bestWelfare += await bestWelfareOf(group);
  }
  return { seats, bestWelfare };
}
