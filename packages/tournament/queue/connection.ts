import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { Redis } from "ioredis";
import { InputError, messageOf, printable } from "#support";

const CONNECT_MS = 5000;
const RETRY_MS = 1000;

export interface Connection {
  readonly redis: Redis;
  /** Where it is, without the password. */
  readonly address: string;
}

function parsedUrl(text: string): URL {
  const url = URL.parse(text);
  // A password with a bare "/", "?" or "#" would be taken for the host, and then be printed.
  const isWhole = url && /^(\/\d*)?$/.test(url.pathname) && !`${url.search}${url.hash}`.includes("@");
  if (isWhole && /^rediss?:$/.test(url.protocol) && url.host) return url;
  throw new InputError(
    "--queue must look like redis://HOST:6379 or redis://:PASSWORD@HOST:6379, with the password percent-encoded.",
  );
}

/** ioredis sends no server name by itself, and many hosts route by it. An address may not be sent as one. */
function tlsFor({ protocol, hostname }: URL): ConnectionOptions | undefined {
  if (protocol !== "rediss:") return undefined;
  return hostname.startsWith("[") || isIP(hostname) ? {} : { servername: hostname };
}

/** Fails at once where Redis cannot be reached. A connection that is lost later is restored only if `reconnects`. */
export async function connect(text: string, reconnects: boolean): Promise<Connection> {
  const url = parsedUrl(text);
  const address = `${url.protocol}//${url.host}`;
  let hasConnected = false;
  const redis = new Redis(url.href, {
    tls: tlsFor(url),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (hasConnected && reconnects ? RETRY_MS : null),
  });
  let timer: NodeJS.Timeout | undefined;
  const failed = new Promise<never>((_, reject) => {
    redis.on("error", reject);
    timer = setTimeout(reject, CONNECT_MS, new Error(`no reply within ${CONNECT_MS / 1000} s`));
  });
  try {
    await Promise.race([failed, redis.connect()]);
  } catch (error) {
    redis.disconnect();
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    throw new Error(`Cannot use Redis at ${address}: ${printable(cause)}`);
  } finally {
    clearTimeout(timer);
  }
  hasConnected = true;
  return { redis, address };
}
