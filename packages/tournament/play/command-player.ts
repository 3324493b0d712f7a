import { nanoid } from "nanoid";
import { AuctionServer, type RemoteBidder } from "#auctioneer";
import { AgentProcess } from "#bidder/agent-process.js";
import { START_SECONDS, within } from "#bidder/within.js";
import { ProtocolError } from "#protocol";
import { messageOf } from "#support";
import type { Entrant } from "../plan/tournament.js";
import type { Player } from "./player.js";
import { remotePlayer } from "./remote-player.js";

type Command = Extract<Entrant, { kind: "command" }>;

const GOODBYE_SECONDS = 1;

/** One run of a command, with a loopback port and a token of its own. */
class CommandRun {
  readonly bidder: RemoteBidder;
  readonly #server: AuctionServer;
  readonly #token = nanoid();
  #agent?: AgentProcess;

  constructor(name: string, timeout: number) {
    this.#server = new AuctionServer({
      roster: new Map([[name, this.#token]]),
      answerSeconds: timeout,
      reconnectSeconds: timeout,
      seated: [name],
    });
    this.bidder = this.#server.lobby.invite(name);
  }

  async start({ command, folder, name }: Command, seconds: number): Promise<void> {
    await this.#server.open();
    const agent = new AgentProcess([command], { url: this.#server.url, name, token: this.#token }, folder);
    this.#agent = agent;
    void agent.exited.then(({ how }) => {
      const last = agent.lastWords;
      this.bidder.drop(new ProtocolError("disconnected", last ? `${how}: ${last}` : how));
    });
    const joining = this.#server.lobby.until(() => this.bidder.state !== "invited");
    await within(seconds, "did not connect", joining);
  }

  /** One that leaves does not tell the auctioneer why, but may print it as it ends. */
  async explain(error: unknown): Promise<unknown> {
    if (this.bidder.fault?.code !== "left" || !this.#agent) return error;
    const hasEnded = await within(GOODBYE_SECONDS, "did not end", this.#agent.exited).catch(() => false);
    const last = hasEnded && this.#agent.lastWords;
    return last ? new Error(`${messageOf(error)}: ${last}`) : error;
  }

  async stop(): Promise<void> {
    if (this.bidder.state === "connected" && this.#agent) {
      void this.bidder.end();
      await within(GOODBYE_SECONDS, "did not end", this.#agent.exited).catch(() => {});
    }
    await Promise.all([this.#agent?.stop(), this.#server.close()]);
  }
}

/** Starts the command for its first match, and again after each forfeit. */
export function commandPlayer(entrant: Command, timeout: number): Player {
  let run: CommandRun | undefined;
  const player = remotePlayer(async () => {
    if (!run) {
      run = new CommandRun(entrant.name, timeout);
      await run.start(entrant, timeout + START_SECONDS);
    }
    return run.bidder;
  });
  return {
    ...player,
    ask: (query) => player.ask(query).catch(async (error) => Promise.reject((await run?.explain(error)) ?? error)),
    async leave() {
      await run?.stop();
      run = undefined;
    },
  };
}
