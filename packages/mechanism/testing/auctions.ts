import { readFileSync } from "node:fs";
import { localOracle } from "#bundles";
import { Random } from "#random";
import { readScenario, valuationsOf } from "#scenarios";
import { indices } from "#support";
import { casePath } from "../../../test/helpers/candor.js";
import { runMechanism } from "../run-mechanism.js";

export const MATROID_KINDS = "additive unit-demand uniform partition laminar graphic transversal linear paving".split(
  " ",
);

export const itemsOf = (supplies) => supplies.map((supply, item) => ({ name: `i${item}`, supply }));

export { valuationsOf };

/** Runs a mechanism, named or with settings, on valuations that are set functions or plain functions of a bundle. */
export function runOn(settings, items, valuations, { seed = "test", mechanism, ...rest } = {}) {
  const oracles = valuations.map((valuation, bidder) =>
    localOracle(`b${bidder}`, typeof valuation === "function" ? { value: valuation } : valuation),
  );
  const chosen = typeof settings === "string" ? { mechanism: settings } : settings;
  return runMechanism({ items, oracles, settings: chosen, seed, ...rest }, mechanism);
}

export const runScenario = (settings, scenario, options) =>
  runOn(settings, scenario.items, valuationsOf(scenario), options);

export function loadCase(name, path = casePath(name)) {
  const expected = JSON.parse(readFileSync(path.replace(/\.json$/, ".expected.json"), "utf8"));
  return { scenario: readScenario(path), expected };
}

export const additive =
  (...weights) =>
  (bundle) =>
    bundle.reduce((total, item) => total + weights[item], 0);

export const unitDemand =
  (...weights) =>
  (bundle) =>
    Math.max(0, ...bundle.map((item) => weights[item]));

/** A valuation with no structure at all: it need not even be monotone. */
export function randomTable(seed, itemCount) {
  const random = new Random(seed);
  const table = indices(2 ** itemCount).map((subset) => (subset === 0 ? 0 : 100 * random.uniform()));
  return (bundle) => table[bundle.reduce((bits, item) => bits | (1 << item), 0)];
}

/** The best welfare, by trying every allocation. */
export function bruteForceWelfare(supplies, [first, ...rest]) {
  if (!first) return 0;
  const totals = allBundles(supplies.length).map((bundle) => {
    const left = supplies.map((units, item) => (bundle.includes(item) ? units - 1 : units));
    if (left.includes(-1)) return 0;
    return first(bundle) + bruteForceWelfare(left, rest);
  });
  return Math.max(...totals);
}

export function isWithinSupplies({ bidders }, items) {
  return items.every(
    ({ name, supply }) => bidders.flatMap(({ bundle }) => bundle).filter((held) => held === name).length <= supply,
  );
}

/** The result of a task that asks nobody. */
export function finish(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

/** Every bundle of `itemCount` items. Bundle s holds the items whose bits are set in s. */
export function allBundles(itemCount) {
  return indices(2 ** itemCount).map((subset) => indices(itemCount).filter((item) => (subset >> item) & 1));
}
