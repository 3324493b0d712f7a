import { useEffect, useState } from "preact/hooks";
import { BEAT_SECONDS, bearing, linesOf } from "./requests.js";

const RETRY_MS = 1500;
/** A phone that was locked often holds a dead connection. */
const SILENT_MS = 3000 * BEAT_SECONDS;

interface Reading<View> {
  /** For a feed whose later lines are changes. `before` is the last view of the same connection. */
  read?(line: string, before?: View): View;
  isLast?(view: View): boolean;
}

/** Follows a feed, over as many connections as it takes, until its last view or a refusal. */
export function useFeed<View>(path: string, secret: string, { read, isLast }: Reading<View> = {}) {
  const [view, show] = useState<View>();
  const [link, tell] = useState<"connecting" | "live" | "lost" | "refused">("connecting");
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    const connection = new AbortController();
    let heardAt = Date.now();
    const watch = setInterval(() => Date.now() - heardAt > SILENT_MS && connection.abort(), 1000);
    const follow = async () => {
      const response = await fetch(path, { headers: bearing(secret), signal: connection.signal });
      if (response.status === 401) return tell("refused");
      if (!response.ok || !response.body) throw new Error(response.statusText);
      let latest: View | undefined;
      for await (const line of linesOf(response.body)) {
        heardAt = Date.now();
        if (line === "") continue;
        latest = read ? read(line, latest) : (JSON.parse(line) as View);
        show(latest);
        tell("live");
        if (isLast?.(latest)) return;
      }
      throw new Error("The feed has ended.");
    };
    follow().catch(() => {
      tell("lost");
      setTimeout(() => setAttempt(attempt + 1), RETRY_MS);
    });
    return () => {
      clearInterval(watch);
      connection.abort();
    };
  }, [attempt]);
  return { view, link };
}
