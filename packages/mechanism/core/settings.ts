import { InputError, quote, suggestion } from "#support";

export const MECHANISM_NAMES = [
  "wrapped-midr",
  "midr-vcg",
  "exact-vcg",
  "substitutes-vcg",
  "greedy-first-price",
  "public-projects",
] as const;
export const RANGES = ["tight", "paper"] as const;
export const SOLVERS = ["fast", "sampled", "paper"] as const;
export const CHARGES = ["proportional", "flat"] as const;

export type MechanismName = (typeof MECHANISM_NAMES)[number];

export function sellsByLottery(mechanism: MechanismName): boolean {
  return mechanism === "wrapped-midr" || mechanism === "midr-vcg";
}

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
}

const MAX_WRAPPER_SCALE = 1e9;

function oneOf<Choice extends string>(what: string, choices: readonly Choice[], given: Choice = choices[0]): Choice {
  if (choices.includes(given)) return given;
  throw new InputError(`Unknown ${what} ${quote(String(given))}.${suggestion(String(given), choices)}`);
}

/** Fills in the defaults and refuses bad settings. Pass `bidderCount` as soon as it is known. */
export function resolveSettings(given: Partial<Settings> = {}, bidderCount = 1): Settings {
  const { epsilon = 0.01, wrapperScale, choose } = given;
  const mechanism = oneOf("mechanism", MECHANISM_NAMES, given.mechanism);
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
  if (choose !== undefined && !(Number.isSafeInteger(choose) && choose >= 1)) {
    throw new InputError(`--choose must be a whole number from 1 up, not ${choose}.`);
  }
  return {
    mechanism,
    range: oneOf("range", RANGES, given.range),
    solver: oneOf("solver", SOLVERS, given.solver),
    charge: oneOf("charge", CHARGES, given.charge),
    epsilon,
    ...(wrapperScale !== undefined && { wrapperScale }),
    ...(choose !== undefined && { choose }),
  };
}
