import { STRATEGY_NAMES } from "#bidder/strategies";
import { checkCapacity } from "#mechanism/capacity.js";
import { type MechanismChoice, resolveEach, type Tuning } from "#mechanism/core/settings.js";
import { secretSeed } from "#random";
import { isDescribed, type MarketSource, sizeOf } from "#scenarios";
import { ENGINE } from "#studies/study-record.js";
import { counted, InputError } from "#support";
import { sourcesOf } from "#user-files/mechanism-file.js";
import {
  checkDistinctNames,
  type EntrantRequest,
  networkEntrant,
  ownEntrants,
  type StrategyChoice,
  strategyEntrant,
} from "./entrants.js";
import { DEFAULTS, MOST } from "./limits.js";
import { isCoalition, scenarioOf, type Tournament } from "./tournament.js";

export interface TournamentRequest
  extends Partial<Pick<Tournament, "seed" | "rivals" | "repeats" | "rounds" | "ringSize" | "timeout">> {
  readonly market: MarketSource;
  readonly mechanisms?: readonly MechanismChoice[];
  /** Shared by all the mechanisms. */
  readonly settings?: Tuning;
  /** Built-in strategies, or objects; all the built-in ones if absent. `truthful` always plays. */
  readonly strategies?: readonly StrategyChoice[];
  readonly entrants?: readonly EntrantRequest[];
  /** An entrant that cannot load is named and left out. */
  readonly skipBroken?: boolean;
}

function checkWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(
    `${name} must be a whole number from ${least} to ${most.toLocaleString("en-US")}, not ${value}.`,
  );
}

function checked(tournament: Tournament): Tournament {
  const { market, mechanisms, entrants, repeats, rounds, ringSize } = tournament;
  const { bidders } = sizeOf(market);
  checkDistinctNames(entrants);
  checkWhole("repeats", repeats, 2, MOST.repeats);
  checkWhole("rounds", rounds, 1, MOST.rounds);
  if (entrants.some(isCoalition)) checkWhole("The ring's size", ringSize, 2, bidders);
  const matches = mechanisms.length * entrants.length * bidders * repeats * rounds;
  if (matches > MOST.matches) {
    const limit = MOST.matches.toLocaleString("en-US");
    throw new InputError(`That makes ${counted(matches, "match", "matches")}; the limit is ${limit}. Lower --repeats.`);
  }
  return tournament;
}

/** Fills in the defaults, reads the entrants' modules, and refuses what cannot be played. */
export async function planTournament(request: TournamentRequest, onNote?: (note: string) => void): Promise<Tournament> {
  const { market, mechanisms: choices = ["wrapped-midr"], timeout = DEFAULTS.timeout } = request;
  const { bidders, items } = sizeOf(market);
  if (bidders === 0) throw new InputError("A tournament needs a market with at least one bidder.");
  if (!(timeout > 0 && timeout <= MOST.timeout)) {
    throw new InputError(`The timeout must lie above 0 and at most at ${MOST.timeout} seconds, not ${timeout}.`);
  }
  if (choices.length === 0) throw new InputError("A tournament needs at least one mechanism.");
  const mechanisms = resolveEach(choices, request.settings, bidders);
  for (const settings of mechanisms) checkCapacity(settings, bidders, items);
  const builtIn = [...new Set(["truthful", ...(request.strategies ?? STRATEGY_NAMES)])].map(strategyEntrant);
  if (bidders === 1 && request.strategies && builtIn.some(isCoalition)) {
    throw new InputError("A ring needs a market with at least two bidders.");
  }
  const entrants = builtIn.filter((entrant) => bidders > 1 || !isCoalition(entrant));
  if (request.entrants?.length && "scenario" in market && !isDescribed(market.scenario)) {
    throw new InputError(
      "A valuation that is a function cannot reach a file's process. Pass the strategy in strategies.",
    );
  }
  entrants.push(...(await ownEntrants(request.entrants ?? [], { ...request, timeout }, onNote)));

  const tournament = checked({
    candor: ENGINE,
    seed: request.seed ?? secretSeed(),
    market,
    mechanisms,
    sources: sourcesOf(choices),
    entrants,
    rivals: request.rivals ?? "truthful",
    repeats: request.repeats ?? ("generate" in market ? DEFAULTS.generatedRepeats : DEFAULTS.repeats),
    rounds: request.rounds ?? DEFAULTS.rounds,
    ringSize: request.ringSize ?? Math.max(2, Math.floor(bidders / 2)),
    timeout,
  });
  scenarioOf(tournament, 0);
  return tournament;
}

/** Agents enter by name, so that the order in which they joined makes no difference. */
export function withAgents(tournament: Tournament, names: readonly string[]): Tournament {
  return checked({ ...tournament, entrants: [...tournament.entrants, ...names.toSorted().map(networkEntrant)] });
}
