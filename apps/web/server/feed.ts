import type { Writable } from "node:stream";
import { type LiveView, updateBetween } from "../auction/view.js";

const UPDATE_MS = 100;

/** Streams a view to its viewers, a line of JSON for each update. The first line is the whole history. */
export class Feed {
  readonly #look: () => LiveView;
  /** Each viewer, with the last view that it was sent. */
  readonly #viewers = new Map<Writable, LiveView | undefined>();
  /** Absent from a change until somebody is due to see it. */
  #view?: LiveView;
  #timer?: NodeJS.Timeout;

  constructor(look: () => LiveView) {
    this.#look = look;
  }

  add(viewer: Writable): void {
    this.#viewers.set(viewer, undefined);
    viewer.on("close", () => this.#viewers.delete(viewer)).on("drain", () => this.#schedule());
    this.#update(viewer);
  }

  changed(): void {
    this.#view = undefined;
    this.#schedule();
  }

  close(): void {
    this.#flush();
    for (const viewer of this.#viewers.keys()) viewer.end();
    this.#viewers.clear();
  }

  #schedule(): void {
    if (this.#viewers.size > 0) this.#timer ??= setTimeout(() => this.#flush(), UPDATE_MS).unref();
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // A slow viewer skips updates rather than queueing them, and catches up when it drains.
    for (const viewer of this.#viewers.keys()) if (!viewer.writableNeedDrain) this.#update(viewer);
  }

  #update(viewer: Writable): void {
    this.#view ??= this.#look();
    const seen = this.#viewers.get(viewer);
    if (seen === this.#view) return;
    this.#viewers.set(viewer, this.#view);
    viewer.write(`${JSON.stringify(updateBetween(seen, this.#view))}\n`);
  }
}
