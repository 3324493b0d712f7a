import type { SetFunction } from "#bundles";
import { ownOf } from "#mechanism";
import { deriveSeed } from "#random";
import { valuationsOf } from "#scenarios";
import { withCode } from "#user-files/mechanism-file.js";
import { StrategyPlayer } from "#user-files/strategy-file.js";
import { checkUnchanged } from "#user-files/user-file.js";
import { lineupOf, type Series } from "../plan/schedule.js";
import { type Entrant, scenarioOf, type Tournament } from "../plan/tournament.js";
import { commandPlayer } from "./command-player.js";
import type { MatchRecord } from "./match-record.js";
import { Forfeit, localPlayer, type Player } from "./player.js";
import { Referee } from "./referee.js";

export interface Job {
  readonly tournament: Tournament;
  readonly series: Series;
  /** Entrants that forfeit without being waited for. */
  readonly withdrawn: readonly number[];
}

export interface PlayedSeries {
  readonly matches: readonly MatchRecord[];
}

/** Those that joined over the network. */
export interface Agents {
  playerFor(name: string): Player;
}

function absentPlayer(reason: string): Player {
  const refuse = () => Promise.reject(new Forfeit("absent", reason));
  return { sit: refuse, ask: refuse };
}

function playerOf(entrant: Entrant, valuation: SetFunction, timeout: number, agents?: Agents): Player {
  switch (entrant.kind) {
    case "built-in":
      return localPlayer(entrant.name, valuation);
    case "object":
      return localPlayer(entrant.strategy, valuation);
    case "module":
      checkUnchanged(entrant.file);
      return new StrategyPlayer(entrant.file, timeout);
    case "command":
      return commandPlayer(entrant, timeout);
    case "network":
      return agents?.playerFor(entrant.name) ?? absentPlayer("is not connected");
  }
}

export async function playSeries({ tournament, series, withdrawn }: Job, agents?: Agents): Promise<PlayedSeries> {
  const settings = tournament.mechanisms[series.mechanism];
  const own = ownOf(withCode(settings, tournament.sources));
  const scenario = scenarioOf(tournament, series.repeat);
  const valuations = valuationsOf(scenario);
  const players = lineupOf(tournament, series).map((entrant, seat) =>
    withdrawn.includes(entrant)
      ? absentPlayer("was withdrawn, having run out of time in every match of the first repeat")
      : playerOf(tournament.entrants[entrant], valuations[seat], tournament.timeout, agents),
  );
  const onTrial = series.control ? undefined : series.seat;
  const referee = new Referee({ scenario, valuations, settings, own, players, onTrial });
  try {
    const matches: MatchRecord[] = [];
    for (let match = 0; match < tournament.rounds; match++) {
      matches.push(await referee.playMatch(deriveSeed(tournament.seed, "match", series.repeat, match)));
    }
    return { matches };
  } finally {
    await Promise.all(players.map((player) => player.leave?.()));
  }
}
