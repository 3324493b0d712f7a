import * as z from "zod";
import { LIMITS, quote } from "#support";
import {
  DataError,
  expecting,
  fields,
  foldKeys,
  isMapping,
  name,
  parseWith,
  valuationParser,
  wholeNumber,
} from "#valuations/schema";
import { tooMany } from "./names.js";
import { SCENARIO_VERSION, type Scenario } from "./scenario.js";
import { strategyField } from "./strategy-field.js";

const supply = wholeNumber(1).describe("Units on sale. A bidder gets at most one.").default(1);
const itemWithSupply = z.preprocess(foldKeys, fields({ name, supply }));

function bidderSchema<Valuation extends z.ZodType>(valuation: Valuation) {
  const strategy = z.string(expecting("a strategy's name")).describe("How the bidder answers, if not truthfully.");
  return z.preprocess(foldKeys, fields({ name, valuation, strategy: strategy.optional() }));
}

function outline<Entry extends z.ZodType, Bidder extends z.ZodType>(item: Entry, bidder: Bidder) {
  return fields({
    $schema: z.string().optional(),
    version: z.literal(SCENARIO_VERSION, expecting(`the number ${SCENARIO_VERSION}`)).optional(),
    items: z.array(item, expecting("a list of items")).max(LIMITS.items, tooMany("item")),
    bidders: z.array(bidder, expecting("a list of bidders")).max(LIMITS.bidders, tooMany("bidder")).optional(),
  });
}

/** The whole format at once, for editors. Reading goes part by part, so that a refusal is quick and precise. */
export function scenarioSchema(valuation: z.ZodType): z.ZodType {
  return outline(z.union([name, itemWithSupply]), bidderSchema(valuation));
}

const outlineOnly = outline(z.unknown(), z.unknown());
const bidderOnly = bidderSchema(z.unknown().optional());

function checkWhatItIs(data: unknown): void {
  if (!isMapping(data)) return;
  if (typeof data.version === "number" && data.version > SCENARIO_VERSION) {
    throw new DataError(
      ["version"],
      `version ${data.version} is newer than this Candor, which reads version ${SCENARIO_VERSION}. Upgrade to read it.`,
    );
  }
  if ("kind" in data && !("items" in data)) {
    throw new DataError([], 'this is a single valuation. A scenario has "items" and "bidders".');
  }
}

function checkDistinct(key: string, entries: readonly { name: string }[]): void {
  const firstPlace = new Map<string, number>();
  entries.forEach(({ name }, index) => {
    const first = firstPlace.get(name);
    if (first !== undefined) {
      throw new DataError([key, index], `duplicate name: ${quote(name)} is also the name of ${key}[${first}].`);
    }
    firstPlace.set(name, index);
  });
}

/** Checks plain data, every valuation included, and throws an `InputError` that says where it is wrong. */
export function parseScenario(data: unknown): Scenario {
  const folded = foldKeys(data);
  checkWhatItIs(folded);
  const file = parseWith(outlineOnly, folded);
  const items = file.items.map((item, index) => {
    const path = ["items", index];
    return isMapping(item) ? parseWith(itemWithSupply, item, path) : { name: parseWith(name, item, path), supply: 1 };
  });
  checkDistinct("items", items);
  const entries = (file.bidders ?? []).map((bidder, index) => parseWith(bidderOnly, bidder, ["bidders", index]));
  checkDistinct("bidders", entries);

  const parseValuation = valuationParser(items.map((item) => item.name));
  const bidders = entries.map(({ name, valuation, strategy }, index) => ({
    name,
    valuation: parseValuation(valuation, ["bidders", index, "valuation"]),
    ...strategyField(strategy, (reason) => new DataError(["bidders", index, "strategy"], reason)),
  }));
  return { items, bidders };
}
