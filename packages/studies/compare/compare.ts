import {
  type Basis,
  guaranteeOf,
  isBuiltIn,
  MECHANISM_NAMES,
  type MechanismChoice,
  type MechanismInput,
  type MechanismName,
  type MechanismResult,
  resolveEach,
  runMechanism,
  settingsAmong,
  type Tuning,
  type Violation,
} from "#mechanism";
import { secretSeed } from "#random";
import { oraclesOf, type StudyScenario } from "#scenarios";
import { InputError, sum } from "#support";
import { isUnrepeatable, runDraws } from "../scoring/draws.js";
import { mean } from "../statistics/interval.js";
import { type BestWelfare, bestBeside, bestWelfare, shareOf } from "./best-allocation.js";

export const USUAL_TIME_LIMIT = 30;

const MLCA_IS_SLOW = "Its learning is slow beside the others. Give --mechanism mlca to see it.";

export interface CompareOptions {
  /** All the built-in ones but `mlca` run too, unless one of them is named. */
  readonly mechanisms?: readonly MechanismChoice[];
  /** With `choose`, the items are public projects. */
  readonly settings?: Tuning;
  readonly seed?: string;
  /** Seconds for the integer program. */
  readonly timeLimit?: number;
  /** Told what is being worked on, at each step. */
  readonly onProgress?: (subject: MechanismName | "best", queries: number) => void;
}

export interface ComparedMechanism {
  readonly mechanism: MechanismName;
  /** `core`, where it charged core prices. */
  readonly pricing?: Tuning["pricing"];
  readonly expectedWelfare: number;
  /** Of the best welfare, or of the upper bound on it. */
  readonly share: number;
  readonly expectedRevenue: number;
  readonly certified: boolean;
  /** The most that any bidder could gain by lying; absent where there is no bound. */
  readonly maxGain?: number;
  /** What `maxGain` rests on. */
  readonly basis?: Basis;
  readonly queries: number;
  readonly rounds: number;
  readonly seconds: number;
  readonly guarantee: string;
  /** For a random mechanism of one's own: the figures are the means of so many auctions. */
  readonly draws?: number;
  /** That mechanism gave two outcomes for one seed, so its figures will differ from run to run. */
  readonly unrepeatable?: true;
  /** The first answers that broke the mechanism's assumptions, if any did. */
  readonly violation?: Violation;
}

export interface Comparison {
  readonly version: 1;
  readonly best: BestWelfare;
  readonly mechanisms: readonly ComparedMechanism[];
  readonly skipped: readonly { readonly mechanism: MechanismName; readonly reason: string }[];
}

export type Measured = Omit<ComparedMechanism, "share">;

/** Runs one mechanism. `onResult` gets the auction on the input's own seed. */
export async function measureMechanism(
  input: MechanismInput,
  onResult?: (result: MechanismResult) => void,
): Promise<Measured> {
  const started = performance.now();
  const first = await runMechanism(input);
  const seconds = (performance.now() - started) / 1000;
  onResult?.(first);
  const unrepeatable = await isUnrepeatable(first, () => runMechanism(input));
  const draws = await runDraws(input, unrepeatable ? { ...first, oneDraw: true } : first);
  const [{ settings, certified, bidders, violations, basis }] = draws;
  const { mechanism, pricing } = settings;
  const maxGain = Math.max(0, ...bidders.map((bidder) => bidder.maxGain ?? Number.POSITIVE_INFINITY));
  const expectedWelfare = mean(draws.map((draw) => draw.expectedWelfare));
  return {
    mechanism,
    ...(pricing && { pricing }),
    expectedWelfare,
    expectedRevenue: mean(draws.map((draw) => sum(draw.bidders.map(({ expectedPayment }) => expectedPayment)))),
    certified,
    ...(Number.isFinite(maxGain) && { maxGain, basis }),
    queries: Math.round(mean(draws.map(({ cost }) => cost.queries))),
    rounds: Math.round(mean(draws.map(({ cost }) => cost.rounds))),
    seconds,
    guarantee: guaranteeOf(settings),
    ...(draws.length > 1 && { draws: draws.length }),
    ...(unrepeatable && { unrepeatable }),
    ...(violations.length > 0 && { violation: violations[0] }),
  };
}

const applies = (mechanism: MechanismChoice, choose?: number): boolean =>
  (mechanism === "public-projects") === (choose !== undefined);

function checkApplies(mechanism: MechanismChoice, choose?: number): void {
  if (applies(mechanism, choose)) return;
  throw new InputError(
    choose === undefined
      ? "It chooses projects that everyone shares, and sells nothing. Give --choose K to see it."
      : "It sells items, and --choose asks for projects that everyone shares.",
  );
}

/** Runs every mechanism that applies, in this process and with truthful bidders, against the best allocation. */
export async function compareMechanisms(scenario: StudyScenario, options: CompareOptions = {}): Promise<Comparison> {
  const { settings = {}, seed = secretSeed(), timeLimit = USUAL_TIME_LIMIT, onProgress } = options;
  const { items, bidders } = scenario;
  const { choose } = settings;
  const { mechanisms: named = [] } = options;
  const choices = [
    ...new Set(named.some((choice) => typeof choice === "string") ? named : [...MECHANISM_NAMES, ...named]),
  ];
  // Bad settings are an error, and no reason to skip a mechanism.
  resolveEach(
    choices.filter((choice) => named.includes(choice) || applies(choice, choose)),
    settings,
    bidders.length,
  );
  onProgress?.("best", 0);
  const sought = await bestWelfare(scenario, { seconds: timeLimit, choose });
  const oracles = oraclesOf(scenario);

  const measured: Measured[] = [];
  const skipped: Comparison["skipped"][number][] = [];
  for (const mechanism of choices) {
    const name = typeof mechanism === "string" ? mechanism : mechanism.name;
    const input: MechanismInput = {
      items,
      oracles,
      seed,
      settings: settingsAmong(choices, mechanism, settings),
      onEvent: (event) => (event.type === "round" ? onProgress?.(name, event.queries) : undefined),
    };
    try {
      checkApplies(mechanism, choose);
      if (mechanism === "mlca" && !named.includes(mechanism)) throw new InputError(MLCA_IS_SLOW);
      measured.push(await measureMechanism(input));
    } catch (error) {
      // The comparison is there for the user's own mechanism, so its failure must not pass as a footnote.
      if (!(error instanceof InputError) || !isBuiltIn(name)) throw error;
      skipped.push({ mechanism: name, reason: error.message });
    }
  }
  const best = bestBeside(
    sought,
    measured.map(({ expectedWelfare }) => expectedWelfare),
  );
  const mechanisms = measured.map((one) => ({ ...one, share: shareOf(one.expectedWelfare, best) }));
  return { version: 1, best, mechanisms, skipped };
}
