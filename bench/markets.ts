import { type GeneratorOptions, generateScenario, readScenario, type Scenario } from "#scenarios";

export interface Market {
  readonly name: string;
  readonly scenario: Scenario;
  /** For `candor run`. */
  readonly flags?: readonly string[];
}

const IRREGULAR = ["laminar", "transversal", "graphic", "linear"] as const;

function generated(options: Omit<GeneratorOptions, "seed">, note = "", seed = "bench"): Market {
  const name = `${options.bidders} × ${options.items.toLocaleString("en-US")}${note}`;
  return { name, scenario: generateScenario({ ...options, seed }) };
}

/** A market, the same with ten times the bidders, and with ten times the items, of which each bidder values a fifth. */
export function growthMarkets(): Market[] {
  return [
    generated({ bidders: 20, items: 100, interest: 20 }),
    generated({ bidders: 200, items: 100, interest: 20 }),
    generated({ bidders: 20, items: 1000, interest: 200 }),
  ];
}

export function sizeMarkets(): Market[] {
  return [
    generated({ bidders: 4, items: 8 }),
    generated({ bidders: 10, items: 40 }),
    generated({ bidders: 50, items: 200 }),
    generated({ bidders: 200, items: 1000, interest: 50 }),
  ];
}

const stored = (name: string): Market => ({ name, scenario: readScenario(`test/cases/${name}.json`) });

/** No guessed formula fits these bidders, so this is the cost of sampling. */
export function irregularMarkets(): Market[] {
  return ["irregular-few", "irregular", "irregular-large"].map(stored);
}

/** For submodular-vcg. The last two are hard, since their few bidders win large bundles at low prices. */
export function bestAllocationMarkets(): Market[] {
  return [
    ...["coverage", "sums", "large", "irregular-large", "coverage-large", "sums-large"].map(stored),
    generated({ bidders: 200, items: 1000 }, "", "a"),
    ...["coverage-few", "sums-few"].map(stored),
  ];
}

/** Markets at the stated limits, each after one with a tenth of its bidders and goods. */
export function limitMarkets(): Market[] {
  return [
    generated({ bidders: 100, items: 410 }, "", "a"),
    generated({ bidders: 1000, items: 4096 }, "", "a"),
    generated({ bidders: 100, items: 12, supply: 4 }, ", 4 units each", "a"),
    generated({ bidders: 1000, items: 12, supply: 40 }, ", 40 units each", "a"),
    generated({ bidders: 20, items: 100, kinds: IRREGULAR }, ", irregular", "a"),
    generated({ bidders: 200, items: 1000, kinds: IRREGULAR }, ", irregular", "a"),
  ];
}

/** Electorates that choose 10 of 200 projects, each before one with ten times the voters. */
export function projectMarkets(): Market[] {
  const electorates = { coverage: ["coverage"], mixed: undefined, irregular: IRREGULAR } as const;
  return Object.entries(electorates).flatMap(([note, kinds]) =>
    [100, 1000].map((bidders) => ({
      ...generated({ bidders, items: 200, kinds }, `, ${note}`, "a"),
      flags: ["--mechanism", "public-projects", "--choose", "10"],
    })),
  );
}
