// What the library's callers pass is checked as a file is, since plain JavaScript has no types to do it.
import * as z from "zod";
import { type MechanismChoice, TUNING_KEYS } from "#mechanism/core/settings.js";
import { isName } from "#protocol";
import { type FunctionBidder, parseScenario, type Scenario, type StudyScenario } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { describeValue, InputError, quote } from "#support";
import { expecting, fields, isMapping, list, parseWith, wholeNumber } from "#valuations/schema";

const text = z.string(expecting("text"));
const positive = z.number(expecting("a number above 0")).positive();
const callback = z.custom((given) => typeof given === "function", expecting("a function"));
const isChoice = (given: unknown): boolean => typeof given === "string" || isMapping(given);
const mechanism = z.custom<MechanismChoice>(isChoice, expecting("a built-in mechanism's name, or a mechanism"));
/** Their values are checked where settings are resolved. */
const tuning = Object.fromEntries(TUNING_KEYS.map((key) => [key, z.unknown()]));
const isStrategy = (given: unknown): boolean => isName(Object(given).name) && typeof Object(given).bid === "function";
const strategy = z.custom(
  (given) => typeof given === "string" || isStrategy(given),
  expecting("a built-in strategy's name, or have a name and a function bid"),
);

const common = { seed: text, onProgress: callback };
const several = { ...common, mechanisms: list(mechanism, "mechanisms"), settings: fields(tuning).partial() };
const workers = wholeNumber(1).max(256);

const OPTIONS = {
  compare: { ...several, timeLimit: positive },
  audit: {
    ...common,
    settings: fields({ ...tuning, mechanism }).partial(),
    bidders: list(text, "bidders' names").refine((names) => names.length > 0, "must name a bidder, or be left out."),
    repeats: wholeNumber(2),
    workers,
  },
  runTournament: {
    ...several,
    strategies: list(strategy, "strategies"),
    entrants: list(text, "paths of strategy files"),
    rivals: z.enum(["truthful", "entrants"], expecting('"truthful" or "entrants"')),
    repeats: wholeNumber(2),
    rounds: wholeNumber(1),
    workers,
  },
  runExperiment: {
    ...several,
    bidders: list(wholeNumber(1), "numbers of bidders"),
    items: list(wholeNumber(1), "numbers of items"),
    kinds: list(text, "kinds"),
    interest: wholeNumber(1),
    supply: wholeNumber(1),
    models: list(z.enum(MODELS, expecting(MODELS.join(" or "))), "models"),
    scenarios: list(z.looseObject({ name: text.optional() }, expecting("a scenario")), "scenarios"),
    repeats: wholeNumber(1),
    timeLimit: positive,
    workers,
    record: text,
    lies: z.boolean(expecting("true or false")),
    resume: z.boolean(expecting("true or false")),
  },
};

export function checkOptions(caller: keyof typeof OPTIONS, options: unknown): void {
  parseWith(fields<z.ZodRawShape>(OPTIONS[caller]).partial(), options, [`${caller}'s options`]);
}

export function checkedScenario(caller: string, given: unknown): Scenario {
  if (isMapping(given) && "items" in given) return parseScenario(given);
  const advice = typeof given === "string" ? " Read a file with readScenario(path)." : "";
  throw new InputError(`${caller} takes a scenario, { items, bidders }, not ${describeValue(given)}.${advice}`);
}

const NOTHING = { kind: "additive", weights: {} };

function withFunction(bidder: FunctionBidder): FunctionBidder {
  const { name, value } = bidder;
  if (typeof value === "function") return { name, value: value.bind(bidder), source: String(value) };
  throw new InputError(
    `The value of ${quote(String(name))} must be a function of a bundle, not ${describeValue(value)}.`,
  );
}

/** A bidder with a function is checked as one who values nothing, so that its name and place are checked too. */
export function checkedMarket(caller: string, given: StudyScenario): StudyScenario {
  const bidders: unknown[] | undefined = Array.isArray(given?.bidders) ? given.bidders : undefined;
  if (!bidders) return checkedScenario(caller, given);
  const own = bidders.map((bidder) =>
    isMapping(bidder) && "value" in bidder ? withFunction(Object(bidder)) : undefined,
  );
  const standIns = own.map((one, seat) => (one ? { name: one.name, valuation: NOTHING } : bidders[seat]));
  const scenario = checkedScenario(caller, { ...given, bidders: standIns });
  return { ...scenario, bidders: scenario.bidders.map((checked, seat) => own[seat] ?? checked) };
}
