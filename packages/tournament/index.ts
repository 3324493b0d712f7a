export { standingsCsv } from "./csv.js";
export { planTournament, type TournamentRequest, withAgents } from "./plan/plan-tournament.js";
export { type Tournament, userFilesOf } from "./plan/tournament.js";
export { parseRecipe, readTournament } from "./plan/tournament-file.js";
export type { Played } from "./play/match-record.js";
export type { Standing, TournamentResult, Verdict } from "./result.js";
export { agentsStillNeeded, NetworkAgents } from "./run/network-agents.js";
export { runTournament, type SeriesRunner, startRunner, type TournamentEvent } from "./run/run-tournament.js";
export {
  openSeriesStore,
  readTournamentRecord,
  type SeriesStore,
  storedParticulars,
} from "./run/store.js";
export { summariseSoFar } from "./standings.js";
