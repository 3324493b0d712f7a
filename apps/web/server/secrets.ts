import { isSameHash, sha256 } from "#auctioneer";
import { bearing, Refusal } from "../shared/requests.js";
import type { Route } from "./site.js";

export const lacking = (needed: string): Refusal => new Refusal(401, `This needs ${needed}.`);

/** Keeps routes for those who bear `secret`, which a refusal calls `name`. */
export function behind(secret: string, name: string): (route: Route) => Route {
  const wanted = sha256(bearing(secret).authorization);
  return (route) => (request, response) => {
    if (!isSameHash(sha256(request.headers.authorization ?? ""), wanted)) throw lacking(name);
    return route(request, response);
  };
}

/** A link to a page of the server at `socketUrl`. Its secret is in the fragment, which browsers send to nobody. */
export function linkTo(socketUrl: string, path: string, name: string, secret?: string): string {
  return `${socketUrl.replace(/^ws/, "http")}${path}${secret === undefined ? "" : `#${name}=${encodeURIComponent(secret)}`}`;
}
