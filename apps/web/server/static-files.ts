import { readdirSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { bundleFolder, htmlPage, readBundle } from "./html.js";

const TYPES = new Map([
  [".js", "text/javascript"],
  [".css", "text/css"],
  [".txt", "text/plain"],
]);

interface StaticFile {
  readonly type: string;
  readonly text: string;
  zipped?: Buffer;
}

/** Begins a response under a policy that lets a page load and reach nothing but this server. */
export function begin(response: ServerResponse, status: number, type: string): ServerResponse {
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
  });
}

export function page(title: string, bundle: string): StaticFile {
  const head = [
    `<link rel="stylesheet" href="assets/${bundle}.css">`,
    `<link rel="license" href="assets/${bundle}.licences.txt">`,
    `<script type="module" src="assets/${bundle}.js"></script>`,
  ];
  return { type: "text/html", text: htmlPage(title, head.join("\n")) };
}

/** The pages and their code. They hold nothing of the auction, so anybody may fetch them. */
export class StaticFiles {
  readonly #files: Map<string, StaticFile>;

  /** The pages, by path. */
  constructor(pages: Record<string, StaticFile>) {
    this.#files = new Map(Object.entries(pages));
    for (const file of readdirSync(bundleFolder())) {
      const type = TYPES.get(extname(file));
      if (type) this.#files.set(`/assets/${file}`, { type, text: readBundle(file) });
    }
  }

  serve(path: string, request: IncomingMessage, response: ServerResponse): boolean {
    const file = this.#files.get(path);
    if (!file || (request.method !== "GET" && request.method !== "HEAD")) return false;
    if (/\bgzip\b/.test(request.headers["accept-encoding"] ?? "")) {
      file.zipped ??= gzipSync(file.text);
      begin(response.setHeader("content-encoding", "gzip"), 200, file.type).end(file.zipped);
    } else begin(response, 200, file.type).end(file.text);
    return true;
  }
}
