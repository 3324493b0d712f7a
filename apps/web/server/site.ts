import { readdirSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import type { Pages } from "#auctioneer";
import { ProtocolError } from "#protocol";
import { InputError } from "#support";
import { Refusal } from "../shared/requests.js";
import { type Feed, Viewers } from "./feed.js";
import { bundleFolder, htmlPage, readBundle } from "./html.js";

const TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".txt": "text/plain" };

/** A stream, a document or nothing. */
type Reply = Feed | { readonly type: string; readonly body: string | Buffer } | undefined;
export type Route = (request: IncomingMessage, response: ServerResponse) => Reply | Promise<Reply>;

export const jsonOf = (value: object): Reply => ({ type: "application/json", body: JSON.stringify(value) });

/** Begins a response under a policy that lets a page load and reach nothing but this server. */
function begin(response: ServerResponse, status: number, type: string): ServerResponse {
  // Older Safari does not count a WebSocket to the page's own host as 'self'.
  const { host = "" } = response.req.headers;
  const socket = /^[\w.-]+(:\d+)?$/.test(host) ? ` ws://${host} wss://${host}` : "";
  return response.writeHead(status, {
    "content-type": `${type}; charset=utf-8`,
    "content-security-policy":
      `default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'${socket}; ` +
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
    ...(status === 401 && { "www-authenticate": "Bearer" }),
  });
}

function file(type: string, text: string): Route {
  let zipped: Buffer | undefined;
  return ({ headers }, response) => {
    if (!/\bgzip\b/.test(headers["accept-encoding"] ?? "")) return { type, body: text };
    response.setHeader("content-encoding", "gzip");
    zipped ??= gzipSync(text);
    return { type, body: zipped };
  };
}

function page(title: string, bundle: string): Route {
  const head = [
    `<link rel="stylesheet" href="assets/${bundle}.css">`,
    `<link rel="license" href="assets/${bundle}.licences.txt">`,
    `<script type="module" src="assets/${bundle}.js"></script>`,
  ];
  return file("text/html", htmlPage(title, head.join("\n")));
}

/** The router behind every live page. The pages and their code hold no data, so anybody may fetch those. */
export class Site implements Pages {
  readonly viewers: Viewers;
  readonly #routes = new Map<string, Route>();

  constructor(pages: Record<string, [title: string, bundle: string]>, updateMs?: number) {
    this.viewers = new Viewers(updateMs);
    const add = (path: string, route: Route) => this.route({ [`GET ${path}`]: route, [`HEAD ${path}`]: route });
    for (const [path, [title, bundle]] of Object.entries(pages)) add(path, page(title, bundle));
    for (const name of readdirSync(bundleFolder())) {
      if (extname(name) in TYPES) add(`/assets/${name}`, file(TYPES[extname(name)], readBundle(name)));
    }
  }

  /** By method and path, such as "GET /api/live". A route refuses a request by throwing. */
  route(routes: Record<string, Route>): void {
    for (const [name, route] of Object.entries(routes)) this.#routes.set(name, route);
  }

  serve(request: IncomingMessage, response: ServerResponse): boolean {
    const route = this.#routes.get(`${request.method} ${request.url?.split("?")[0]}`);
    if (route) this.#answer(route, request, response).catch(() => response.destroy());
    return route !== undefined;
  }

  close(): void {
    this.viewers.close();
  }

  async #answer(route: Route, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (status: number, why: string) => void begin(response, status, "text/plain").end(`${why}\n`);
    try {
      const reply = await route(request, response);
      if (typeof reply === "function") this.viewers.add(begin(response, 200, "application/x-ndjson"), reply);
      else begin(response, reply ? 200 : 204, reply?.type ?? "text/plain").end(reply?.body);
    } catch (error) {
      if (error instanceof Refusal) refuse(error.status, error.message);
      else if (error instanceof InputError) refuse(400, error.message);
      else if (error instanceof ProtocolError) refuse(409, `Sorry, ${error.message}.`);
      else throw error;
    }
  }
}
