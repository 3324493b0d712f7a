import * as z from "zod";
import { LIMITS, quote, suggestion } from "#support";
import { COMPLEMENT_KINDS, VALUATION_KINDS, type ValuationSpec } from "../spec.js";
import { expecting, fields, foldKeys, isMapping, keyword, list, name, named, wholeNumber } from "./fields.js";

export const weight = z
  .number(expecting(`a number from 0 to the limit of ${LIMITS.weight.toExponential().replace("+", "")}`))
  .min(0)
  .max(LIMITS.weight);

const anInteger = expecting("a whole number, written out in at most 400 digits");
const integer = z.union([z.int(anInteger), z.string().regex(/^-?\d{1,400}$/, anInteger)], anInteger);
const node = z.union([z.string(), z.number()], expecting("a node's name or number"));

const weights = named(weight, "an object from item to value").describe(
  "From item to value. An item that is not listed is worth nothing.",
);
const items = list(name, "item names");
const capacity = wholeNumber(0).describe("How many items count.");
const groups = list(z.preprocess(foldKeys, fields({ items, capacity })), "groups");

function kind<Kind extends string, Shape extends z.ZodRawShape>(kindName: Kind, meaning: string, shape: Shape) {
  return fields({ $schema: z.string().optional(), kind: z.literal(kindName).describe(meaning), ...shape });
}

function foldKeywords(data: unknown): unknown {
  const folded = foldKeys(data);
  return isMapping(folded) && typeof folded.kind === "string" ? { ...folded, kind: keyword(folded.kind) } : folded;
}

function describeUnknownKind({ input }: { input?: unknown }): string {
  if (!isMapping(input)) return expecting('a valuation: an object with a "kind"').error({ input });
  const known = [...VALUATION_KINDS, ...COMPLEMENT_KINDS];
  const kinds = known.join(", ");
  if (input.kind === undefined && "items" in input)
    return "missing: this looks like a whole scenario, not one valuation.";
  if (typeof input.kind !== "string") return expecting(`one of ${kinds}`).error({ input: input.kind });
  return `unknown kind ${quote(input.kind)}.${suggestion(input.kind, known)} The kinds are ${kinds}.`;
}

const terms: z.ZodType<ValuationSpec[]> = list(
  z.lazy(() => valuationSchema),
  "valuations",
  { $ref: "#/$defs/valuation" },
);

const kinds = [
  kind("additive", "Every item counts.", { weights }),
  kind("unit-demand", "Only the best item counts.", { weights }),
  kind("uniform", "The best `capacity` items count.", { capacity, weights }),
  kind("partition", "In each of some disjoint groups, the best `capacity` items count.", { weights, groups }),
  kind("laminar", "Capacities on groups that are nested or disjoint.", { weights, groups }),
  kind("graphic", "Items are edges, and the best set without a cycle counts.", {
    weights,
    edges: named(z.tuple([node, node], expecting("a pair of nodes")), "an object from item to a pair of nodes"),
  }),
  kind("transversal", "The best set of items that fit distinct slots counts.", {
    weights,
    slots: named(items, "an object from slot to a list of items"),
  }),
  kind("linear", "The best set of items with independent vectors counts.", {
    weights,
    vectors: named(list(integer, "whole numbers"), "an object from item to vector"),
    field: integer.describe("A prime. The rationals if absent.").optional(),
  }),
  kind("paving", "The best `rank` items that are not a listed circuit count.", {
    weights,
    rank: wholeNumber(0),
    circuits: list(items, "circuits").describe("Sets of `rank` items. Any two differ in at least two items."),
  }),
  kind("coverage", "An element counts once if any of its items is held.", {
    elements: list(z.preprocess(foldKeys, fields({ weight, items })), "elements"),
  }),
  kind("sum", "The values of the terms add.", { terms }),
  kind("xor", "A bundle is worth the best bid that it contains.", {
    bids: list(z.preprocess(foldKeys, fields({ items, value: weight })), "bids"),
  }),
  kind("gsvm", "The best k items, up to `capacity`, are worth their weights times 1 + 0.2·(k − 1).", {
    capacity: capacity.optional(),
    weights,
  }),
  kind("lsvm", "A connected group of k items is worth its weights times 1 + a / (100·(1 + e^(b − k))).", {
    a: z.number(expecting("a number from 0 to 1e6")).min(0).max(1e6),
    b: z.number(expecting("a number")),
    weights,
    grid: list(items, "rows").describe("Rows of items. Neighbours share a side."),
  }),
] as const;

export const valuationSchema: z.ZodType<ValuationSpec> = z
  .preprocess(foldKeywords, z.discriminatedUnion("kind", kinds, { error: describeUnknownKind }))
  .meta({ id: "valuation" });
