export type { MechanismEvent, Phase } from "./core/events.js";
export type { Mechanism } from "./core/mechanism.js";
export type { Basis, BidderResult, Cost, MechanismResult, Violation } from "./core/result.js";
export {
  type GivenSettings,
  isBuiltIn,
  MECHANISM_NAMES,
  type MechanismChoice,
  type MechanismName,
  ownOf,
  resolveEach,
  resolveSettings,
  type Settings,
  settingsAmong,
  TUNING_KEYS,
  type Tuning,
} from "./core/settings.js";
export type { LoadedMechanism, MechanismContext, OwnMechanism, Sale } from "./own/own-mechanism.js";
export { guaranteeOf, MECHANISMS } from "./registry.js";
export { decideOutcome, type MechanismInput, runMechanism } from "./run-mechanism.js";
export { withholdSurplus } from "./surplus.js";
