import { LIMITS } from "#support";
import { DataError, type Path } from "../data-error.js";
import { partsOf } from "../kinds/index.js";
import { Catalogue, Place } from "../place.js";
import type { ValuationSpec } from "../spec.js";
import { foldKeys, isMapping, parseWith } from "./fields.js";
import { valuationSchema } from "./valuation-schema.js";

export const TOO_DEEP = `nested too deeply: the limit on nesting is ${LIMITS.nesting} sums, one within another.`;

function nestsDeeperThan(levels: number, data: unknown): boolean {
  const valuation = foldKeys(data);
  if (!isMapping(valuation) || !Array.isArray(valuation.terms)) return false;
  return levels === 0 || valuation.terms.some((term) => nestsDeeperThan(levels - 1, term));
}

/** `parseValuation` for many valuations over the same items, each at its own path in a document. */
export function valuationParser(itemNames?: readonly string[]): (data: unknown, path: Path) => ValuationSpec {
  const catalogue = new Catalogue(itemNames);
  return (data, path) => {
    if (nestsDeeperThan(LIMITS.nesting, data)) throw new DataError(path, TOO_DEEP);
    const spec = parseWith(valuationSchema, data, path);
    partsOf(spec, new Place(catalogue, path));
    return spec;
  };
}

/** Checks plain data: its shape, that it is a matroid, and, given `itemNames`, that its items are on sale. */
export function parseValuation(data: unknown, itemNames?: readonly string[]): ValuationSpec {
  return valuationParser(itemNames)(data, []);
}
