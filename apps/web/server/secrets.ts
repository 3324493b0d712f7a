import type { IncomingMessage, ServerResponse } from "node:http";
import { isSameHash, sha256 } from "#auctioneer";
import { bearing } from "../shared/bearer.js";
import { begin } from "./static-files.js";

export function bears({ headers }: IncomingMessage, secret: string): boolean {
  return isSameHash(sha256(headers.authorization ?? ""), sha256(bearing(secret).authorization));
}

export function refuse(response: ServerResponse, needed: string): void {
  begin(response.setHeader("www-authenticate", "Bearer"), 401, "text/plain").end(`This needs ${needed}.\n`);
}

/** A link to a page of the server at `socketUrl`. Its secret is in the fragment, which browsers send to nobody. */
export function linkTo(socketUrl: string, path: string, name: string, secret?: string): string {
  return `${socketUrl.replace(/^ws/, "http")}${path}${secret === undefined ? "" : `#${name}=${encodeURIComponent(secret)}`}`;
}
