import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { networkInterfaces } from "node:os";
import { InputError, quote } from "#support";

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, "").toLowerCase();
  return bare === "localhost" || bare === "::1" || (isIP(bare) === 4 && bare.startsWith("127."));
}

/** A wildcard is no address to connect to, so an interface that others can reach stands in for it. */
export function reachableHost(host: string): string {
  if (host !== "0.0.0.0" && host !== "::") return isIP(host) === 6 ? `[${host}]` : host;
  const isVirtual = (name: string): number => Number(/^(docker|br-|veth|virbr|vmnet|vboxnet|utun)/.test(name));
  const outward = Object.entries(networkInterfaces())
    .sort(([first], [second]) => isVirtual(first) - isVirtual(second))
    .flatMap(([, addresses = []]) => addresses)
    .find(({ family, internal, address }) => family === "IPv4" && !internal && !address.startsWith("169.254."));
  return outward?.address ?? "127.0.0.1";
}

export function publicSocketUrl(text: string): string {
  const address = text.replace(/^http/i, "ws");
  const url = /^wss?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  if (url) return `${url.origin}${url.pathname.replace(/\/$/, "")}`;
  throw new InputError(`The public URL ${quote(text)} must look like ws://host:port or wss://host.`);
}

/** A proxy may leave the port out of the host that it passes on. */
function namesOrigin(host: string, origin: URL): boolean {
  const address = `${origin.protocol}//${host.trim().toLowerCase()}`;
  return address === `${origin.protocol}//${origin.hostname}` || URL.parse(address)?.host === origin.host;
}

/**
 * A browser names the page that opens a socket, and only our own pages may. Without tokens that page must be on
 * loopback too, or any site could point its own name at 127.0.0.1 and pass for one of ours. A page can set no header
 * of a WebSocket, so `X-Forwarded-Host` is as good as `Host`.
 */
export function isAllowedOrigin({ headers }: IncomingMessage, ownUrl: string, hasTokens: boolean): boolean {
  if (headers.origin === undefined) return true;
  const origin = URL.parse(headers.origin);
  if (!origin) return false;
  const askedFor = [headers.host ?? "", ...String(headers["x-forwarded-host"] ?? "").split(",")];
  const isOurs = origin.host === new URL(ownUrl).host || askedFor.some((host) => namesOrigin(host, origin));
  return isOurs && origin.host !== "" && (hasTokens || isLoopback(origin.hostname));
}
