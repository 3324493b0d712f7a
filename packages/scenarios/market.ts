import { LIMITS, quote } from "#support";
import type { ValuationSpec } from "#valuations";
import type { ImportOptions } from "./import-options.js";
import { NameRegister, type Refuser } from "./names.js";
import { firstOf, type Reporter } from "./reading.js";
import type { Scenario, ScenarioBidder } from "./scenario.js";

export type ItemValues = Iterable<readonly [string, number]>;

export interface BundleBid {
  readonly items: readonly string[];
  readonly value: number;
}

/** What is wrong with a number as a value, to follow it in a sentence. */
export function faultOfValue(value: number): string | undefined {
  if (Number.isNaN(value)) return "is not a number.";
  if (value < 0) return "is negative, and no value may be.";
  if (value > LIMITS.weight) return `is above the limit of ${LIMITS.weight.toExponential().replace("+", "")}.`;
  return undefined;
}

/** Pairs of names that differ only in letter case, in width or in a full stop. */
function nearlyAlike(entries: readonly { readonly name: string }[]): string[] {
  const first = new Map<string, string>();
  return entries.flatMap(({ name }) => {
    const key = name.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const twin = first.get(key);
    first.set(key, twin ?? name);
    return twin === undefined ? [] : `${quote(twin)} and ${quote(name)}`;
  });
}

/** The scenario that a file's reader puts together, held to the limits on names and sizes. */
export class Market {
  private readonly supplies = new Map<string, number | undefined>();
  private readonly bidders: ScenarioBidder[] = [];
  private readonly itemNames = new NameRegister("item");
  private readonly bidderNames = new NameRegister("bidder");

  constructor(
    private readonly reporter: Reporter,
    private readonly options: ImportOptions,
  ) {}

  /** Refuses an item that is there already. `place` is such as "line 3". */
  addItem(name: string, place: string, refusal: Refuser): void {
    this.itemNames.add(name, place, refusal);
    this.supplies.set(name, undefined);
  }

  /** For files that have no list of items, and name each wherever it is bid for. */
  mentionItem(name: string, refusal: Refuser): void {
    if (!this.supplies.has(name)) this.addItem(name, "an earlier bid", refusal);
  }

  setSupply(item: string, supply: number | undefined): void {
    this.supplies.set(item, supply);
  }

  addBidder(bidder: ScenarioBidder, place: string, refusal: Refuser, ifTwice?: string): void {
    this.bidderNames.add(bidder.name, place, refusal, ifTwice);
    this.bidders.push(bidder);
  }

  /** The plainest kind that values the best `capacity` items. */
  bestOf(values: ItemValues, capacity = this.options.capacity): ValuationSpec {
    const weights = Object.fromEntries([...values].filter(([, value]) => value > 0));
    if (capacity === undefined) return { kind: "additive", weights };
    return capacity === 1 ? { kind: "unit-demand", weights } : { kind: "uniform", capacity, weights };
  }

  scenario(): Scenario {
    if (this.supplies.size === 0) throw this.reporter.refusal("this file names no item.");
    if (this.bidders.some(({ valuation }) => valuation.kind === "xor")) {
      this.reporter.note("bids on bundles can state complements, which only --mechanism exact-vcg is made for.");
    }
    const items = [...this.supplies].map(([name, supply]) => ({ name, supply: supply ?? this.options.supply ?? 1 }));
    const twins = [items, this.bidders].flatMap(nearlyAlike);
    if (twins.length > 0)
      this.reporter.note(`took these for different names: ${firstOf(twins)}. Spell them alike if not.`);
    return { items, bidders: this.bidders };
  }
}
