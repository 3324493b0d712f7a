import { once } from "node:events";
import { WebSocketServer } from "ws";
import { Connection } from "#auctioneer/server/connection.js";
import { AgentProcess, type Exit, type Invitation } from "#bidder/agent-process.js";
import {
  type AuctioneerMessage,
  type BidderMessage,
  HEARTBEAT_SECONDS,
  type ProtocolError,
  WIRE_LIMITS,
} from "#protocol";
import { secretSeed } from "#random";
import { timerMilliseconds } from "#support";

export type AgentEvent =
  | BidderMessage
  | { readonly type: "fault"; readonly fault: ProtocolError }
  | { readonly type: "closed"; readonly isClean: boolean }
  | ({ readonly type: "exited" } & Exit)
  | { readonly type: "silence" };

const MOST_UNREAD = 64;

/** An agent and a loopback port of its own. All that it does comes out of `next`, in order. */
export class AgentHarness {
  readonly invitation: Invitation;
  readonly agent: AgentProcess;
  readonly #server: WebSocketServer;
  readonly #heartbeat = setInterval(() => this.send({ type: "heartbeat" }), 1000 * HEARTBEAT_SECONDS);
  readonly #unread: AgentEvent[] = [];
  #connection?: Connection;
  #wake?: () => void;

  private constructor(server: WebSocketServer, command: readonly string[]) {
    const address = server.address();
    const url = `ws://127.0.0.1:${typeof address === "object" ? address?.port : address}`;
    this.invitation = { url, name: "candidate", token: secretSeed() };
    this.#server = server.on("connection", (socket) => this.#accept(new Connection(socket)));
    this.agent = new AgentProcess(command, this.invitation);
    void this.agent.exited.then((exit) => this.#note({ type: "exited", ...exit }));
  }

  static async open(command: readonly string[]): Promise<AgentHarness> {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0, maxPayload: WIRE_LIMITS.frameBytes });
    await once(server, "listening");
    return new AgentHarness(server, command);
  }

  get isConnected(): boolean {
    return this.#connection !== undefined;
  }

  /** Any object, since one check sends a message of a later version. */
  send(message: object): void {
    this.#connection?.send(message as AuctioneerMessage);
  }

  async next(seconds: number): Promise<AgentEvent> {
    if (this.#unread.length === 0) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, timerMilliseconds(seconds));
      });
      clearTimeout(timer);
    }
    return this.#unread.shift() ?? { type: "silence" };
  }

  end(): void {
    this.#connection?.end();
  }

  /** As a failing network would. Whatever is still on its way is lost. */
  cut(): void {
    this.#connection?.cut();
    this.#connection = undefined;
  }

  async close(): Promise<void> {
    clearInterval(this.#heartbeat);
    await this.agent.stop();
    for (const socket of this.#server.clients) socket.terminate();
    this.#server.close();
  }

  #accept(connection: Connection): void {
    if (this.#connection) this.#connection.events = undefined;
    this.#connection = connection;
    connection.events = {
      received: (message) => this.#note(message),
      faulted: (fault) => this.#note({ type: "fault", fault }),
      closed: (isClean) => this.#note({ type: "closed", isClean }),
    };
  }

  #note(event: AgentEvent): void {
    if (this.#unread.length < MOST_UNREAD) this.#unread.push(event);
    this.#wake?.();
  }
}
