import * as z from "zod";
import { counted, quote, suggestion, sum } from "#support";
import { DataError, expecting, isMapping, list, type Path, parseWith, weight, wholeNumber } from "#valuations/schema";
import type { ImportOptions } from "../import-options.js";
import { Market } from "../market.js";
import type { Reading, Reporter } from "../reading.js";

type Instance = Record<string, unknown>;

const KEYS = ["valuations", "agent_capacities", "item_capacities", "agent_conflicts", "item_conflicts"];

const count = wholeNumber(0);
const itemNames = list(z.union([z.string(), z.int()], expecting("an item's name")).transform(String), "items");

export function isFairpyx(data: unknown): data is Instance {
  return isMapping(data) && "valuations" in data && !("bidders" in data);
}

/** fairpyx takes a list wherever it takes an object, and then the names are the positions. */
function byName<Value>(data: unknown, schema: z.ZodType<Value>, path: Path): Map<string, Value> {
  if (typeof data !== "object") throw new DataError(path, expecting("an object or a list").error({ input: data }));
  const step = (name: string): string | number => (Array.isArray(data) ? Number(name) : name);
  return new Map(
    Object.entries(data ?? {}).map(([name, entry]) => [name, parseWith(schema, entry, [...path, step(name)])]),
  );
}

/** One number may stand for everybody's. */
function capacitiesAt(data: Instance, key: string): { all?: number; each: Map<string, number> } {
  if (typeof data[key] === "number") return { all: parseWith(count, data[key], [key]), each: new Map() };
  return { each: byName(data[key] ?? {}, count, [key]) };
}

/** An instance of the fairpyx library: agents' values for items, with capacities and conflicts. */
export function readFairpyx(data: Instance, reporter: Reporter, options: ImportOptions): Reading {
  const market = new Market(reporter, options);
  const refusalAt = (path: Path) => (reason: string) => new DataError(path, reason);
  const agents = byName(data.valuations, z.unknown(), ["valuations"]);
  const capacities = capacitiesAt(data, "agent_capacities");
  const supplies = capacitiesAt(data, "item_capacities");
  const conflicts = byName(data.agent_conflicts ?? {}, itemNames, ["agent_conflicts"]);
  for (const [key, entries] of Object.entries({ agent_capacities: capacities.each, agent_conflicts: conflicts })) {
    const stray = [...entries.keys()].find((agent) => !agents.has(agent));
    if (stray === undefined) continue;
    reporter.note(`${key} names ${quote(stray)}, who has no valuation.${suggestion(stray, agents.keys())}`);
  }

  const withoutUnits = new Set<string>();
  const offer = (item: string, path: Path): void => {
    const supply = supplies.each.get(item) ?? supplies.all;
    if (supply === 0) return void withoutUnits.add(item);
    market.mentionItem(item, refusalAt([...path, item]));
    market.setSupply(item, supply);
  };
  for (const item of supplies.each.keys()) offer(item, ["item_capacities"]);
  let barred = 0;
  for (const [name, written] of agents) {
    const path = ["valuations", name];
    const values = byName(written, weight, path);
    for (const item of values.keys()) offer(item, path);
    for (const item of conflicts.get(name) ?? []) if (values.get(item) && values.delete(item)) barred++;
    const onSale = [...values].filter(([item]) => !withoutUnits.has(item));
    const valuation = market.bestOf(onSale, capacities.each.get(name) ?? capacities.all);
    market.addBidder({ name, valuation }, "valuations", refusalAt(path));
  }

  for (const item of withoutUnits) reporter.leaveOut(`the item ${quote(item)}, which has no units`);
  for (const key of Object.keys(data)) if (!KEYS.includes(key)) reporter.leaveOut(quote(key));
  const clashes = [...byName(data.item_conflicts ?? {}, itemNames, ["item_conflicts"]).values()];
  const clashing = sum(clashes.map((others) => Math.sign(others.length)));
  if (clashing > 0) {
    reporter.leaveOut('"item_conflicts"');
    reporter.note(`${counted(clashing, "item")} clash with others, but a bidder may be awarded two that clash.`);
  }
  return {
    scenario: market.scenario(),
    shape: "a fairpyx file",
    naming: 'named in "valuations"',
    values: `the numbers as they stand${barred > 0 ? `; nothing for ${counted(barred, "bid")} in conflict` : ""}`,
  };
}
