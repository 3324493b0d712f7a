import { MECHANISM_NAMES, type MechanismChoice, resolveEach, type Settings, type Tuning } from "#mechanism";
import { deriveSeed, secretSeed } from "#random";
import { generateScenario, type MarketSource, marketSeedOf, type StudyScenario, sizeOf } from "#scenarios";
import type { Model } from "#scenarios/option-choices.js";
import { counted, InputError, quote } from "#support";
import { type MechanismSource, sourcesOf } from "#user-files/mechanism-file.js";
import type { ValuationKind } from "#valuations";
import { USUAL_TIME_LIMIT } from "../compare/compare.js";
import { ENGINE } from "../study-record.js";

const USUAL = { bidders: [4], items: [8], repeats: 20 };
export const MOST_ROWS = 500_000;

export interface ExperimentRequest {
  /** Random markets of each number of bidders with each number of items. */
  readonly bidders?: readonly number[];
  readonly items?: readonly number[];
  readonly kinds?: readonly ValuationKind[];
  /** A market with fewer items has every bidder value them all. */
  readonly interest?: number;
  readonly supply?: number;
  /** Standard markets. Their instances count up from the seed. */
  readonly models?: readonly Model[];
  /** Markets that stay the same in every repeat. */
  readonly scenarios?: readonly (StudyScenario & { readonly name?: string })[];
  /** All the built-in ones that apply, by default; `mlca` only with `models`. */
  readonly mechanisms?: readonly MechanismChoice[];
  readonly settings?: Tuning;
  readonly repeats?: number;
  readonly seed?: string;
  /** Seconds for each market's best allocation. */
  readonly timeLimit?: number;
  /** Also looks for a lie that pays, in each auction. */
  readonly lies?: boolean;
}

export type Market = MarketSource & { readonly name: string };

/** All that decides the rows. */
export interface Experiment {
  /** The release and engine, which a worker must share. */
  readonly candor: string;
  readonly seed: string;
  readonly markets: readonly Market[];
  readonly mechanisms: readonly Settings[];
  readonly sources?: readonly MechanismSource[];
  readonly repeats: number;
  readonly timeLimit: number;
  readonly lies?: true;
}

const distinct = <Entry>(entries: readonly Entry[]): Entry[] => [...new Set(entries)];

function randomMarkets({ bidders = USUAL.bidders, items = USUAL.items, ...rest }: ExperimentRequest): Market[] {
  const { kinds, interest, supply } = rest;
  return distinct(items).flatMap((itemCount) =>
    distinct(bidders).map((bidderCount) => {
      const sizes = { bidders: bidderCount, items: itemCount };
      const generate = { ...sizes, kinds, interest: interest && Math.min(interest, itemCount), supply };
      return { name: "random", generate };
    }),
  );
}

function marketsOf(request: ExperimentRequest): Market[] {
  const { bidders, items, kinds, interest, supply, models = [], scenarios = [] } = request;
  const named = [
    ...distinct(models).map((model): Market => ({ name: model, generate: { model } })),
    ...scenarios.map(({ name, items, bidders }, place): Market => {
      return { name: name ?? `scenario ${place + 1}`, scenario: { items, bidders } };
    }),
  ];
  const twice = named.find((market) => market !== named.find(({ name }) => name === market.name));
  if (twice) throw new InputError(`Two markets are called ${quote(twice.name)}.`);
  if (named.length === 0 || bidders || items) return [...randomMarkets(request), ...named];
  if ([kinds, interest, supply].every((given) => given === undefined)) return named;
  throw new InputError("kinds, interest and supply shape random markets, so they need bidders or items beside them.");
}

/** It seeds both the market and its auctions, whose streams are independent. A number survives a spreadsheet. */
export function seedOf({ seed }: Experiment, market: Market, repeat: number): number {
  const isModel = "generate" in market && "model" in market.generate;
  const whole = isModel ? marketSeedOf(market.generate, seed, repeat - 1) : `0x${deriveSeed(seed, "repeat", repeat)}`;
  // A model's generator reads no more bits than these.
  return Number(BigInt.asUintN(48, BigInt(whole)));
}

export function scenarioOf(market: Market, seed: number): StudyScenario {
  return "scenario" in market ? market.scenario : generateScenario({ ...market.generate, seed: String(seed) });
}

function usualMechanisms({ settings, models = [] }: ExperimentRequest): MechanismChoice[] {
  if (settings?.choose !== undefined) return ["public-projects"];
  // mlca would take most of the time of a small sweep, but the standard markets are what it is known for.
  return MECHANISM_NAMES.filter((name) => name !== "public-projects" && (name !== "mlca" || models.length > 0));
}

/** Fills in the defaults, and refuses what is wrong for every market. */
export function planExperiment(request: ExperimentRequest): Experiment {
  const { settings = {}, seed = secretSeed().slice(0, 8), timeLimit = USUAL_TIME_LIMIT } = request;
  const { mechanisms: choices = usualMechanisms(request) } = request;
  const [markets, mechanisms] = [marketsOf(request), resolveEach(choices, settings)];
  if (markets.length === 0 || mechanisms.length === 0) {
    throw new InputError("An experiment needs at least one market and one mechanism.");
  }
  if (settings.choose !== undefined && mechanisms.length > 1) {
    throw new InputError(
      "public-projects is held against the best set of projects, so it needs an experiment to itself.",
    );
  }
  const { repeats = markets.some((market) => "generate" in market) ? USUAL.repeats : 1 } = request;
  const rows = markets.length * repeats * mechanisms.length;
  if (rows > MOST_ROWS) {
    throw new InputError(`That makes ${counted(rows, "row")}; the limit is ${counted(MOST_ROWS, "row")}.`);
  }
  for (const market of markets) {
    if (sizeOf(market).bidders === 0) throw new InputError(`The market ${quote(market.name)} has no bidders.`);
    scenarioOf(market, 0);
  }
  const sources = sourcesOf(choices);
  return {
    candor: ENGINE,
    seed,
    markets,
    mechanisms,
    sources,
    repeats,
    timeLimit,
    ...(request.lies && { lies: true }),
  };
}
