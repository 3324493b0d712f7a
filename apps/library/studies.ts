// Each function imports its work when it is called, so that a bidder that uses the library loads none of it.
import type { MechanismChoice, Tuning } from "#mechanism";
import type { MarketRecipe, StudyScenario } from "#scenarios";
import type { AuditRequest } from "#studies/audit/audit.js";
import type { AuditResult } from "#studies/audit/result.js";
import type { CompareOptions, Comparison } from "#studies/compare/compare.js";
import type { ExperimentResult } from "#studies/experiment/result.js";
import type { ExperimentOptions } from "#studies/experiment/run-experiment.js";
import type { TournamentEvent, TournamentResult } from "#tournament";
import type { StrategyChoice } from "#tournament/plan/entrants.js";
import { isMapping } from "#valuations/schema";
import { checkedMarket, checkOptions } from "./arguments.js";

export interface AuditOptions extends Omit<AuditRequest, "scenario" | "threads"> {
  /** Threads; all cores by default. */
  readonly workers?: number;
}

export interface TournamentOptions {
  readonly mechanisms?: readonly MechanismChoice[];
  readonly settings?: Tuning;
  /** Built-in strategies by name, or objects; all the built-in ones by default. */
  readonly strategies?: readonly StrategyChoice[];
  /** Strategy files, or folders of them. */
  readonly entrants?: readonly string[];
  readonly rivals?: TournamentResult["rivals"];
  readonly repeats?: number;
  /** Matches in a row in one seat. */
  readonly rounds?: number;
  readonly seed?: string;
  /** Threads; all cores by default. */
  readonly workers?: number;
  /** Counts matches. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** What `candor compare --json` prints. */
export async function compare(scenario: StudyScenario, options: CompareOptions = {}): Promise<Comparison> {
  const checked = checkedMarket("compare", scenario);
  checkOptions("compare", options);
  return (await import("#studies/compare/compare.js")).compareMechanisms(checked, options);
}

/** What `candor audit --json` prints. */
export async function audit(scenario: StudyScenario, options: AuditOptions = {}): Promise<AuditResult> {
  const checked = checkedMarket("audit", scenario);
  checkOptions("audit", options);
  const { workers: threads = (await import("node:os")).availableParallelism() } = options;
  return (await import("#studies/audit/audit.js")).auditScenario({ ...options, scenario: checked, threads });
}

/** What `candor tournament --json` prints. With `generate`, each repeat has a new market. */
export async function runTournament(
  scenario: StudyScenario | { readonly generate: MarketRecipe },
  options: TournamentOptions = {},
): Promise<TournamentResult> {
  const tournaments = await import("#tournament");
  const market =
    isMapping(scenario) && "generate" in scenario
      ? { generate: tournaments.parseRecipe(scenario.generate) }
      : { scenario: checkedMarket("runTournament", scenario) };
  checkOptions("runTournament", options);
  const entrants = options.entrants?.map((module) => ({ module }));
  const tournament = await tournaments.planTournament({ ...options, market, entrants });
  const runner = tournaments.startRunner(tournament, options.workers);
  const onEvent = (event: TournamentEvent) =>
    event.type === "progress" && options.onProgress?.(event.done, event.total);
  return tournaments.runTournament(tournament, { runner, onEvent }).finally(() => runner.close());
}

/** What `candor experiment --json` prints. */
export async function runExperiment(options: ExperimentOptions = {}): Promise<ExperimentResult> {
  checkOptions("runExperiment", options);
  const scenarios = options.scenarios?.map(({ name, ...rest }) => ({
    name,
    ...checkedMarket("runExperiment", rest),
  }));
  return (await import("#studies/experiment/run-experiment.js")).conductExperiment({ ...options, scenarios });
}
