import * as z from "zod";
import { counted } from "#support";
import { DataError, expecting, isMapping, list, type Path, parseWith, weight } from "#valuations/schema";
import type { ImportOptions } from "../import-options.js";
import { Market } from "../market.js";
import type { Reading, Reporter } from "../reading.js";

const id = z.union([z.int(), z.string()], expecting("a number or a name")).transform(String);

/** Decimals may be written as text, so that they keep their digits. */
const value = z.preprocess((data) => (typeof data === "string" && /^\d/.test(data) ? Number(data) : data), weight);

const bidsSchema = list(
  z.object({ licenses: list(id, "licences"), value }, expecting('a SATS bid, with "licenses" and "value"')),
  "bids",
);
const bidderSchema = z.object(
  { bidder: id, bids: z.unknown().optional() },
  expecting('a SATS bidder, with "bidder" and "bids"'),
);

function startsWith(data: unknown, ...keys: string[]): boolean {
  return Array.isArray(data) && isMapping(data[0]) && keys.some((key) => key in data[0]);
}

export function isSats(data: unknown): boolean {
  return startsWith(data, "bids", "licenses", "quantities");
}

/** JSON from the Spectrum Auction Test Suite: all bidders, or the bids of one. */
export function readSats(data: unknown, reporter: Reporter, options: ImportOptions): Reading {
  const isAlone = !startsWith(data, "bids");
  const bidders = isAlone ? [{ bidder: "0", bids: data }] : parseWith(list(bidderSchema, "bidders"), data);
  const market = new Market(reporter, options);
  const licences = new Set<string>();
  let count = 0;
  bidders.forEach(({ bidder, bids: written }, index) => {
    const path: Path = isAlone ? [] : [index, "bids"];
    if (startsWith(written, "quantities")) {
      throw new DataError(path, "these SATS bids are on quantities (XOR-Q). Only bids on licences can be read.");
    }
    const bids = parseWith(bidsSchema, written, path).map(({ licenses, value }, at) => {
      if (licenses.length === 0 && value > 0) throw new DataError([...path, at], "this SATS bid names no licence.");
      for (const licence of licenses) licences.add(licence);
      return { items: licenses, value };
    });
    count += bids.length;
    const refusal = (reason: string): Error => new DataError([index], reason);
    market.addBidder({ name: `bidder-${bidder}`, valuation: { kind: "xor", bids } }, `[${index}]`, refusal);
  });
  for (const licence of [...licences].sort(new Intl.Collator("en", { numeric: true }).compare)) {
    market.mentionItem(licence, (reason) => reporter.refusal(reason));
  }
  return {
    scenario: market.scenario(),
    shape: "a SATS file",
    naming: isAlone ? "whose bids these all are" : 'named by "bidder"',
    values: `those of ${counted(count, "bid")} on bundles`,
  };
}
