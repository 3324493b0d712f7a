import { existsSync } from "node:fs";
import { existsAlready } from "#log";
import type { Tuning } from "#mechanism/core/settings.js";
import { printable, quote } from "#support";
import {
  type NetworkAgents,
  openSeriesStore,
  planTournament,
  readTournament,
  runTournament,
  type SeriesRunner,
  standingsCsv,
  startRunner,
  storedParticulars,
  type Tournament,
  type TournamentEvent,
  type TournamentRequest,
  userFilesOf,
  withAgents,
} from "#tournament";
import { servingUntilInterrupted } from "../auction/interruption.js";
import { mechanismsOf } from "../mechanism-input.js";
import type { NetworkFlags } from "../network.js";
import { tuningOf } from "../options.js";
import { studyCountdown } from "../output/countdown.js";
import { checkOutputs, finishStudy, type OutputOptions } from "../output/files.js";
import { StatusLine } from "../output/status-line.js";
import { joinQueue } from "../queue.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { gatherAgents, recallAgents, servePagesAlone } from "./agents.js";
import { formatStandings } from "./print-standings.js";

interface Options
  extends ScenarioOptions,
    NetworkFlags,
    OutputOptions,
    Tuning,
    Pick<TournamentRequest, "seed" | "rivals" | "repeats" | "rounds" | "ringSize" | "timeout" | "skipBroken"> {
  readonly mechanism?: readonly string[];
  readonly strategy?: readonly string[];
  readonly entrant?: readonly string[];
  readonly command?: readonly string[];
  readonly workers?: number;
  readonly queue?: string;
  readonly resume?: boolean;
  readonly dashboard?: boolean;
}

/** Flags override the file, except that they add to its entrants. */
async function requestOf(file: TournamentRequest, options: Options, storedSeed?: string): Promise<TournamentRequest> {
  const { entrant = [], command = [] } = options;
  return {
    ...file,
    seed: file.seed ?? storedSeed,
    // A flag that was not given has no key.
    ...options,
    mechanisms: await mechanismsOf(options.mechanism ?? file.mechanisms),
    settings: { ...file.settings, ...tuningOf(options) },
    strategies: options.strategy ?? file.strategies,
    entrants: [
      ...(file.entrants ?? []),
      ...entrant.map((module) => ({ module })),
      ...command.map((command) => ({ command })),
    ],
  };
}

function savingsFor({ rounds, repeats }: Tournament): string {
  const savings = [
    ...(rounds > 1 ? [`--rounds 1 (${rounds} times as quick)`] : []),
    ...(repeats > 2 ? [`--repeats below ${repeats}`] : []),
    "--strategy NAME for only some strategies",
  ];
  return `To shorten it, use ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(savings)}. `;
}

export async function holdTournament(path: string, options: Options): Promise<void> {
  const { record, resume } = options;
  const stored = storedParticulars(options);
  const inputs = [path, options.roster, options.tokenFile, options.cert, options.key];
  const file = await readTournament(path, (scenario) => {
    inputs.push(scenario);
    return loadScenario(scenario, options);
  });
  const request = await requestOf(file, options, stored?.seed);
  // Before anybody is kept waiting for a tournament that could not be stored.
  if (record !== undefined && !resume && existsSync(record)) throw existsAlready(record);
  const line = new StatusLine();
  const say = (note: string): void => line.say(note);
  const planned = withAgents(await planTournament(request, say), stored?.agents ?? []);
  checkOutputs(options, [...inputs, ...userFilesOf(planned).map(({ path }) => path)]);
  const resumed = stored && (await openSeriesStore(planned, options, say));

  if ("scenario" in request.market && request.market.scenario.bidders.some(({ strategy }) => strategy)) {
    line.say("The scenario's own strategies are not used: a tournament fills every seat itself.");
  }
  const leaderboard = options.dashboard
    ? new (await import("../../web/tournament/leaderboard.js")).Leaderboard(say)
    : undefined;
  const displays = { line, leaderboard };
  const { queue, workers } = options;
  const runner: SeriesRunner = queue === undefined ? startRunner(planned, workers) : await joinQueue(queue, line);
  let agents: NetworkAgents | undefined;
  try {
    agents = await (resumed
      ? recallAgents(planned, resumed, options, displays)
      : gatherAgents(planned, options, displays));
    if (leaderboard) agents ??= await servePagesAlone(planned, options, leaderboard);
    const tournament = resumed
      ? planned
      : withAgents(planned, agents?.server.lobby.bidders.map(({ name }) => name) ?? []);
    const store = resumed ?? (await openSeriesStore(tournament, options));
    leaderboard?.follow(tournament, store.finished);
    const show = studyCountdown(line, "match", record, savingsFor(tournament));
    const onEvent = (event: TournamentEvent): void => {
      leaderboard?.notice(event);
      if (event.type === "progress") show(event.done, event.total);
      else say(`${quote(event.entrant)} forfeits: ${printable(event.reason)}`);
    };
    const result = await runTournament(tournament, { runner, store, agents, onEvent }).finally(store.close);
    line.clear();
    await finishStudy({ kind: "tournament", result }, formatStandings(result), standingsCsv(result), options);
    await Promise.all([runner.close(), agents?.dismiss()]);
    if (leaderboard) await servingUntilInterrupted();
  } finally {
    line.clear();
    await Promise.all([runner.close(), agents?.close()]);
  }
}
