import type { Mechanism, Settings } from "#mechanism";
import { deriveSeed } from "#random";
import type { StudyScenario } from "#scenarios";
import { InputError } from "#support";
import { type MechanismSource, withCode } from "#user-files/mechanism-file.js";
import { resolutionOf } from "../scoring/score.js";
import { testGain } from "../statistics/gain.js";
import { mean } from "../statistics/interval.js";
import { type Lie, liesOf } from "./lies.js";
import { MarketSimulator, type Run } from "./market-simulator.js";
import type { BidderAudit, RefusedLie } from "./result.js";

/** On one seed a lie can lead by luck, as by winning a tie. So many of the best meet again on others. */
export const FINALISTS = 5;

/** The audit of one bidder. */
export interface AuditJob {
  readonly scenario: StudyScenario;
  readonly settings: Settings;
  readonly sources?: readonly MechanismSource[];
  /** Takes the place of the one that the settings name. */
  readonly mechanism?: Mechanism;
  readonly seat: number;
  readonly thorough: boolean;
  /** Truthful runs: those on whose seeds the best lie is sought, those of its runoff, and those on which it is measured again. */
  readonly searchRuns: readonly Run[];
  readonly runoffRuns: readonly Run[];
  readonly freshRuns: readonly Run[];
  /** How many bidders' intervals must hold together. */
  readonly comparisons: number;
}

interface Trial extends AuditJob {
  readonly simulator: MarketSimulator;
  readonly tick: () => void;
}

async function measure(trial: Trial, runs: readonly Run[], lie: Lie) {
  const samples = [];
  for (const run of runs) {
    samples.push(await trial.simulator.gainOver(run, trial.seat, lie).finally(trial.tick));
  }
  return { gains: samples.map(({ gain }) => gain), exact: samples.every(({ exact }) => exact) };
}

/** Best first. A lie that makes the mechanism refuse the auction gains nothing, and is listed apart. */
async function search(trial: Trial, lies: readonly Lie[]) {
  const tried: (Lie & { gain: number })[] = [];
  const refused: RefusedLie[] = [];
  for (const lie of lies) {
    try {
      tried.push({ ...lie, gain: mean((await measure(trial, trial.searchRuns, lie)).gains) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.push({ description: lie.description, reason: error.message });
    }
  }
  if (tried.length === 0) throw new InputError(`No lie could be tried. ${refused[0].reason}`);
  return { tried: tried.sort((a, b) => b.gain - a.gain), refused };
}

/** `tick` is called after each auction. */
export async function auditBidder(job: AuditJob, tick: () => void): Promise<BidderAudit> {
  const simulator = new MarketSimulator(job.scenario, withCode(job.settings, job.sources), job.mechanism);
  const { seat, freshRuns, comparisons } = job;
  const trial = { ...job, simulator, tick };
  const { tried, refused } = await search(trial, liesFor(job, simulator));
  if (job.runoffRuns.length > 0) {
    const runoff = await search({ ...trial, searchRuns: job.runoffRuns }, tried.splice(0, FINALISTS));
    tried.unshift(...runoff.tried);
  }
  // The best of many noisy gains is too high, so what is reported comes from seeds that the search never saw.
  const { gains, exact } = await measure(trial, freshRuns, tried[0]);
  const isExact = exact && gains.every((gain) => gain === gains[0]);
  const average = (figure: (run: Run) => number): number => mean(freshRuns.map(figure));
  const resolution = average(({ result }) => resolutionOf(result, seat));
  const { interval, sign } = testGain(isExact ? [gains[0]] : gains, resolution, comparisons);
  const { name, maxGain } = freshRuns[0].result.bidders[seat];
  return {
    name,
    utility: average(({ result, seed }) => simulator.scorers[seat].score(result, seed).utility),
    ...(maxGain !== undefined && { maxGain: average(({ result }) => result.bidders[seat].maxGain ?? 0) }),
    ...interval,
    exact: isExact,
    profitable: sign > 0,
    liesTried: tried.length,
    lies: tried
      .filter((lie) => lie === tried.find(({ family }) => family === lie.family))
      .map(({ family, description, gain }) => ({ family, description, gain })),
    ...(refused.length > 0 && { refused }),
  };
}

export function liesFor(job: AuditJob, { valuations }: MarketSimulator): Lie[] {
  const { scenario, seat, searchRuns, thorough } = job;
  const { items, bidders } = scenario;
  const [run] = searchRuns;
  const { bundle, probabilities, queries = 0 } = run.result.bidders[seat];
  const chances = new Map(probabilities ? Object.entries(probabilities) : bundle.map((name) => [name, 1]));
  return liesOf({
    items,
    truth: valuations[seat],
    rivals: bidders.map(({ name }, rival) => ({ name, valuation: valuations[rival] })).toSpliced(seat, 1),
    chances: items.map(({ name }) => chances.get(name) ?? 0),
    answerCount: queries,
    seed: deriveSeed(run.seed, "lies", seat),
    thorough,
  });
}
