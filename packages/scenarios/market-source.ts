import { deriveSeed } from "#random";
import { generateScenario, type MarketRecipe } from "./generator/generate-scenario.js";
import { instanceOf, standardMarket } from "./generator/standard-markets.js";
import type { StudyScenario } from "./valuations-of.js";

/** The same market in every repeat of a study, or a new one for each. */
export type MarketSource = { readonly scenario: StudyScenario } | { readonly generate: MarketRecipe };

export function sizeOf(source: MarketSource): { bidders: number; items: number } {
  const countsOf = ({ bidders, items }: StudyScenario) => ({ bidders: bidders.length, items: items.length });
  if ("scenario" in source) return countsOf(source.scenario);
  const recipe = source.generate;
  if ("model" in recipe) return countsOf(standardMarket(recipe.model, "0"));
  return { bidders: recipe.bidders, items: recipe.items };
}

/** A model's instances count up from the study's seed, as papers count them. Repeats count from 0. */
export function marketSeedOf(recipe: MarketRecipe, seed: string, repeat: number): string {
  return "model" in recipe ? String(instanceOf(seed) + BigInt(repeat)) : deriveSeed(seed, "market", repeat);
}

export function scenarioFrom(source: MarketSource, seed: string, repeat: number): StudyScenario {
  if ("scenario" in source) return source.scenario;
  return generateScenario({ ...source.generate, seed: marketSeedOf(source.generate, seed, repeat) });
}
