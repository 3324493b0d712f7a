import type { Writable } from "node:stream";

const UPDATE_MS = 100;

/** Streams a view to its viewers, a line of JSON for each update. The first line is the whole history. */
export class Feed<View> {
  readonly #look: () => View;
  readonly #lineOf: (seen: View | undefined, view: View) => string;
  /** Each viewer, with the last view that it was sent. */
  readonly #viewers = new Map<Writable, View | undefined>();
  /** Absent from a change until somebody is due to see it. */
  #view?: View;
  #timer?: NodeJS.Timeout;

  constructor(look: () => View, lineOf: (seen: View | undefined, view: View) => string) {
    [this.#look, this.#lineOf] = [look, lineOf];
  }

  get isWatched(): boolean {
    return this.#viewers.size > 0;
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

  /** An empty line, by which a viewer can tell a quiet feed from a dead one. */
  beat(): void {
    for (const viewer of this.#viewers.keys()) if (!viewer.writableNeedDrain) viewer.write("\n");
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
    viewer.write(`${this.#lineOf(seen, this.#view)}\n`);
  }
}
