import { AuctionServer, type NetworkOptions, type Pages, type RemoteBidder } from "#auctioneer";
import { START_SECONDS } from "#bidder/within.js";
import { keyOf, lineupOf, wholeSchedule } from "../plan/schedule.js";
import type { Tournament } from "../plan/tournament.js";
import type { Played } from "../play/match-record.js";
import { Forfeit, type Player } from "../play/player.js";
import { remotePlayer } from "../play/remote-player.js";

/** The network agents that sit in some series that is yet to be played. */
export function agentsStillNeeded(tournament: Tournament, played: Played): string[] {
  const open = wholeSchedule(tournament).filter((series) => !played.has(keyOf(series)));
  const seated = new Set(open.flatMap((series) => lineupOf(tournament, series)));
  return tournament.entrants.filter(({ kind }, at) => kind === "network" && seated.has(at)).map(({ name }) => name);
}

/** The entrants that join a tournament's server, and stay connected between their matches. */
export class NetworkAgents {
  readonly server: AuctionServer;
  /** For each agent that is missing, the signal that we have waited long enough for its return. */
  readonly #waits = new Map<string, AbortSignal>();

  /** Where the tournament has network agents already, it is resumed, and only they may join. */
  constructor({ entrants, timeout }: Tournament, network: NetworkOptions & { readonly pages?: Pages }) {
    const seated = entrants.filter(({ kind }) => kind === "network").map(({ name }) => name);
    this.server = new AuctionServer({
      ...network,
      answerSeconds: timeout,
      reconnectSeconds: timeout,
      seated: seated.length > 0 ? seated : undefined,
      reserved: entrants.map(({ name }) => name),
      readmits: true,
    });
    this.server.lobby.watch((bidder) => {
      if (bidder?.fault) this.#waits.set(bidder.name, AbortSignal.timeout(Math.ceil(1000 * (timeout + START_SECONDS))));
    });
  }

  get connected(): RemoteBidder[] {
    return this.server.lobby.bidders.filter(({ state }) => state === "connected");
  }

  /** Waits for these agents of a resumed tournament, or the deadline. The missing then forfeit until they come. */
  async recall(names: readonly string[], deadline?: AbortSignal): Promise<void> {
    const { lobby } = this.server;
    await lobby.until(() => names.every((name) => lobby.invite(name).state === "connected"), deadline);
    for (const name of names) this.#waits.set(name, AbortSignal.abort());
  }

  playerFor(name: string): Player {
    const { lobby } = this.server;
    const hasCome = (): boolean => lobby.invite(name).state !== "invited";
    return remotePlayer(async () => {
      await lobby.until(hasCome, this.#waits.get(name));
      if (!hasCome()) throw new Forfeit("absent", "did not come back");
      return lobby.invite(name);
    });
  }

  /** Says goodbye to the agents. The server stays, for its pages. */
  async dismiss(): Promise<void> {
    if (this.server.lobby.phase === "finished") return;
    this.server.lobby.phase = "finished";
    await Promise.all(this.connected.map((bidder) => bidder.end()));
  }

  async close(): Promise<void> {
    await this.dismiss();
    await this.server.close();
  }
}
