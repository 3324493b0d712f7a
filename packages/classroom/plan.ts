import { MECHANISM_NAMES, type MechanismName, type Tuning } from "#mechanism/core/settings.js";
import type { LoadedMechanism } from "#mechanism/own/own-mechanism.js";
import type { Lesson } from "./lesson.js";
import type { Market } from "./markets.js";

/** Those that sell items. Public projects are shared, so nobody would win anything. */
export const CLASS_MECHANISMS = MECHANISM_NAMES.filter((name) => name !== "public-projects");

export const CLASS_LIMITS = { smallestGroup: 2, largestGroup: 50, clockSeconds: 3600 } as const;

/** The phone's slider, in per cent of the true values. */
export const SLIDER = { most: 200, step: 5 } as const;

/** An open-ended lesson stays so long with first price, and then with the lottery, before it ends on exact VCG. */
const AUCTIONS_IN_A_STEP = 3;
const STEPS = ["greedy-first-price", "wrapped-midr", "exact-vcg"];

/** What the lecturer decides for each auction. */
export interface Choice {
  readonly mechanism: MechanismName;
  /** A position among the plan's markets. */
  readonly market: number;
  readonly groupSize: number;
  readonly seconds?: number;
  /** It counts in no table. */
  readonly isPractice?: boolean;
}

/** What a class does where the lecturer changes nothing. */
export interface Plan {
  /** They take turns. */
  readonly mechanisms?: readonly MechanismName[];
  /** The code of those that are not built in. */
  readonly own?: readonly LoadedMechanism[];
  readonly settings?: Tuning;
  readonly markets: readonly Market[];
  readonly groupSize: number;
  readonly seconds?: number;
  /** The first auction starts when so many have joined. With `auctions`, the others follow by themselves. */
  readonly expect?: number;
  /** The class ends after so many. */
  readonly auctions?: number;
}

/** What the lecturer can choose from. */
export const mechanismsOf = ({ own = [] }: Plan): MechanismName[] => [
  ...CLASS_MECHANISMS,
  ...own.map(({ name }) => name),
];

export const codeOf = ({ own }: Plan, mechanism: MechanismName) => own?.find(({ name }) => name === mechanism);

export const isUnattended = ({ expect, auctions }: Plan): boolean => expect !== undefined && auctions !== undefined;

/** `held` auctions came before. */
function plannedMechanism({ mechanisms, auctions }: Plan, held: number): MechanismName {
  if (mechanisms) return mechanisms[held % mechanisms.length];
  return STEPS[auctions === undefined ? Math.min(Math.floor(held / AUCTIONS_IN_A_STEP), STEPS.length - 1) : held % 2];
}

/** The plan's next step, unless the lecturer has left the plan: what was chosen last then stays. */
export function nextChoice(plan: Plan, { settled, latest }: Lesson): Choice {
  const { markets, groupSize, seconds } = plan;
  const planned = plannedMechanism(plan, settled.length);
  if (!latest || isUnattended(plan)) return { mechanism: planned, market: 0, groupSize, seconds };
  const { mechanism } = latest.settings;
  const market = markets.findIndex(({ offer }) => offer.title === latest.market.offer.title);
  const wasChosen = mechanism !== plannedMechanism(plan, latest.number - 1) && mechanismsOf(plan).includes(mechanism);
  return {
    mechanism: wasChosen ? mechanism : planned,
    market: Math.max(0, market),
    groupSize: latest.groupSize,
    seconds: latest.seconds,
  };
}
