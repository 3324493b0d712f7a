import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { InputError, messageOf, printable } from "#support";
import { NETWORK_LIMITS } from "./limits.js";

/** A certificate chain and its private key, in PEM. */
export interface Certificate {
  readonly cert: string | Buffer;
  readonly key: string | Buffer;
}

const HANDSHAKE_MS = 1000 * NETWORK_LIMITS.handshakeSeconds;

const LISTEN_FAULTS = new Map([
  ["EADDRINUSE", "the port is in use. Choose another with --port, or any free one with --port 0"],
  ["EACCES", "this user may not open that port"],
  ["EADDRNOTAVAIL", "that is not an address of this machine"],
  ["ENOTFOUND", "that host is not known"],
  ["EAI_AGAIN", "that host is not known"],
]);

export function createWebServer(tls: Certificate | undefined, onRequest: RequestListener): Server {
  const options = { headersTimeout: HANDSHAKE_MS, requestTimeout: 3 * HANDSHAKE_MS };
  if (!tls) return createServer(options, onRequest);
  try {
    return createSecureServer({ ...options, cert: tls.cert, key: tls.key, handshakeTimeout: HANDSHAKE_MS }, onRequest);
  } catch (error) {
    throw new InputError(`The certificate and its key must be a matching pair in PEM: ${messageOf(error)}.`);
  }
}

/** Returns the port, which the system chooses where `port` is 0. */
export async function startListening(server: Server, host: string, port: number): Promise<number> {
  if (!(Number.isInteger(port) && port >= 0 && port <= 65535)) {
    throw new InputError(`The port must be a whole number from 0 to 65,535, not ${port}.`);
  }
  server.maxConnections = NETWORK_LIMITS.connections;
  server.listen({ host, port, backlog: NETWORK_LIMITS.strangers });
  await once(server, "listening").catch((error: NodeJS.ErrnoException) => {
    const cause = LISTEN_FAULTS.get(error.code ?? "");
    throw cause ? new InputError(`Cannot listen on ${printable(host)}:${port}: ${cause}.`) : error;
  });
  const address = server.address();
  return typeof address === "object" && address ? address.port : port;
}
