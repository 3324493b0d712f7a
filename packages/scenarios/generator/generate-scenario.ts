import { Random } from "#random";
import { InputError, indices, LIMITS, quote, suggestion } from "#support";
import { VALUATION_KINDS, type ValuationKind } from "#valuations";
import { keyword } from "#valuations/schema";
import type { Model } from "../option-choices.js";
import type { Scenario } from "../scenario.js";
import { randomValuation } from "./random-valuation.js";
import { standardMarket } from "./standard-markets.js";

export interface GeneratorOptions {
  readonly bidders: number;
  readonly items: number;
  readonly seed: string;
  /** Bidders take these in turn. Default: coverage, partition, uniform. */
  readonly kinds?: readonly ValuationKind[];
  /** How many items each bidder values. Default: 40, or all if there are fewer. */
  readonly interest?: number;
  /** Units of each item. Default: 1. */
  readonly supply?: number;
}

export interface ModelOptions {
  readonly model: Model;
  /** The number by which papers name the instance. */
  readonly seed: string | number;
}

export type MarketRecipe = Omit<GeneratorOptions, "seed"> | Omit<ModelOptions, "seed">;

const USUAL_KINDS: readonly ValuationKind[] = ["coverage", "partition", "uniform"];
const USUAL_INTEREST = 40;

function checkRange(option: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most === Number.MAX_SAFE_INTEGER ? "up" : `to ${most.toLocaleString("en-US")}`;
  throw new InputError(`${option} must be a whole number from ${least} ${range}, not ${value}.`);
}

/** The kinds with these names, in any letter case. */
export function parseKinds(names: readonly string[]): ValuationKind[] {
  if (names.length === 0) throw new InputError("kinds must name at least one kind of valuation.");
  return names.map((name) => {
    const kind = VALUATION_KINDS.find((known) => known === keyword(name));
    if (kind) return kind;
    throw new InputError(`unknown kind ${quote(name)}.${suggestion(name, VALUATION_KINDS)}`);
  });
}

/** Kinds with commas between them, where "all" stands for every one. */
export function parseKindList(text: string): ValuationKind[] {
  return parseKinds(text.split(",").flatMap((name) => (keyword(name) === "all" ? VALUATION_KINDS : name)));
}

/** More bidders only add to a market. */
function randomMarket(options: GeneratorOptions): Scenario {
  const { seed, interest = Math.min(options.items, USUAL_INTEREST), supply = 1 } = options;
  checkRange("bidders", options.bidders, 0, LIMITS.bidders);
  checkRange("items", options.items, 1, LIMITS.items);
  checkRange("interest (the items that each bidder values)", interest, 1, options.items);
  checkRange("supply", supply, 1);
  const kinds = parseKinds(options.kinds ?? USUAL_KINDS);

  const market = new Random(seed, "generate", "items");
  const goods = indices(options.items).map((item) => ({ name: `i${item}`, commonValue: 10 + 30 * market.uniform() }));
  const bidders = indices(options.bidders).map((bidder) => {
    const random = new Random(seed, "generate", "bidder", bidder);
    const chosen = random.shuffle(indices(goods.length)).slice(0, interest);
    const interests = chosen.sort((a, b) => a - b).map((item) => goods[item]);
    return { name: `b${bidder}`, valuation: randomValuation(kinds[bidder % kinds.length], interests, random) };
  });
  return { items: goods.map(({ name }) => ({ name, supply })), bidders };
}

/** A random market, or an instance of a standard one. The same options always give the same. */
export function generateScenario(options: GeneratorOptions | ModelOptions): Scenario {
  if (typeof options !== "object" || options === null) {
    throw new InputError("generateScenario takes { bidders, items, seed } or { model, seed }.");
  }
  if (!("model" in options && options.model !== undefined)) return randomMarket(options as GeneratorOptions);
  const { model, seed, ...others } = options;
  const [fixed] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (fixed) throw new InputError(`a model has its own bidders and items, so leave out ${fixed}.`);
  if (typeof seed !== "string" && !Number.isSafeInteger(seed)) {
    throw new InputError("a model needs a seed: the number of its instance.");
  }
  return standardMarket(model, String(seed));
}
