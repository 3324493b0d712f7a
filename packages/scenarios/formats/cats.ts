import { counted, indices, LIMITS, quote } from "#support";
import type { ImportOptions } from "../import-options.js";
import { type BundleBid, faultOfValue, Market } from "../market.js";
import { type Refuser, tooMany } from "../names.js";
import type { Reading, Reporter } from "../reading.js";
import { linesOf, type Source } from "../text/source.js";

interface Bid extends BundleBid {
  readonly line: number;
  readonly dummies: readonly number[];
}

const DECLARATION = /^(goods|bids|dummy)\s+(\d+)$/i;

function parseBid(text: string, goods: number, refusal: Refuser): Omit<Bid, "line"> {
  const [number, price = "", ...written] = text.replace(/#$/, "").trim().split(/\s+/);
  if (!text.endsWith("#") || !/^\d+$/.test(number) || !written.every((good) => /^-?\d+$/.test(good))) {
    throw refusal(`expected a bid's number, its price, its goods and "#", such as "0 41.5 3 7 #", not ${quote(text)}.`);
  }
  const value = /^-?[\d.]/.test(price) ? Number(price) : Number.NaN;
  const fault = faultOfValue(value);
  if (fault) throw refusal(`the price ${quote(price)} ${fault}`);
  const all = [...new Set(written.map(Number))];
  const isDummy = (good: number): boolean => good < 0 || good >= goods;
  const items = all.filter((good) => !isDummy(good)).map(String);
  if (items.length === 0 && value > 0) throw refusal(`this bid names none of the goods from 0 to ${goods - 1}.`);
  return { items, value, dummies: all.filter(isDummy) };
}

/** Bids that share a dummy good, directly or through other bids, are one bidder's. */
function groupByDummies(bids: readonly Bid[]): Bid[][] {
  const holders = new Map<number, Bid[]>();
  for (const bid of bids) {
    for (const dummy of bid.dummies) if (!holders.get(dummy)?.push(bid)) holders.set(dummy, [bid]);
  }
  const placed = new Set<Bid>();
  return bids.flatMap((first) => {
    if (placed.has(first)) return [];
    const group = new Set([first]);
    for (const bid of group) {
      placed.add(bid);
      for (const dummy of bid.dummies) {
        for (const other of holders.get(dummy) ?? []) group.add(other);
        holders.delete(dummy);
      }
    }
    return [[...group].sort((a, b) => a.line - b.line)];
  });
}

function shareOneDummy(bids: readonly Bid[]): boolean {
  const common = bids.reduce(
    (shared, { dummies }) => new Set(dummies.filter((dummy) => shared.has(dummy))),
    new Set(bids[0].dummies),
  );
  return common.size > 0;
}

/** A file of the Combinatorial Auction Test Suite. */
export function readCats(source: Source, reporter: Reporter, options: ImportOptions): Reading {
  const refusalAt = (line?: number) => (reason: string) => reporter.refusal(reason, line);
  const lines = linesOf({ ...source, text: source.text.replace(/%.*/g, "") });
  const declared = new Map<string, number>();
  for (const { text, number } of lines) {
    const [, word, count] = DECLARATION.exec(text.toLowerCase()) ?? [];
    if (declared.has(word)) throw reporter.refusal(`${quote(word)} is here twice.`, number);
    if (word) declared.set(word, Number(count));
  }
  const goods = declared.get("goods");
  if (!goods) throw reporter.refusal('no goods. A CATS file has a line such as "goods 5".');
  if (goods > LIMITS.items) throw reporter.refusal(tooMany("item"));
  const bids = lines
    .filter(({ text }) => !DECLARATION.test(text))
    .map(({ text, number }) => ({ line: number, ...parseBid(text, goods, refusalAt(number)) }));
  const promised = declared.get("bids") ?? bids.length;
  if (promised > bids.length) {
    reporter.note(`the header says ${counted(promised, "bid")}, and ${bids.length} follow. Check that none was lost.`);
  }

  const market = new Market(reporter, options);
  for (const good of indices(goods)) market.mentionItem(String(good), refusalAt());
  const groups = groupByDummies(bids);
  groups.forEach((own, index) => {
    const valuation = { kind: "xor", bids: own.map(({ items, value }) => ({ items, value })) } as const;
    market.addBidder({ name: `bidder-${index + 1}`, valuation }, `line ${own[0].line}`, refusalAt(own[0].line));
  });
  const chain = groups.find((own) => own.length > 1 && !shareOneDummy(own));
  if (chain) {
    reporter.note(
      "dummy goods link this bid to others, though none is in them all. Only one of them counts here, where CATS may accept several.",
      chain[0].line,
    );
  }
  return {
    scenario: market.scenario(),
    shape: "a CATS file",
    naming: "told apart by dummy goods",
    values: `the prices of ${counted(bids.length, "bid")} on bundles`,
  };
}
