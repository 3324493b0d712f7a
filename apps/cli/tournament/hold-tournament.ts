import type { AuctionServer } from "#auctioneer";
import type { MechanismName, Settings } from "#mechanism/core/settings.js";
import { counted, InputError, printable, quote } from "#support";
import {
  checkUnused,
  type NetworkAgents,
  openStore,
  planTournament,
  type Runner,
  readTournament,
  runTournament,
  startPool,
  storedParticulars,
  type Tournament,
  type TournamentEvent,
  type TournamentRequest,
  withAgents,
} from "#tournament";
import { servingUntilInterrupted, tidyOnInterruption } from "../auction/interruption.js";
import type { NetworkFlags } from "../network.js";
import { settingsOf } from "../options.js";
import { countdown } from "../output/countdown.js";
import { printJson } from "../output/json.js";
import { StatusLine } from "../output/status-line.js";
import { loadScenario, type ScenarioOptions } from "../scenario-input.js";
import { gatherAgents, recallAgents } from "./agents.js";
import { createLeaderboard, serveAlone } from "./leaderboard.js";
import { checkOutputs, type OutputOptions, writeOutputs } from "./output-files.js";
import { formatStandings } from "./print-standings.js";

interface Options
  extends ScenarioOptions,
    NetworkFlags,
    OutputOptions,
    Partial<Omit<Settings, "mechanism">>,
    Pick<TournamentRequest, "seed" | "rivals" | "repeats" | "rounds" | "ringSize" | "timeout"> {
  readonly mechanism?: readonly MechanismName[];
  readonly strategy?: readonly string[];
  readonly entrant?: readonly string[];
  readonly command?: readonly string[];
  readonly workers?: number;
  readonly queue?: string;
  readonly resume?: boolean;
  readonly dashboard?: boolean;
  readonly json?: boolean;
}

/** Flags override the file, except that they add to its entrants. */
function requestOf(file: TournamentRequest, options: Options, storedSeed?: string): TournamentRequest {
  const { entrant = [], command = [] } = options;
  return {
    market: file.market,
    mechanisms: options.mechanism ?? file.mechanisms,
    settings: { ...file.settings, ...settingsOf({ ...options, mechanism: undefined }) },
    strategies: options.strategy ?? file.strategies,
    entrants: [
      ...(file.entrants ?? []),
      ...entrant.map((module) => ({ module })),
      ...command.map((command) => ({ command })),
    ],
    seed: options.seed ?? file.seed ?? storedSeed,
    rivals: options.rivals ?? file.rivals,
    repeats: options.repeats ?? file.repeats,
    rounds: options.rounds ?? file.rounds,
    ringSize: options.ringSize ?? file.ringSize,
    timeout: options.timeout ?? file.timeout,
  };
}

function adviceFor({ rounds, repeats }: Tournament, { record }: Options): string {
  const savings = [
    ...(rounds > 1 ? [`--rounds 1 (${rounds} times as quick)`] : []),
    ...(repeats > 2 ? [`--repeats below ${repeats}`] : []),
    "--strategy NAME for only some strategies",
  ];
  const stopping =
    record === undefined
      ? "With --record FILE it could be stopped and resumed."
      : "You can stop it, and go on later by adding --resume.";
  return `To shorten it, use ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(savings)}. ${stopping}`;
}

function showProgress(line: StatusLine, advice: string): (event: TournamentEvent) => void {
  const show = countdown(line, "matches", advice);
  const reported = new Set<string>();
  let hasBegun = false;
  return (event) => {
    if (event.type === "forfeit") {
      if (!reported.has(event.entrant)) line.say(`${quote(event.entrant)} forfeits: ${printable(event.reason)}`);
      reported.add(event.entrant);
      return;
    }
    const { done, total } = event;
    const stored = done > 0 ? `, of which ${done.toLocaleString("en-US")} are in the record` : "";
    if (!hasBegun) line.say(`Playing ${counted(total, "match", "matches")}${stored}.`);
    hasBegun = true;
    show(done, total);
  };
}

async function openRunner({ queue, workers }: Options, line: StatusLine): Promise<Runner> {
  if (queue === undefined) return startPool(workers);
  const { openQueue } = await import("#tournament/queue/queue-runner.js");
  let last: number | undefined;
  const runner = await openQueue(queue, (count) => {
    if (count === last) return;
    last = count;
    const hint = "No worker is connected. Start one with `candor worker --queue URL`.";
    line.say(count === 0 ? hint : `${counted(count, "worker")} connected.`);
  });
  // Jobs that stayed in Redis would hold up the next tournament.
  const release = tidyOnInterruption(() => runner.close());
  return { width: runner.width, play: (job) => runner.play(job), close: () => runner.close().finally(release) };
}

export async function holdTournament(path: string, options: Options): Promise<void> {
  const { record, resume } = options;
  if (resume && record === undefined) throw new InputError("--resume needs --record FILE: the record to go on from.");
  const inputs = [path, options.roster, options.tokenFile, options.cert, options.key];
  const file = await readTournament(path, (scenario) => {
    inputs.push(scenario);
    return loadScenario(scenario, options);
  });
  const stored = resume && record !== undefined ? storedParticulars(record) : undefined;
  const request = requestOf(file, options, stored?.seed);
  if (record !== undefined && !resume) checkUnused(record);
  const line = new StatusLine();
  const planned = withAgents(await planTournament(request, (note) => line.say(note)), stored?.agents ?? []);
  for (const entrant of planned.entrants) if (entrant.kind === "module") inputs.push(entrant.path);
  checkOutputs(options, inputs);
  const resumed = stored && openStore(planned, record, true);

  if ("scenario" in request.market && request.market.scenario.bidders.some(({ strategy }) => strategy)) {
    line.say("The scenario's own strategies are not used: a tournament fills every seat itself.");
  }
  const leaderboard = options.dashboard ? await createLeaderboard(line) : undefined;
  const displays = { line, leaderboard };
  const runner = await openRunner(options, line);
  let agents: NetworkAgents | undefined;
  let pageServer: AuctionServer | undefined;
  try {
    agents = await (resumed
      ? recallAgents(planned, resumed, options, displays)
      : gatherAgents(planned, options, displays));
    if (leaderboard && !agents) pageServer = await serveAlone(leaderboard, options);
    const tournament = resumed
      ? planned
      : withAgents(planned, agents?.server.lobby.bidders.map(({ name }) => name) ?? []);
    const store = resumed ?? openStore(tournament, record);
    leaderboard?.follow(tournament, store.played);
    const show = showProgress(line, adviceFor(tournament, options));
    const onEvent = (event: TournamentEvent): void => {
      leaderboard?.notice(event);
      show(event);
    };
    const result = await runTournament(tournament, { runner, store, agents, onEvent });
    line.clear();
    if (options.json) printJson(result);
    else console.log(formatStandings(result));
    await writeOutputs(result, options);
    await Promise.all([runner.close(), agents?.dismiss()]);
    if (leaderboard) await servingUntilInterrupted();
  } finally {
    line.clear();
    await Promise.all([runner.close(), agents?.close(), pageServer?.close()]);
  }
}
