import type { Bundle } from "#bundles";
import { deriveSeed } from "#random";
import type { Auction } from "../../core/mechanism.js";
import type { Profile } from "../../core/profile.js";
import { type Task, together } from "../../core/task.js";
import { Panel } from "./panel.js";
import { RowCache } from "./row-cache.js";

/** Which panel to read. Only `search` panels are ever optimised over; `price` panels hold values alone. */
export interface Sampling {
  readonly purpose: "search" | "check" | "price";
  readonly size: number;
}

/** Items of one bidder whose expectations have to be sampled. */
export class SampledBlock {
  readonly kind = "sampled";
  readonly items: Bundle;
  readonly #profile: Profile;
  readonly #seed: string;
  readonly #panels = new Map<string, Panel>();
  readonly #caches = new Map<boolean, RowCache>();

  constructor(auction: Auction, profile: Profile, items: Bundle) {
    this.items = items;
    this.#profile = profile;
    this.#seed = deriveSeed(auction.seed, "panels", auction.bidders[profile.bidder], items[0]);
  }

  get bytes(): number {
    return [...this.#caches.values()].reduce((total, cache) => total + cache.bytes, 0);
  }

  panel({ purpose, size }: Sampling): Panel {
    const key = `${purpose} ${size}`;
    let panel = this.#panels.get(key);
    if (!panel) {
      panel = new Panel(this.#cache(purpose !== "price"), this.items.length, size, deriveSeed(this.#seed, key));
      this.#panels.set(key, panel);
    }
    return panel;
  }

  fetchMissing(): Task<void>[] {
    return [...this.#caches.values()].flatMap((cache) => cache.fetchMissing());
  }

  /** Frees the stored answers. The panels come back the same when they are next needed. */
  forget(): void {
    this.#panels.clear();
    this.#caches.clear();
  }

  #cache(withMarginals: boolean): RowCache {
    const cache = this.#caches.get(withMarginals) ?? new RowCache(this.#profile, this.items, withMarginals);
    this.#caches.set(withMarginals, cache);
    return cache;
  }
}

/** Runs a task that moves panels. Whenever it yields, each block asks for all its new bundles at once. */
export function* withFetching<Result>(blocks: readonly SampledBlock[], task: Task<Result>): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    const fetches = blocks.flatMap((block) => block.fetchMissing());
    if (fetches.length > 0) yield* together(fetches);
    else yield;
  }
}
