import { nanoid } from "nanoid";
import { AuctionServer, type RemoteBidder } from "#auctioneer";
import { AgentProcess } from "#bidder/agent-process.js";
import { START_SECONDS, within } from "#bidder/within.js";
import type { Query } from "#bundles";
import { ProtocolError } from "#protocol";
import { messageOf } from "#support";
import type { Entrant } from "../plan/tournament.js";
import { RemotePlayer } from "./remote-player.js";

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
    await within(
      seconds,
      "did not connect",
      this.#server.lobby.until(() => this.bidder.state !== "invited"),
    );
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
export class CommandPlayer extends RemotePlayer {
  readonly #entrant: Command;
  readonly #timeout: number;
  #run?: CommandRun;

  constructor(entrant: Command, timeout: number) {
    super(() => this.#connect());
    this.#entrant = entrant;
    this.#timeout = timeout;
  }

  override ask(query: Query): Promise<Float64Array> {
    return super.ask(query).catch(async (error) => Promise.reject((await this.#run?.explain(error)) ?? error));
  }

  async leave(): Promise<void> {
    await this.#run?.stop();
    this.#run = undefined;
  }

  async #connect(): Promise<RemoteBidder> {
    if (!this.#run) {
      this.#run = new CommandRun(this.#entrant.name, this.#timeout);
      await this.#run.start(this.#entrant, this.#timeout + START_SECONDS);
    }
    return this.#run.bidder;
  }
}
