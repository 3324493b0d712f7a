import { misreports } from "#bidder/strategies";
import { type GivenSettings, type Mechanism, ownOf, resolveSettings } from "#mechanism";
import { deriveSeed, secretSeed } from "#random";
import type { StudyScenario } from "#scenarios";
import { InputError, indices, quote, suggestion, sum } from "#support";
import { sourcesOf } from "#user-files/mechanism-file.js";
import { localRunner, runJobs, runnerFor } from "../runner.js";
import { DRAWS, isUnrepeatable } from "../scoring/draws.js";
import { auditBidder, FINALISTS, liesFor } from "./audit-bidder.js";
import { MarketSimulator, type Run } from "./market-simulator.js";
import type { AuditResult, BidderAudit } from "./result.js";

/** Up to this many valued items a bidder, mechanisms work from whole tables, and seeds change only the draw. */
const TABLE_ITEMS = 12;
const SAMPLED_SEARCH_SEEDS = 2;
const RUNOFF_SEEDS = 3;
const REPEATS = 8;
/** Where each auction is one draw, gains are far noisier. */
const DRAWN_REPEATS = 4 * DRAWS;

export interface AuditRequest {
  readonly scenario: StudyScenario;
  readonly settings?: GivenSettings;
  readonly seed?: string;
  /** The names of the bidders to audit; all if absent. */
  readonly bidders?: readonly string[];
  /** Fresh seeds on which to measure each best lie again. */
  readonly repeats?: number;
  /** How many bidders to audit at once; 1 if absent. The result does not depend on it. */
  readonly threads?: number;
  /** Counts auctions with a liar in them. */
  readonly onProgress?: (done: number, total: number) => void;
}

function seatsNamed({ bidders }: StudyScenario, chosen?: readonly string[]): number[] {
  const names = bidders.map(({ name }) => name);
  if (names.length === 0) throw new InputError("An audit needs a scenario with at least one bidder.");
  return [...new Set(chosen ?? names)].map((name) => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`There is no bidder ${quote(name)}.${suggestion(name, names)}`);
  });
}

/**
 * Searches each bidder's misreports while the others tell the truth. `mechanism` takes the place of the one that the
 * settings name, and keeps the audit on this thread.
 */
export async function auditScenario(request: AuditRequest, mechanism?: Mechanism): Promise<AuditResult> {
  const { scenario, seed = secretSeed(), repeats: asked = REPEATS, onProgress } = request;
  if (!(Number.isInteger(asked) && asked >= 2)) throw new InputError(`repeats must be 2 or more, not ${asked}.`);
  const seats = seatsNamed(scenario, request.bidders);
  const settings = resolveSettings(request.settings, scenario.bidders.length);
  const own = ownOf(request.settings);
  const sources = sourcesOf(own ? [own] : []);
  const simulator = new MarketSimulator(scenario, request.settings ?? settings, mechanism);
  const thorough = simulator.valuations.every(
    (valuation) => misreports.singletonsOf(valuation, scenario.items.length).filter(Boolean).length <= TABLE_ITEMS,
  );
  const truthfulRuns = async (purpose: string, count: number): Promise<Run[]> => {
    const runs = [];
    for (const index of indices(count)) runs.push(await simulator.run(deriveSeed(seed, purpose, index)));
    return runs;
  };
  const firstRuns = await truthfulRuns("search", thorough ? 1 : SAMPLED_SEARCH_SEEDS);
  const [first] = firstRuns;
  const unrepeatable = await isUnrepeatable(first.result, async () => (await simulator.run(first.seed)).result);
  const isDrawn = unrepeatable || firstRuns.some(({ result }) => result.oneDraw);
  const searchRuns = isDrawn ? await truthfulRuns("search", DRAWS) : firstRuns;
  const runoffRuns = await truthfulRuns("runoff", searchRuns.length === 1 ? RUNOFF_SEEDS : 0);
  const repeats = request.repeats ?? (isDrawn ? DRAWN_REPEATS : REPEATS);
  const freshRuns = await truthfulRuns("fresh", repeats);
  const common = {
    scenario,
    settings,
    sources,
    mechanism,
    thorough,
    searchRuns,
    runoffRuns,
    freshRuns,
    comparisons: seats.length,
  };
  const jobs = seats.map((seat) => ({ ...common, seat }));

  const total = sum(
    jobs.map((job) => liesFor(job, simulator).length * searchRuns.length + FINALISTS * runoffRuns.length + repeats),
  );
  let done = 0;
  const tick = () => onProgress?.(++done, total);
  const threads = Math.min(request.threads ?? 1, seats.length);
  const runner = threads > 1 ? runnerFor(common, auditBidder, threads, tick) : localRunner(auditBidder, tick);
  const bidders: BidderAudit[] = [];
  await runJobs(runner, jobs, ({ seat }, audit) => {
    bidders[seats.indexOf(seat)] = audit;
  }).finally(() => runner.close());
  const certified = freshRuns.every(({ result }) => result.certified);
  const profitable = bidders.some((bidder) => bidder.profitable);
  return { version: 1, settings, seed, repeats, certified, profitable, bidders, ...(unrepeatable && { unrepeatable }) };
}
