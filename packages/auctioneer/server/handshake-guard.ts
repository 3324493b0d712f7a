import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { type ServerOptions, WebSocketServer } from "ws";
import { type Hello, ProtocolError, WIRE_LIMITS } from "#protocol";
import { Connection } from "./connection.js";
import { NETWORK_LIMITS } from "./limits.js";
import { type Certificate, createWebServer } from "./web-server.js";

interface GuardOptions {
  readonly tls?: Certificate;
  isAllowed(request: IncomingMessage): boolean;
  serve(request: IncomingMessage, response: ServerResponse): void;
  /** Takes over the connection, or throws a `ProtocolError`. */
  admit(hello: Hello, connection: Connection): void;
  refused(code: string, request: IncomingMessage): void;
}

const SOCKET_OPTIONS: ServerOptions & Record<"maxFragments" | "maxBufferedChunks" | "closeTimeout", number> = {
  noServer: true,
  clientTracking: false,
  maxPayload: WIRE_LIMITS.frameBytes,
  maxFragments: NETWORK_LIMITS.fragments,
  maxBufferedChunks: NETWORK_LIMITS.fragments,
  // We cut lines ourselves, by a clock that stands still while we compute.
  closeTimeout: 2 ** 31 - 1,
};

const ORIGIN_ADVICE =
  "The Origin header is not this auctioneer's address. A program should send none. Behind a proxy, the auctioneer " +
  "needs a join code or a roster, and either --public-url or the client's Host or X-Forwarded-Host header.\n";
const ORIGIN_REFUSAL =
  "HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Type: text/plain\r\n" +
  `Content-Length: ${ORIGIN_ADVICE.length}\r\n\r\n${ORIGIN_ADVICE}`;

/** Leads connections up to their hello, and bounds what strangers can cost until then. */
export class HandshakeGuard {
  readonly server: Server;
  readonly #options: GuardOptions;
  readonly #upgrader = new WebSocketServer(SOCKET_OPTIONS);
  /** Oldest first, with their age in seconds. */
  readonly #strangers = new Map<Duplex, number>();
  readonly #connections = new Set<Connection>();
  readonly #sockets = new Set<Duplex>();

  constructor(options: GuardOptions) {
    this.#options = options;
    this.server = createWebServer(options.tls, (request, response) => {
      this.#strangers.delete(request.socket);
      options.serve(request, response);
    });
    this.server.on("connection", (socket) => {
      this.#sockets.add(socket);
      socket.once("close", () => this.#sockets.delete(socket));
    });
    this.server.on(options.tls ? "secureConnection" : "connection", (socket: Duplex) => this.#watch(socket));
    this.server.on("upgrade", (request, socket, head) => this.#upgrade(request, socket, head));
  }

  tick(seconds: number): void {
    for (const [socket, age] of this.#strangers) {
      if (age > NETWORK_LIMITS.handshakeSeconds) socket.destroy();
      else this.#strangers.set(socket, age + seconds);
    }
  }

  async close(): Promise<void> {
    this.server.close();
    for (const connection of this.#connections) connection.cut();
    await Promise.all([...this.#connections].map(({ closed }) => closed));
    for (const socket of this.#sockets) socket.destroy();
  }

  /** The oldest stranger makes room, so that idle connections cannot lock a bidder out. */
  #watch(socket: Duplex): void {
    if (this.#strangers.has(socket)) return;
    this.#strangers.set(socket, 0);
    socket.once("close", () => this.#strangers.delete(socket));
    if (this.#strangers.size <= NETWORK_LIMITS.strangers) return;
    const [oldest] = this.#strangers.keys();
    this.#strangers.delete(oldest);
    oldest.destroy();
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.#watch(socket);
    if (this.#options.isAllowed(request)) {
      this.#upgrader.handleUpgrade(request, socket, head, (ws) => this.#greet(new Connection(ws), socket, request));
      return;
    }
    this.#options.refused("foreign-origin", request);
    socket.on("error", () => socket.destroy());
    socket.end(ORIGIN_REFUSAL, () => socket.destroy());
  }

  #greet(connection: Connection, socket: Duplex, request: IncomingMessage): void {
    this.#connections.add(connection);
    void connection.closed.then(() => this.#connections.delete(connection));

    let bytes = 0;
    const meter = (chunk: Buffer): void => {
      bytes += chunk.length;
      if (bytes > NETWORK_LIMITS.handshakeBytes && this.#strangers.has(socket)) socket.destroy();
    };
    socket.on("data", meter);

    const refuse = (fault: ProtocolError): void => {
      this.#options.refused(fault.code, request);
      connection.fail(fault);
    };
    let hasGreeted = false;
    connection.events = {
      received: (message) => {
        if (message.type !== "hello") throw new ProtocolError("unexpected-message", "the first message must be hello");
        hasGreeted = true;
        this.#options.admit(message, connection);
        this.#strangers.delete(socket);
        socket.off("data", meter);
      },
      faulted: (fault) => {
        const isTelling = hasGreeted || fault.code === "unsupported-version";
        refuse(isTelling ? fault : new ProtocolError("bad-hello", fault.message));
      },
    };
  }
}
