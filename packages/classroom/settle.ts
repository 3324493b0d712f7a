import { setImmediate } from "node:timers/promises";
import { chancesOf } from "#auctioneer/announce.js";
import { type Item, localOracle } from "#bundles";
import type { GivenSettings, LoadedMechanism, MechanismResult } from "#mechanism";
import { usefulPart } from "#mechanism/surplus.js";
import { deriveSeed } from "#random";
import { runDraws } from "#studies/scoring/draws.js";
import { gainOf, resolutionOf, Scorer } from "#studies/scoring/score.js";
import { intervalOf, mean } from "#studies/statistics/interval.js";
import { indices } from "#support";
import { compileValuation } from "#valuations";
import type { OpenAuction, SeatResult, Settlement } from "./lesson.js";
import { bundlesOf, lookingUp, positionOf, type Table, tableOf } from "./table.js";

const BREATHE_EVERY_MS = 25;

export const isRobotName = (name: string): boolean => /^\s*robot \d+\s*$/i.test(name);

interface Bidder {
  readonly name: string;
  readonly robot: boolean;
  readonly truth: Table;
  readonly report: Table;
}

interface Group {
  readonly number: number;
  readonly items: readonly Item[];
  readonly bidders: readonly Bidder[];
  readonly settings: GivenSettings;
  readonly seed: string;
  breathe(): Promise<void>;
}

/** Every mechanism of a class runs here. It gets the reports as oracles, and never a true value. The first draw counts. */
function run(group: Group, reports: readonly Table[], settings: GivenSettings): Promise<MechanismResult[]> {
  const { items, bidders, seed, breathe } = group;
  const oracles = reports.map((report, seat) => localOracle(bidders[seat].name, lookingUp(report)));
  return runDraws({ items, oracles, settings, seed, breathe });
}

/** A lottery's bundle counts for what is awarded: what adds nothing by the report is withheld, whatever its worth. */
async function scorerOfReport({ items, bidders }: Group, result: MechanismResult, seat: number): Promise<Scorer> {
  const { name, truth, report } = bidders[seat];
  const { probabilities } = result.bidders[seat];
  const all = indices(items.length);
  if (!probabilities) return new Scorer(lookingUp(truth), items, seat);
  const possible = all.filter((item) => Object.hasOwn(probabilities, items[item].name));
  const { ask } = localOracle(name, lookingUp(report));
  const awarded = [...truth];
  for (const bundle of [...bundlesOf(possible), all]) {
    awarded[positionOf(bundle)] = truth[positionOf(await usefulPart(bundle, ask))];
  }
  return new Scorer(lookingUp(awarded), items, seat, possible);
}

async function settleSeat(group: Group, draws: readonly MechanismResult[], seat: number): Promise<SeatResult> {
  const [result] = draws;
  const { items, bidders, settings, seed } = group;
  const { name, robot, truth, report } = bidders[seat];
  const { bundle, payment, value: reportedValue } = result.bidders[seat];
  const all = indices(items.length);
  const value = truth[positionOf(all.filter((item) => bundle.includes(items[item].name)))];
  const truthful = report.every((said, position) => gainOf(truth[position], said, said) === 0);
  const reports = bidders.map((other, place) => (place === seat ? truth : other.report));
  const ifTruthful = truthful ? draws : await run(group, reports, settings);

  const byTruth = new Scorer(lookingUp(truth), items, seat);
  const byReport = truthful ? byTruth : await scorerOfReport(group, result, seat);
  const honest = ifTruthful.map((draw) => byTruth.score(draw, seed).utility);
  const own = draws.map((draw) => byReport.score(draw, seed));
  const gains = indices(Math.max(own.length, honest.length)).map(
    (draw) => own[draw % own.length].utility - honest[draw % honest.length],
  );
  // Among draws, only a gain beyond their noise is one.
  const noise = gains.length > 1 ? intervalOf(gains, bidders.length).high - mean(gains) : 0;
  const gain = mean(gains);
  return {
    ...{ group: group.number, name, robot, bundle, value, reportedValue, payment, earnings: value - payment },
    ...chancesOf(result, result.bidders[seat]),
    expectedValue: mean(own.map((score) => score.value)),
    expectedEarnings: mean(own.map((score) => score.utility)),
    expectedIfTruthful: mean(honest),
    gain: Math.abs(gain) > noise + resolutionOf(ifTruthful[0], seat) ? gain : 0,
    truthful,
    trueValues: all.map((item) => truth[positionOf([item])]),
    reportedValues: all.map((item) => report[positionOf([item])]),
  };
}

/** Lets the server answer its phones while a large class is settled. */
function breather(): () => Promise<void> {
  let breathedAt = performance.now();
  return async () => {
    if (performance.now() - breathedAt < BREATHE_EVERY_MS) return;
    await setImmediate();
    breathedAt = performance.now();
  };
}

/** Holds each group's auction, and holds it again for each seat that lied, with the truth in its place. */
export async function settle(auction: OpenAuction, classSeed: string, own?: LoadedMechanism): Promise<Settlement> {
  const { id, market, groupSize } = auction;
  const settings = { ...auction.settings, mechanism: own ?? auction.settings.mechanism };
  const { items } = market.offer;
  const names = items.map(({ name }) => name);
  let robots = 0;
  const everybody = auction.seats.map(({ name, valuation, report }): Bidder => {
    const truth = tableOf(compileValuation(valuation, names), items.length);
    if (name !== undefined && report) return { name, robot: false, truth, report };
    return { name: `Robot ${++robots}`, robot: true, truth, report: truth };
  });

  const breathe = breather();
  const seats: SeatResult[] = [];
  let bestWelfare = 0;
  for (let number = 1; seats.length < everybody.length; number++) {
    const bidders = everybody.slice(seats.length, seats.length + groupSize);
    const group = { number, items, bidders, settings, seed: deriveSeed(classSeed, "draw", id, number), breathe };
    const [reports, truths] = [bidders.map(({ report }) => report), bidders.map(({ truth }) => truth)];
    const draws = await run(group, reports, settings);
    for (const seat of bidders.keys()) seats.push(await settleSeat(group, draws, seat));
    bestWelfare += (await run(group, truths, { mechanism: "exact-vcg" }))[0].welfare;
  }
  return { seats, bestWelfare };
}
