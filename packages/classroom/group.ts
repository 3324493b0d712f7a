import { breather } from "#auctioneer/conduct/breather.js";
import { type Item, localOracle } from "#bundles";
import type { GivenSettings, LoadedMechanism, MechanismResult } from "#mechanism";
import { usefulPart } from "#mechanism/surplus.js";
import { deriveSeed, Random } from "#random";
import { runDraws } from "#studies/scoring/draws.js";
import { resolutionOf, Scorer } from "#studies/scoring/score.js";
import { testGain } from "#studies/statistics/gain.js";
import { mean } from "#studies/statistics/interval.js";
import { indices } from "#support";
import { compileValuation } from "#valuations";
import type { OpenAuction, SeatResult } from "./entries.js";
import { bundlesOf, lookingUp, positionOf, scaled, type Table, tableOf } from "./table.js";

/** A robot that shades reports one of these shares of its values, in per cent. */
const SHADINGS = [70, 75, 80, 85, 90];

/** What an auction is held with. */
export interface Means {
  /** The class's. */
  readonly seed: string;
  /** The mechanism's code, if it is not built in. */
  readonly own?: LoadedMechanism;
  readonly signal?: AbortSignal;
}

interface Bidder {
  readonly name: string;
  readonly robot: boolean;
  readonly truth: Table;
  readonly report: Table;
}

export interface Group {
  readonly number: number;
  readonly items: readonly Item[];
  readonly bidders: readonly Bidder[];
  readonly settings: GivenSettings;
  readonly seed: string;
  readonly signal?: AbortSignal;
  breathe(): Promise<void>;
}

/** The groups as they stand when bidding closes, with a robot in each seat that has no report. */
export function groupsOf(auction: OpenAuction, { seed, own, signal }: Means): Group[] {
  const { id, market, groupSize, robotsShade } = auction;
  const settings = { ...auction.settings, mechanism: own ?? auction.settings.mechanism };
  const { items } = market.offer;
  const names = items.map(({ name }) => name);
  const random = new Random(seed, "robots", id);
  let robots = 0;
  const everybody = auction.seats.map(({ name, valuation, report }): Bidder => {
    const truth = tableOf(compileValuation(valuation, names), items.length);
    const shading = SHADINGS[random.below(SHADINGS.length)];
    if (name !== undefined && report) return { name, robot: false, truth, report };
    return { name: `Robot ${++robots}`, robot: true, truth, report: robotsShade ? scaled(truth, shading) : truth };
  });
  const breathe = breather();
  return indices(everybody.length / groupSize).map((place) => {
    const [number, bidders] = [place + 1, everybody.slice(place * groupSize, (place + 1) * groupSize)];
    return { number, items, bidders, settings, seed: deriveSeed(seed, "draw", id, number), signal, breathe };
  });
}

/** The same group, had one seat reported otherwise. */
export function withReport(group: Group, seat: number, report: Table): Group {
  return { ...group, bidders: group.bidders.with(seat, { ...group.bidders[seat], report }) };
}

/** Every mechanism of a class runs here. It gets the reports as oracles, and never a true value. The first draw counts. */
export function hold({ items, bidders, settings, seed, signal, breathe }: Group): Promise<MechanismResult[]> {
  signal?.throwIfAborted();
  const oracles = bidders.map(({ name, report }) => localOracle(name, lookingUp(report)));
  return runDraws({ items, oracles, settings, seed, signal, breathe });
}

export function scorerOfTruth({ items, bidders }: Group, seat: number): Scorer {
  return new Scorer(lookingUp(bidders[seat].truth), items, seat);
}

/** A lottery's bundle counts for what is awarded: what adds nothing by the report is withheld, whatever its worth. */
export async function scorerOfReport(group: Group, seat: number, result: MechanismResult): Promise<Scorer> {
  const { items, bidders } = group;
  const { name, truth, report } = bidders[seat];
  const { probabilities } = result.bidders[seat];
  const all = indices(items.length);
  if (!probabilities) return scorerOfTruth(group, seat);
  const possible = all.filter((item) => Object.hasOwn(probabilities, items[item].name));
  const { ask } = localOracle(name, lookingUp(report));
  const awarded = [...truth];
  for (const bundle of [...bundlesOf(possible), all]) {
    awarded[positionOf(bundle)] = truth[positionOf(await usefulPart(bundle, ask))];
  }
  return new Scorer(lookingUp(awarded), items, seat, possible);
}

/** What the truth earns a seat in each draw, and the least gain over it that means anything. */
export interface Baseline {
  readonly earnings: readonly number[];
  readonly resolution: number;
}

export function baselineOf(group: Group, seat: number, ifTruthful: readonly MechanismResult[]): Baseline {
  const scorer = scorerOfTruth(group, seat);
  const earnings = ifTruthful.map((draw) => scorer.score(draw, group.seed).utility);
  return { earnings, resolution: resolutionOf(ifTruthful[0], seat) };
}

/** What a report's draws earn on average, beside the truth. */
export function expectationsOf(
  { bidders, seed }: Group,
  scorer: Scorer,
  draws: readonly MechanismResult[],
  { earnings: honest, resolution }: Baseline,
): Pick<SeatResult, "expectedValue" | "expectedEarnings" | "expectedIfTruthful" | "gain"> {
  const own = draws.map((draw) => scorer.score(draw, seed));
  const gains = indices(Math.max(own.length, honest.length)).map(
    (draw) => own[draw % own.length].utility - honest[draw % honest.length],
  );
  return {
    expectedValue: mean(own.map((score) => score.value)),
    expectedEarnings: mean(own.map((score) => score.utility)),
    expectedIfTruthful: mean(honest),
    gain: testGain(gains, resolution, bidders.length).sign === 0 ? 0 : mean(gains),
  };
}
