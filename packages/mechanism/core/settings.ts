import { InputError, quote, suggestion } from "#support";
import {
  checkOwnMechanism,
  type HostedMechanism,
  isMechanismFile,
  isOwnName,
  type LoadedMechanism,
  type OwnMechanism,
  type OwnOptions,
  ownOptionsOf,
} from "../own/own-mechanism.js";

export const MECHANISM_NAMES = [
  "wrapped-midr",
  "midr-vcg",
  "exact-vcg",
  "substitutes-vcg",
  "submodular-vcg",
  "greedy-first-price",
  "mlca",
  "public-projects",
] as const;
export const RANGES = ["tight", "paper"] as const;
export const SOLVERS = ["fast", "sampled", "paper"] as const;
export const CHARGES = ["proportional", "flat"] as const;
export const PRICINGS = ["vcg", "core"] as const;

export type BuiltInName = (typeof MECHANISM_NAMES)[number];

/** Any other name is that of a mechanism of one's own. */
export type MechanismName = BuiltInName | (string & {});

export type MechanismChoice = MechanismName | OwnMechanism | HostedMechanism;

export function isBuiltIn(mechanism: MechanismName): mechanism is BuiltInName {
  return MECHANISM_NAMES.some((name) => name === mechanism);
}

export function sellsByLottery(mechanism: MechanismName): boolean {
  return mechanism === "wrapped-midr" || mechanism === "midr-vcg";
}

const takesPricing = (mechanism: MechanismChoice): boolean => mechanism === "exact-vcg" || mechanism === "mlca";

/** The public rules of an auction. */
export interface Settings {
  readonly mechanism: MechanismName;
  readonly range: (typeof RANGES)[number];
  /** `sampled` is `fast` without its guessed formulas. */
  readonly solver: (typeof SOLVERS)[number];
  readonly charge: (typeof CHARGES)[number];
  /** The gap that a sampled run aims for, as a share of one bidder's value. It must reach this share of the welfare. */
  readonly epsilon: number;
  /** The wrapper's N; the number of bidders if absent. */
  readonly wrapperScale?: number;
  /** How many projects `public-projects` may choose. */
  readonly choose?: number;
  /** The most values that `submodular-vcg` or `mlca` may ask of one bidder. If absent, the mechanism sets it. */
  readonly queryBudget?: number;
  /** For `exact-vcg` and `mlca`. Resolved settings leave out the default, `vcg`. */
  readonly pricing?: (typeof PRICINGS)[number];
  /** What a mechanism of one's own finds in `context.options`. */
  readonly set?: OwnOptions;
  /** What a mechanism of one's own says that it promises. No other has this field. */
  readonly guarantee?: string;
  /** The SHA-256 of that mechanism's file, if it came from one. */
  readonly fileHash?: string;
}

const NUMBERS = ["epsilon", "wrapperScale", "choose", "queryBudget"] as const;
/** The settings that tune a mechanism. Each is a flag too. */
export const TUNING_KEYS = ["range", "solver", "charge", "pricing", "set", ...NUMBERS] as const;
export type Tuning = Partial<Pick<Settings, (typeof TUNING_KEYS)[number]>>;

export interface GivenSettings extends Partial<Omit<Settings, "mechanism">> {
  readonly mechanism?: MechanismChoice;
}

export function ownOf({ mechanism }: GivenSettings = {}): LoadedMechanism | undefined {
  return typeof mechanism === "object" ? mechanism : undefined;
}

/** In the place of the guarantee of a mechanism of one's own that gives none. */
export const NO_GUARANTEE = "It states no guarantee.";

const MAX_WRAPPER_SCALE = 1e9;

function oneOf<Choice extends string>(what: string, choices: readonly Choice[], given: string = choices[0]): Choice {
  const known = choices.find((choice) => choice === given);
  if (known) return known;
  throw new InputError(`Unknown ${what} ${quote(String(given))}.${suggestion(String(given), choices)}`);
}

function checkCount(flag: string, count?: number): void {
  if (count === undefined || (Number.isSafeInteger(count) && count >= 1)) return;
  throw new InputError(`${flag} must be a whole number from 1 up, not ${count}.`);
}

/** Settings that were resolved before keep what they say of a mechanism of one's own, with or without its code. */
function identify(given: GivenSettings): Pick<Settings, "mechanism" | "guarantee" | "fileHash"> {
  const { mechanism = MECHANISM_NAMES[0], guarantee, fileHash } = given;
  if (typeof mechanism !== "string") {
    checkOwnMechanism(mechanism, MECHANISM_NAMES);
    if (guarantee !== undefined) return identify({ guarantee, fileHash, mechanism: mechanism.name });
    const stated = mechanism.guarantee || NO_GUARANTEE;
    return identify({ mechanism: mechanism.name, guarantee: stated, fileHash: ownOf(given)?.file?.hash });
  }
  if (typeof guarantee === "string" && isOwnName(mechanism) && !isBuiltIn(mechanism)) {
    return { mechanism, guarantee, ...(fileHash !== undefined && { fileHash }) };
  }
  if (!isMechanismFile(mechanism)) return { mechanism: oneOf("mechanism", MECHANISM_NAMES, mechanism) };
  throw new InputError(`The library loads no files. Import ${quote(mechanism)}, and pass its default export.`);
}

/** Fills in the defaults and refuses bad settings. Pass `bidderCount` as soon as it is known. */
export function resolveSettings(given: GivenSettings = {}, bidderCount = 1): Settings {
  const { epsilon = 0.01, wrapperScale, choose, queryBudget } = given;
  const { mechanism, ...own } = identify(given);
  const odd = NUMBERS.find((key) => !["number", "undefined"].includes(typeof given[key]));
  if (odd) throw new InputError(`${odd} must be a number.`);
  const set = ownOptionsOf(given.set);
  if (set && isBuiltIn(mechanism))
    throw new InputError(`--set goes with a mechanism of your own, not with ${mechanism}.`);
  if (!(epsilon > 0 && epsilon < 1)) throw new InputError(`--epsilon must lie between 0 and 1, not ${epsilon}.`);
  if (wrapperScale !== undefined && !(wrapperScale >= Math.max(1, bidderCount) && wrapperScale <= MAX_WRAPPER_SCALE)) {
    throw new InputError(
      `--wrapper-scale must lie between the number of bidders (${bidderCount}) and 1e9, not ${wrapperScale}.`,
    );
  }
  if (mechanism === "public-projects" && choose === undefined) {
    throw new InputError("public-projects needs --choose K: how many projects may be chosen.");
  }
  if (mechanism !== "public-projects" && choose !== undefined) {
    throw new InputError(`--choose goes with --mechanism public-projects, not with ${mechanism}.`);
  }
  const pricing = oneOf("pricing", PRICINGS, given.pricing);
  if (pricing === "core" && !takesPricing(mechanism)) {
    throw new InputError(`--pricing core goes with --mechanism exact-vcg or mlca, not with ${mechanism}.`);
  }
  checkCount("--choose", choose);
  checkCount("--query-budget", queryBudget);
  return {
    mechanism,
    range: oneOf("range", RANGES, given.range),
    solver: oneOf("solver", SOLVERS, given.solver),
    charge: oneOf("charge", CHARGES, given.charge),
    epsilon,
    ...(wrapperScale !== undefined && { wrapperScale }),
    ...(choose !== undefined && { choose }),
    ...(queryBudget !== undefined && { queryBudget }),
    ...(pricing === "core" && { pricing }),
    ...(set && { set }),
    ...own,
  };
}

/** What one of several mechanisms is handed. A rule that only others `among` them take is left to those. */
export function settingsAmong(
  among: readonly MechanismChoice[],
  mechanism: MechanismChoice,
  { choose, pricing, set, ...common }: Tuning = {},
): GivenSettings {
  const isFor = (takes: (choice: MechanismChoice) => boolean) => takes(mechanism) || !among.some(takes);
  return {
    ...common,
    mechanism,
    ...(isFor((choice) => choice === "public-projects") && { choose }),
    ...(isFor(takesPricing) && { pricing }),
    ...(isFor((choice) => typeof choice === "object") && { set }),
  };
}

/** The settings of each of several mechanisms, once. */
export function resolveEach(choices: readonly MechanismChoice[], tuning: Tuning = {}, bidderCount = 1): Settings[] {
  const all = [...new Set(choices)].map((mechanism) =>
    resolveSettings(settingsAmong(choices, mechanism, tuning), bidderCount),
  );
  const twice = all.find((settings) => settings !== all.find(({ mechanism }) => mechanism === settings.mechanism));
  if (twice) throw new InputError(`Two mechanisms are called ${quote(twice.mechanism)}. Rename one.`);
  return all;
}
