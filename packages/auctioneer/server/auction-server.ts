import type { IncomingMessage, ServerResponse } from "node:http";
import { HEARTBEAT_SECONDS } from "#protocol";
import { InputError, messageOf, printable, quote } from "#support";
import { Access, type AccessOptions } from "./access.js";
import { isAllowedOrigin, isLoopback, publicSocketUrl, reachableHost } from "./addresses.js";
import { HandshakeGuard } from "./handshake-guard.js";
import { DEFAULT_TIMEOUTS, type Timeouts } from "./limits.js";
import { Lobby, type LobbyOptions } from "./lobby.js";
import { type Certificate, startListening } from "./web-server.js";

const TICK_MS = 100;
/** A longer gap between ticks means that we were busy, and that time is not held against anybody. */
const LONGEST_TICK_SECONDS = 0.25;

export interface NetworkOptions extends AccessOptions, Partial<Timeouts> {
  /** The default is loopback. Any other address needs a join code or a roster. */
  readonly host?: string;
  /** The default is any free port. */
  readonly port?: number;
  /** Where bidders reach us, if that is through a proxy or under another name. */
  readonly publicUrl?: string;
  readonly tls?: Certificate;
}

/** Such as a pino logger. It is given no tokens and no values. */
export interface Log {
  info(fields: object, message: string): void;
}

/** What shares the port with the bidders. */
export interface Pages {
  /** Returns false for a request that it does not answer. */
  serve(request: IncomingMessage, response: ServerResponse): boolean;
  /** Ends the responses that it holds open. */
  close(): void;
}

interface ServerOptions extends NetworkOptions, LobbyOptions {
  readonly log?: Log;
  readonly pages?: Pages;
}

function timeoutsOf(options: Partial<Timeouts>): Timeouts {
  const { answerSeconds = DEFAULT_TIMEOUTS.answerSeconds, reconnectSeconds = DEFAULT_TIMEOUTS.reconnectSeconds } =
    options;
  if (answerSeconds > 0 && reconnectSeconds > 0) return { answerSeconds, reconnectSeconds };
  throw new InputError("The answer deadline and the reconnection time must be above 0 seconds.");
}

/** One port, with its tokens, TLS, lobby and pages. Its connections last for any number of auctions. */
export class AuctionServer {
  /** Set by `open`. */
  url = "";
  readonly access: Access;
  readonly lobby: Lobby;
  readonly #options: ServerOptions;
  readonly #guard: HandshakeGuard;
  #clock?: NodeJS.Timeout;

  constructor(options: ServerOptions) {
    const { host = "127.0.0.1", publicUrl, tls, log } = options;
    this.#options = options;
    this.access = new Access(options);
    this.lobby = new Lobby(this.access, timeoutsOf(options), options);
    this.lobby.watch((bidder) => {
      if (!bidder) return;
      const { name, state, fault } = bidder;
      log?.info({ bidder: printable(name), state, code: fault?.code }, "a bidder's state changed");
    });
    const publicHost = publicUrl === undefined ? host : new URL(publicSocketUrl(publicUrl)).hostname;
    const exposed = [host, publicHost].find((address) => !isLoopback(address));
    if (exposed !== undefined && this.access.kind === "open") {
      throw new InputError(
        `Others can reach ${quote(exposed)}, so bidders need a token. ` +
          "Give a join code (in CANDOR_TOKEN or with --token-file) or a --roster.",
      );
    }
    this.#guard = new HandshakeGuard({
      tls,
      isAllowed: (request) => isAllowedOrigin(request, this.url, this.access.kind !== "open"),
      serve: (request, response) => this.#serve(request, response),
      admit: (hello, connection) => this.lobby.admit(hello, connection),
      refused: (code, request) => log?.info({ code, address: request.socket.remoteAddress }, "refused a connection"),
    });
  }

  async open(): Promise<void> {
    const { host = "127.0.0.1", port = 0, publicUrl, tls, log } = this.#options;
    const bound = await startListening(this.#guard.server, host, port);
    // Such as running out of file descriptors, which costs one connection and must not cost the auction.
    this.#guard.server.on("error", (error) => log?.info({ error: messageOf(error) }, "could not accept a connection"));
    this.url = publicUrl ? publicSocketUrl(publicUrl) : `${tls ? "wss" : "ws"}://${reachableHost(host)}:${bound}`;
    log?.info({ host, port: bound, access: this.access.kind }, "listening");
    this.#startClock();
  }

  /** Cuts every line. To say goodbye, `end` the bidders first. */
  close(): Promise<void> {
    clearInterval(this.#clock);
    this.#options.pages?.close();
    return this.#guard.close();
  }

  #serve(request: IncomingMessage, response: ServerResponse): void {
    const reply = (status: number, type: string, body: string): void =>
      void response.writeHead(status, { "content-type": type, "cache-control": "no-store" }).end(`${body}\n`);
    if (request.url?.split("?")[0] === "/health") {
      reply(200, "application/json", JSON.stringify({ status: "ok", phase: this.lobby.phase }));
      return;
    }
    try {
      if (this.#options.pages?.serve(request, response)) return;
      reply(404, "text/plain", "This is a Candor auctioneer. Bidders connect to it with a WebSocket.");
    } catch {
      // No request is worth the auction.
      response.destroy();
    }
  }

  #startClock(): void {
    let tickedAt = performance.now();
    let beatAt = tickedAt;
    this.#clock = setInterval(() => {
      const now = performance.now();
      const seconds = Math.min((now - tickedAt) / 1000, LONGEST_TICK_SECONDS);
      const isBeatDue = now - beatAt >= 1000 * HEARTBEAT_SECONDS;
      [tickedAt, beatAt] = [now, isBeatDue ? now : beatAt];
      this.#guard.tick(seconds);
      this.lobby.tick(seconds, isBeatDue);
    }, TICK_MS);
  }
}
