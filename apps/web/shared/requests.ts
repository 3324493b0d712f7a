import { bearing } from "./bearer.js";

const RETRY_MS = 1500;

export type Link = "connecting" | "live" | "lost" | "refused";

/** The server's answer, in its own words. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

export async function send(path: string, secret: string, method: "GET" | "POST", data?: object): Promise<Response> {
  const response = await fetch(path, { method, headers: bearing(secret), body: JSON.stringify(data) }).catch(() => {
    throw new Error("The auctioneer does not answer. Try again in a moment.");
  });
  if (!response.ok) throw new Refusal(response.status, (await response.text()).trim());
  return response;
}

export async function* linesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let begun = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
      lines[0] = begun + lines[0];
      begun = lines.pop() ?? "";
      yield* lines;
    }
  } finally {
    await reader.cancel();
  }
}

interface Follower<View> {
  /** `before` is the last view of the same connection. */
  read(line: string, before?: View): View;
  isLast(view: View): boolean;
  show(view: View): void;
  tell(link: Link): void;
  /** For a feed that beats with empty lines. A phone that was locked often holds a dead connection. */
  readonly silentSeconds?: number;
}

/** Follows a feed, over as many connections as it takes, until its last view or a refusal. */
export async function follow<View>(path: string, secret: string, follower: Follower<View>): Promise<void> {
  const { read, isLast, show, tell, silentSeconds } = follower;
  for (;;) {
    const connection = new AbortController();
    let heardAt = Date.now();
    const isDead = (): boolean => silentSeconds !== undefined && Date.now() - heardAt > 1000 * silentSeconds;
    const watch = setInterval(() => isDead() && connection.abort(), 1000);
    try {
      const response = await fetch(path, { headers: bearing(secret), signal: connection.signal });
      if (response.status === 401) return tell("refused");
      if (!response.ok || !response.body) throw new Error(response.statusText);
      let view: View | undefined;
      for await (const line of linesOf(response.body)) {
        heardAt = Date.now();
        if (line === "") continue;
        view = read(line, view);
        show(view);
        tell("live");
        if (isLast(view)) return;
      }
    } catch {
      // A broken connection and one that was ended are mended alike.
    } finally {
      clearInterval(watch);
    }
    tell("lost");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
