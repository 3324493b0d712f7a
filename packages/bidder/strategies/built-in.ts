import type { SetFunction } from "#bundles";
import type { PastMatch } from "#protocol";
import { InputError, indices, quote, suggestion } from "#support";
import {
  falseGrandBundle,
  reducingDemand,
  scaled,
  shadingWhatIsAsked,
  singleMinded,
  singletonsOf,
  varying,
} from "./misreports.js";
import { randomOf, type StrategyContext } from "./strategy.js";

interface BuiltIn {
  readonly name: string;
  readonly description: string;
  /** Several bidders play it together, and share what they gain. */
  readonly coalition?: boolean;
  bid(valuation: SetFunction, context: StrategyContext): SetFunction;
}

/** Hill climbing: keeps stepping while utility rises, and otherwise turns round with half the step. */
function learnedFactor(history: readonly PastMatch[]): number {
  let best = { factor: 0.8, utility: Number.NEGATIVE_INFINITY };
  let factor = best.factor;
  let step = -0.2;
  for (const { utility } of history) {
    if (utility > best.utility) best = { factor, utility };
    else step /= -2;
    factor = Math.max(0, best.factor + step);
  }
  return factor;
}

const BUILT_IN: readonly BuiltIn[] = [
  { name: "truthful", description: "Reports its true values.", bid: (valuation) => valuation },
  { name: "shading", description: "Reports 80% of every value.", bid: (valuation) => scaled(valuation, 0.8) },
  { name: "inflating", description: "Reports 150% of every value.", bid: (valuation) => scaled(valuation, 1.5) },
  {
    name: "demand-reduction",
    description: "Reports a bundle's best item in full, and half of what the others add.",
    bid: (valuation, { items }) => reducingDemand(valuation, singletonsOf(valuation, items.length), 0.5),
  },
  {
    name: "single-minded",
    description: "Wants its favourite item only, and claims that it is worth as much as all items together.",
    bid(valuation, { items }) {
      const singletons = singletonsOf(valuation, items.length);
      return singleMinded(singletons.indexOf(Math.max(...singletons)), valuation.value(indices(items.length)));
    },
  },
  {
    name: "noisy",
    description: "Is off by up to 20% either way, at random, in every answer.",
    bid(valuation, context) {
      const random = randomOf(context);
      return varying(valuation, () => 0.8 + 0.4 * random());
    },
  },
  {
    name: "false-grand-bundle",
    description: "Tells the truth, except that it triples its value for all items together.",
    bid: (valuation, { items }) => falseGrandBundle(valuation, items.length, 3),
  },
  {
    name: "adaptive",
    description: "Guesses that it is winning the items that it is asked about most, and shades those.",
    bid: (valuation, { items }) => shadingWhatIsAsked(valuation, items.length, 0.4),
  },
  {
    name: "learning",
    description: "Shades, and moves its factor from match to match in the direction that paid.",
    bid: (valuation, { history = [] }) => scaled(valuation, learnedFactor(history)),
  },
  {
    name: "ring",
    description: "Colluders all report 70% of every value, to lower one another's prices.",
    coalition: true,
    bid: (valuation) => scaled(valuation, 0.7),
  },
];

export const STRATEGY_NAMES: readonly string[] = BUILT_IN.map(({ name }) => name);

export function builtInStrategy(name: string): BuiltIn {
  const strategy = BUILT_IN.find((known) => known.name === name);
  if (strategy) return strategy;
  throw new InputError(`Unknown strategy ${quote(name)}.${suggestion(name, STRATEGY_NAMES)}`);
}

export function checkStrategyName(name: string): void {
  builtInStrategy(name);
}

/** The answers of a built-in strategy for one auction. They may depend on the bundles asked before. */
export function applyStrategy(name: string, valuation: SetFunction, context: StrategyContext): SetFunction {
  return builtInStrategy(name).bid(valuation, context);
}
