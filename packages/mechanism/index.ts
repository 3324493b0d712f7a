export type { MechanismEvent, Phase } from "./core/events.js";
export type { Mechanism } from "./core/mechanism.js";
export type { Basis, BidderResult, Cost, MechanismResult, Violation } from "./core/result.js";
export { MECHANISM_NAMES, type MechanismName, resolveSettings, type Settings } from "./core/settings.js";
export { MECHANISMS } from "./registry.js";
export { decideOutcome, runMechanism } from "./run-mechanism.js";
export { withholdSurplus } from "./surplus.js";
