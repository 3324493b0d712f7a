import { createRequire } from "node:module";
import type { Highs } from "highs";

let loading: Promise<Highs> | undefined;

/** Loads HiGHS on first use. Its version is pinned, since a record replays only if the solver takes the same steps. */
export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, and do not fit an `import`.
  loading ??= (createRequire(import.meta.url)("highs") as () => Promise<Highs>)();
  return loading;
}

/** HiGHS's tolerances are absolute. This power of two brings the largest gain to at most `target`. */
export function scaleFor(gains: Iterable<number>, target: number): number {
  let largest = 1e-280;
  for (const gain of gains) largest = Math.max(largest, gain);
  return target / 2 ** Math.ceil(Math.log2(largest));
}
