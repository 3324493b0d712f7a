import { localOracle } from "#bundles";
import {
  type Basis,
  MECHANISM_NAMES,
  MECHANISMS,
  type MechanismName,
  type MechanismResult,
  resolveSettings,
  runMechanism,
  type Settings,
  type Violation,
} from "#mechanism";
import { secretSeed } from "#random";
import { type Scenario, valuationsOf } from "#scenarios";
import { InputError, sum } from "#support";
import { type BestWelfare, bestWelfare } from "./best-allocation.js";

const USUAL_TIME_LIMIT = 30;

export interface CompareOptions {
  /** With `choose`, the items are public projects. */
  readonly settings?: Partial<Omit<Settings, "mechanism">>;
  readonly seed?: string;
  /** Seconds for the integer program. */
  readonly timeLimit?: number;
  /** Told what is being worked on, at each step. */
  readonly onProgress?: (subject: MechanismName | "best", queries: number) => void;
}

export interface ComparedMechanism {
  readonly mechanism: MechanismName;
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
  /** The first answers that broke the mechanism's assumptions, if any did. */
  readonly violation?: Violation;
}

export interface Comparison {
  readonly version: 1;
  readonly best: BestWelfare;
  readonly mechanisms: readonly ComparedMechanism[];
  readonly skipped: readonly { readonly mechanism: MechanismName; readonly reason: string }[];
}

function rowOf(result: MechanismResult, best: number, seconds: number): ComparedMechanism {
  const { settings, expectedWelfare, certified, bidders, violations, cost, basis } = result;
  const gains = bidders.map(({ maxGain }) => maxGain ?? Number.POSITIVE_INFINITY);
  const maxGain = Math.max(0, ...gains);
  return {
    mechanism: settings.mechanism,
    expectedWelfare,
    share: best === 0 ? 1 : expectedWelfare / best,
    expectedRevenue: sum(bidders.map(({ expectedPayment }) => expectedPayment)),
    certified,
    ...(Number.isFinite(maxGain) && { maxGain, basis }),
    ...cost,
    seconds,
    guarantee: MECHANISMS[settings.mechanism].guarantee,
    ...(violations.length > 0 && { violation: violations[0] }),
  };
}

function checkApplies(mechanism: MechanismName, choose?: number): void {
  if ((mechanism === "public-projects") === (choose !== undefined)) return;
  throw new InputError(
    choose === undefined
      ? "It chooses projects that everyone shares, and sells nothing. Give --choose K to see it."
      : "It sells items, and --choose asks for projects that everyone shares.",
  );
}

/** Runs every mechanism that applies, in this process and with truthful bidders, against the best allocation. */
export async function compareMechanisms(scenario: Scenario, options: CompareOptions = {}): Promise<Comparison> {
  const { settings = {}, seed = secretSeed(), timeLimit = USUAL_TIME_LIMIT, onProgress } = options;
  const { items, bidders } = scenario;
  const { choose } = settings;
  // Settings that are bad for all are an error, and no reason to skip a mechanism.
  resolveSettings({ ...settings, mechanism: choose === undefined ? undefined : "public-projects" }, bidders.length);
  onProgress?.("best", 0);
  const best = await bestWelfare(scenario, { seconds: timeLimit, choose });
  const oracles = valuationsOf(scenario).map((valuation, bidder) => localOracle(bidders[bidder].name, valuation));

  const mechanisms: ComparedMechanism[] = [];
  const skipped: Comparison["skipped"][number][] = [];
  for (const mechanism of MECHANISM_NAMES) {
    const started = performance.now();
    try {
      checkApplies(mechanism, choose);
      const result = await runMechanism({
        items,
        oracles,
        seed,
        settings: { ...settings, mechanism },
        onEvent: (event) => (event.type === "round" ? onProgress?.(mechanism, event.queries) : undefined),
      });
      mechanisms.push(rowOf(result, best.welfare, (performance.now() - started) / 1000));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push({ mechanism, reason: error.message });
    }
  }
  return { version: 1, best, mechanisms, skipped };
}
