import { sizeOf } from "#scenarios";
import { gainOf } from "#studies/scoring/score.js";
import { testGain } from "#studies/statistics/gain.js";
import { mean } from "#studies/statistics/interval.js";
import { indices, sum } from "#support";
import {
  allTruthful,
  keyOf,
  lineupOf,
  pairOf,
  type Series,
  scheduleOf,
  seatsOf,
  wholeSchedule,
} from "./plan/schedule.js";
import { isCoalition, type Tournament, TRUTHFUL } from "./plan/tournament.js";
import type { MatchRecord, Played } from "./play/match-record.js";
import type { ForfeitSummary, MarketFigures, Standing, TournamentResult, Verdict } from "./result.js";

/** A gain or loss below this share of what a bidder wins on average is as good as none. */
const NEGLIGIBLE = 0.01;

/** One match of an entrant, beside the match on the same seed in which its seat was truthful. */
interface Comparison extends MarketFigures {
  readonly gain: number;
  readonly utility: number;
  readonly resolution: number;
  readonly forfeited: boolean;
}

function matchesOf(played: Played, series: Series): readonly MatchRecord[] {
  const matches = played.get(keyOf(series));
  if (!matches) throw new Error(`The series ${keyOf(series)} was not played.`);
  return matches;
}

function averageFigures(all: readonly MarketFigures[]): MarketFigures {
  return { welfare: mean(all.map(({ welfare }) => welfare)), revenue: mean(all.map(({ revenue }) => revenue)) };
}

function compare(trial: MatchRecord, control: MatchRecord, seats: readonly number[]): Comparison {
  const total = (bySeat: readonly number[] = []): number => sum(seats.map((seat) => bySeat[seat] ?? 0));
  const truthful = total(control.utilities);
  const forfeited = trial.forfeits.some(({ seat }) => seats.includes(seat));
  const utility = forfeited ? Math.min(0, truthful) : total(trial.utilities);
  const { welfare, revenue } = trial;
  const gain = gainOf(truthful, utility, control.welfare);
  return { gain, utility, resolution: total(control.resolutions), forfeited, welfare, revenue };
}

function compareSeats(tournament: Tournament, played: Played, entry: Omit<Series, "seat" | "control">): Comparison[] {
  return indices(sizeOf(tournament.market).bidders).flatMap((seat) => {
    const { trial, control } = pairOf(tournament, { ...entry, seat });
    const seats = seatsOf(tournament, { ...entry, seat, control: false });
    const controls = matchesOf(played, control);
    return matchesOf(played, trial).map((match, at) => compare(match, controls[at], seats));
  });
}

function verdictOf(entrant: number, forfeits: number, sign: number): Verdict {
  if (entrant === TRUTHFUL) return "baseline";
  if (forfeits > 0) return "forfeits";
  if (sign > 0) return "pays";
  return sign < 0 ? "loses" : "ties";
}

function comparisonCount({ mechanisms, entrants }: Tournament): number {
  return Math.max(1, mechanisms.length * (entrants.length - 1));
}

/** The matches of one repeat share a market, seeds and what was learned, so each repeat is one sample. */
function standingOf(tournament: Tournament, played: Played, mechanism: number, entrant: number): Standing {
  const repeats = indices(tournament.repeats).map((repeat) =>
    compareSeats(tournament, played, { mechanism, repeat, entrant }),
  );
  const all = repeats.flat();
  const resolution = entrant === TRUTHFUL ? 0 : mean(all.map((match) => match.resolution));
  const gains = repeats.map((matches) => mean(matches.map(({ gain }) => gain)));
  const { interval: sampled, sign } = testGain(gains, resolution, comparisonCount(tournament));
  const interval = { gain: sampled.gain, low: sampled.low - resolution, high: sampled.high + resolution };
  const forfeits = all.filter(({ forfeited }) => forfeited).length;
  const verdict = verdictOf(entrant, forfeits, sign);
  const figures = averageFigures(all);
  const negligible = resolution + (NEGLIGIBLE * figures.welfare) / sizeOf(tournament.market).bidders;
  return {
    mechanism: tournament.mechanisms[mechanism].mechanism,
    strategy: tournament.entrants[entrant].name,
    ...interval,
    verdict,
    undecided: verdict === "ties" && Math.max(-interval.low, interval.high) > negligible,
    coalition: isCoalition(tournament.entrants[entrant]),
    utility: mean(all.map(({ utility }) => utility)),
    resolution,
    ...figures,
    matches: all.length,
    forfeits,
  };
}

/** A gain too small to resolve counts as none, so that it does not rank above truthful bidding. */
function byRank(a: Standing, b: Standing): number {
  const tier = ({ coalition, forfeits }: Standing): number => (coalition ? 2 : Math.min(1, forfeits));
  const resolved = ({ gain, resolution }: Standing): number => (Math.abs(gain) <= resolution ? 0 : gain);
  return tier(a) - tier(b) || resolved(b) - resolved(a);
}

function summariseForfeits(tournament: Tournament, played: Played): ForfeitSummary[] {
  const summaries = new Map<string, ForfeitSummary>();
  for (const series of wholeSchedule(tournament)) {
    for (const { seat, cause, reason } of matchesOf(played, series).flatMap(({ forfeits }) => forfeits)) {
      const { mechanism } = tournament.mechanisms[series.mechanism];
      const strategy = tournament.entrants[lineupOf(tournament, series)[seat]].name;
      const key = JSON.stringify([mechanism, strategy, cause]);
      const summary = summaries.get(key) ?? { mechanism, strategy, cause, reason, matches: 0 };
      summaries.set(key, { ...summary, matches: summary.matches + 1 });
    }
  }
  return [...summaries.values()];
}

/** Sums run in the order of the schedule, never that of play, so the result is the same to the last bit. */
export function summarise(tournament: Tournament, played: Played): TournamentResult {
  const { seed, market, rivals, repeats, rounds, ringSize, entrants } = tournament;
  const byMechanism = tournament.mechanisms.map((_, mechanism) =>
    entrants.map((_, entrant) => standingOf(tournament, played, mechanism, entrant)).sort(byRank),
  );
  return {
    version: 1,
    seed,
    market: { ...sizeOf(market), generated: "generate" in market },
    rivals,
    repeats,
    rounds,
    ringSize,
    matches: scheduleOf(tournament, 0).length * repeats * rounds,
    comparisons: comparisonCount(tournament),
    entrants: entrants.map(({ name, description, kind }) => ({ name, description, kind })),
    mechanisms: tournament.mechanisms.map((settings, mechanism) => {
      const truthful = indices(repeats).flatMap((repeat) => matchesOf(played, allTruthful(mechanism, repeat)));
      return {
        mechanism: settings.mechanism,
        settings,
        ...averageFigures(truthful),
        withEntrants: averageFigures(byMechanism[mechanism]),
        certified: truthful.every(({ certified }) => certified),
      };
    }),
    standings: byMechanism.flat(),
    forfeits: summariseForfeits(tournament, played),
  };
}

/** The standings over the repeats that are whole, from the first on. An interval needs two. */
export function summariseSoFar(tournament: Tournament, played: Played, earlier?: TournamentResult) {
  const isWhole = (repeat: number): boolean => scheduleOf(tournament, repeat).every((one) => played.has(keyOf(one)));
  let repeats = earlier?.repeats ?? 0;
  while (repeats < tournament.repeats && isWhole(repeats)) repeats++;
  if (repeats < 2 || repeats === earlier?.repeats) return earlier;
  // The seed would give away the matches that are still to come.
  return { ...summarise({ ...tournament, repeats }, played), ...(repeats < tournament.repeats && { seed: "" }) };
}
