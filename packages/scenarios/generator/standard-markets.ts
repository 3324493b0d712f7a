import { deriveSeed } from "#random";
import { InputError, indices, quote, suggestion } from "#support";
import { MODELS, type Model } from "../option-choices.js";
import type { Scenario, ScenarioBidder } from "../scenario.js";
import { JavaRandom } from "./java-random.js";

const ITEMS = 18;
const NATIONAL_CIRCLE = 12;
const [ROWS, COLUMNS] = [3, 6];
const STEPS_FROM_HOME = 2;

const nameOf = (item: number): string => `i${item}`;

/** The values are drawn in the order of `items`. */
function weightsOf(items: readonly number[], draw: (item: number) => number): Record<string, number> {
  const drawn = items.map((item) => [item, draw(item)]).sort(([a], [b]) => a - b);
  return Object.fromEntries(drawn.map(([item, weight]) => [nameOf(item), weight]));
}

function gsvmBidders(master: JavaRandom): ScenarioBidder[] {
  const draw = (wanted: number[], most: number) => {
    const random = master.stream();
    const rising = wanted.sort((a, b) => a - b);
    return weightsOf(rising, (item) => random.between(0, item >= 4 && item <= 7 ? 2 * most : most));
  };
  const regional = indices(6).map((place): ScenarioBidder => {
    const national = indices(4).map((step) => (2 * place + step) % NATIONAL_CIRCLE);
    const local = indices(2).map((step) => NATIONAL_CIRCLE + ((place + step) % 6));
    const weights = draw([...national, ...local], 20);
    return { name: `regional-${place}`, valuation: { kind: "gsvm", capacity: 4, weights } };
  });
  return [...regional, { name: "national", valuation: { kind: "gsvm", weights: draw(indices(NATIONAL_CIRCLE), 10) } }];
}

/** Breadth first: up, right, down, left. */
function cellsAround(home: number): number[] {
  const stepsTo = new Map([[home, 0]]);
  for (const [cell, steps] of stepsTo) {
    if (steps === STEPS_FROM_HOME) break;
    const column = cell % COLUMNS;
    const beside = [cell - COLUMNS, column < COLUMNS - 1 ? cell + 1 : -1, cell + COLUMNS, column > 0 ? cell - 1 : -1];
    for (const next of beside) if (next >= 0 && next < ITEMS && !stepsTo.has(next)) stepsTo.set(next, steps + 1);
  }
  return [...stepsTo.keys()];
}

function lsvmBidders(master: JavaRandom): ScenarioBidder[] {
  const grid = indices(ROWS).map((row) => indices(COLUMNS).map((column) => nameOf(COLUMNS * row + column)));
  return indices(6).map((place): ScenarioBidder => {
    const [placing, random] = [master.stream(), master.stream()];
    if (place === 0) {
      const weights = weightsOf(indices(ITEMS), () => random.between(3, 9));
      return { name: "national", valuation: { kind: "lsvm", a: 320, b: 10, weights, grid } };
    }
    const home = COLUMNS * placing.below(ROWS) + placing.below(COLUMNS);
    const weights = weightsOf(cellsAround(home), () => random.between(3, 20));
    return { name: `regional-${place}`, valuation: { kind: "lsvm", a: 160, b: 4, weights, grid } };
  });
}

/** A whole number stands for itself, and any other text for some number. */
export function instanceOf(seed: string): bigint {
  return BigInt(/^-?\d+$/.test(seed) ? seed : `0x${deriveSeed(seed, "instance").slice(0, 12)}`);
}

/** The instance that SATS, from version 0.7, makes of this seed. */
export function standardMarket(model: Model, seed: string): Scenario {
  if (!MODELS.includes(model)) {
    throw new InputError(`unknown model ${quote(String(model))}.${suggestion(String(model), MODELS)}`);
  }
  const master = new JavaRandom(instanceOf(seed));
  // The first stream goes to the items, which have nothing random.
  master.stream();
  const bidders = model === "gsvm" ? gsvmBidders(master) : lsvmBidders(master);
  return { items: indices(ITEMS).map((item) => ({ name: nameOf(item), supply: 1 })), bidders };
}
