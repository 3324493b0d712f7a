import type { Writable } from "node:stream";
import { BEAT_SECONDS } from "../shared/requests.js";

/** One viewer's next line of JSON. It may be empty where there is nothing new. */
export type Feed = () => string;

/** Sends the view whole, whenever its text has changed. */
export function feedOf(look: () => object): Feed {
  let seen = "";
  return () => {
    const before = seen;
    seen = JSON.stringify(look());
    return seen === before ? "" : seen;
  };
}

/** Streams each viewer its feed, at most once in `updateMs`. */
export class Viewers {
  readonly #feeds = new Map<Writable, Feed>();
  #due?: NodeJS.Timeout;
  #beat?: NodeJS.Timeout;

  constructor(private readonly updateMs = 100) {}

  add(viewer: Writable, feed: Feed): void {
    this.#feeds.set(viewer, feed);
    viewer.on("close", () => this.#feeds.delete(viewer)).on("drain", () => this.changed());
    viewer.write(`${feed()}\n`);
    this.#beat ??= setInterval(() => this.#flush(true), 1000 * BEAT_SECONDS).unref();
  }

  changed(): void {
    if (this.#feeds.size > 0) this.#due ??= setTimeout(() => this.#flush(), this.updateMs).unref();
  }

  close(): void {
    clearInterval(this.#beat);
    this.#flush();
    for (const viewer of this.#feeds.keys()) viewer.end();
    this.#feeds.clear();
  }

  #flush(isBeat = false): void {
    clearTimeout(this.#due);
    this.#due = undefined;
    for (const [viewer, feed] of this.#feeds) {
      // A slow viewer skips updates rather than queueing them, and catches up when it drains.
      if (viewer.writableNeedDrain) continue;
      const line = feed();
      if (line || isBeat) viewer.write(`${line}\n`);
    }
  }
}
