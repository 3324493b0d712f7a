export { standingsCsv } from "./csv.js";
export { planTournament, type TournamentRequest, withAgents } from "./plan/plan-tournament.js";
export type { Tournament } from "./plan/tournament.js";
export { parseRecipe, readTournament } from "./plan/tournament-file.js";
export type { Standing, TournamentResult, Verdict } from "./result.js";
export { agentsStillNeeded, NetworkAgents } from "./run/network-agents.js";
export { type SeriesRunner, startPool } from "./run/pool.js";
export { runTournament, type TournamentEvent } from "./run/run-tournament.js";
export {
  openStore,
  readTournamentRecord,
  type Store,
  storedParticulars,
} from "./run/store.js";
export { summariseSoFar } from "./standings.js";
