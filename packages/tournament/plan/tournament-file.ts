import { dirname, isAbsolute, join } from "node:path";
import * as z from "zod";
import { STRATEGY_NAMES } from "#bidder/strategies";
import { CHARGES, isBuiltIn, MECHANISM_NAMES, PRICINGS, RANGES, SOLVERS } from "#mechanism/core/settings.js";
import { isMechanismFile } from "#mechanism/own/own-mechanism.js";
import { type MarketRecipe, readDataFile, type Scenario } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { InputError, quote } from "#support";
import { VALUATION_KINDS } from "#valuations";
import { DataError, expecting, fields, isMapping, list, name, parseWith, wholeNumber } from "#valuations/schema";
import type { EntrantRequest } from "./entrants.js";
import type { TournamentRequest } from "./plan-tournament.js";

function oneOf<const Choices extends readonly string[]>(choices: Choices) {
  return z.enum(choices, expecting(`one of ${choices.map(quote).join(", ")}`));
}

const text = z.string(expecting("text"));
const number = z.number(expecting("a number above 0")).positive();

const recipeSchema = fields({
  bidders: wholeNumber(1),
  items: wholeNumber(1),
  kinds: list(oneOf(VALUATION_KINDS), "kinds").optional(),
  interest: wholeNumber(1).optional(),
  supply: wholeNumber(1).optional(),
});

const modelSchema = fields({ model: oneOf(MODELS) });

const mechanismSchema = text.refine(
  (given) => isBuiltIn(given) || isMechanismFile(given),
  expecting(`one of ${MECHANISM_NAMES.map(quote).join(", ")}, or a file`),
);

const settingsSchema = fields({
  range: oneOf(RANGES),
  solver: oneOf(SOLVERS),
  charge: oneOf(CHARGES),
  pricing: oneOf(PRICINGS),
  epsilon: number,
  wrapperScale: number,
  choose: wholeNumber(1),
  queryBudget: wholeNumber(1),
  set: z.record(text, z.union([text, z.number()], expecting("a number or text")), expecting("keys with values")),
}).partial();

const entrantSchema = fields({ name, description: text, module: text, command: text }).partial();

const fileSchema = fields({
  version: z.literal(1, expecting("the number 1")),
  scenario: text,
  generate: z.unknown(),
  mechanisms: list(mechanismSchema, "mechanisms"),
  settings: settingsSchema,
  strategies: list(oneOf(STRATEGY_NAMES), "strategies"),
  entrants: list(entrantSchema, "entrants"),
  rivals: oneOf(["truthful", "entrants"]),
  repeats: wholeNumber(2),
  rounds: wholeNumber(1),
  ringSize: wholeNumber(2),
  timeout: number,
  seed: z.union([text, z.int().transform(String)], expecting("text")),
}).partial();

export function parseRecipe(data: unknown): MarketRecipe {
  return parseWith<MarketRecipe>(isMapping(data) && "model" in data ? modelSchema : recipeSchema, data, ["generate"]);
}

/** A file that cannot be read is left to the scenario's reader, which may be told its encoding. */
function isTournamentFile(path: string): boolean {
  try {
    const data = /\.(json|ya?ml)$/i.test(path) ? readDataFile(path) : undefined;
    if (!isMapping(data) || "items" in data) return false;
    return Object.keys(data).some((key) => key !== "version" && Object.hasOwn(fileSchema.shape, key));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** `source` is the path of a scenario, or the recipe for generating markets. */
function parseTournament(data: unknown, folder: string) {
  const { version: _, scenario, generate, entrants = [], ...rest } = parseWith(fileSchema, data);
  const beside = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const requests = entrants.map(({ module, command, ...labels }, index): EntrantRequest => {
    if (module !== undefined && command === undefined) return { ...labels, module: beside(module) };
    if (command !== undefined && module === undefined) return { ...labels, command, folder };
    throw new DataError(["entrants", index], 'an entrant has either a "module" or a "command".');
  });
  const recipe = generate === undefined ? undefined : parseRecipe(generate);
  const source = scenario === undefined ? recipe : beside(scenario);
  if (source === undefined || (generate && scenario !== undefined)) {
    throw new DataError([], 'a tournament has either "scenario" or "generate".');
  }
  const mechanisms = rest.mechanisms?.map((given) => (isBuiltIn(given) ? given : beside(given)));
  return { ...rest, mechanisms, entrants: requests, source };
}

/** Reads a tournament file, or a scenario of any format, which stands for a tournament with all the defaults. */
export async function readTournament(
  path: string,
  loadScenario: (path: string) => Promise<Scenario>,
): Promise<TournamentRequest> {
  if (!isTournamentFile(path)) return { market: { scenario: await loadScenario(path) } };
  const { source, ...rest } = readDataFile(path, (data) => parseTournament(data, dirname(path)));
  return {
    ...rest,
    market: typeof source === "string" ? { scenario: await loadScenario(source) } : { generate: source },
  };
}
