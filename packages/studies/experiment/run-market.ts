import type { MechanismResult } from "#mechanism";
import { isDescribed, oraclesOf, type StudyScenario, sizeOf } from "#scenarios";
import { InputError } from "#support";
import { withCode } from "#user-files/mechanism-file.js";
import { type BestWelfare, bestBeside, bestWelfare, shareOf } from "../compare/best-allocation.js";
import { type Measured, measureMechanism } from "../compare/compare.js";
import { bestLie } from "./best-lie.js";
import { type Experiment, scenarioOf, seedOf } from "./plan.js";
import type { ExperimentRow } from "./result.js";

/** Every mechanism on one market: the unit of work, which can be done anywhere and in any order. */
export interface MarketJob {
  readonly experiment: Experiment;
  /** A position among the experiment's markets. */
  readonly market: number;
  readonly repeat: number;
}

export interface MarketRows {
  readonly rows: readonly ExperimentRow[];
}

const NO_LIE = { lieFactor: null, lieGain: null };

/** A scenario's repeats follow one another, and would each look for the same allocation. */
let latest: { readonly key: unknown; readonly best: BestWelfare } | undefined;

async function bestOf(scenario: StudyScenario, { timeLimit, mechanisms }: Experiment): Promise<BestWelfare> {
  const options = { seconds: timeLimit, choose: mechanisms[0].choose };
  const key = isDescribed(scenario) ? JSON.stringify([scenario, options]) : scenario;
  if (latest?.key !== key) latest = { key, best: await bestWelfare(scenario, options) };
  return latest.best;
}

function refusalOf(error: unknown): { refusal: string } {
  if (error instanceof InputError) return { refusal: error.message };
  throw error;
}

export async function runMarket({ experiment, market: position, repeat }: MarketJob): Promise<MarketRows> {
  const market = experiment.markets[position];
  const seed = seedOf(experiment, market, repeat);
  const scenario = scenarioOf(market, seed);
  const [{ items }, oracles] = [scenario, oraclesOf(scenario)];
  const sought = await bestOf(scenario, experiment);

  const rows: Omit<ExperimentRow, "bestWelfare" | "bestExact" | "share">[] = [];
  for (const settings of experiment.mechanisms) {
    const input = { items, oracles, seed: String(seed), settings: withCode(settings, experiment.sources) };
    const results: MechanismResult[] = [];
    const measuring = measureMechanism(input, (result) => results.push(result));
    const measured: Partial<Measured & { refusal: string }> = await measuring.catch(refusalOf);
    const { certified = false } = measured;
    rows.push({
      market: market.name,
      ...sizeOf({ scenario }),
      repeat,
      seed,
      mechanism: settings.mechanism,
      expectedWelfare: measured.expectedWelfare ?? null,
      expectedRevenue: measured.expectedRevenue ?? null,
      maxGain: measured.violation ? null : (measured.maxGain ?? null),
      basis: measured.violation ? null : (measured.basis ?? null),
      certified,
      queries: measured.queries ?? null,
      rounds: measured.rounds ?? null,
      seconds: measured.seconds ?? null,
      refusal: measured.refusal ?? null,
      ...(experiment.lies &&
        (results.length > 0 ? await bestLie(scenario, input.settings, input.seed, results[0]) : NO_LIE)),
      ...(measured.unrepeatable && { unrepeatable: true }),
    });
  }
  const best = bestBeside(
    sought,
    rows.map(({ expectedWelfare }) => expectedWelfare ?? 0),
  );
  const share = (welfare: number | null) => (welfare === null ? null : shareOf(welfare, best));
  const beside = { bestWelfare: best.welfare, bestExact: best.exact };
  return { rows: rows.map((row) => ({ ...row, ...beside, share: share(row.expectedWelfare) })) };
}
