import type { Offer } from "#classroom";
import { tableOf } from "#classroom/table.js";
import { amount } from "#support";
import { compileValuation, type ValuationSpec } from "#valuations";
import { type Reading, readValue } from "../bidding/draft.js";

/** A report in the making: the truth times `factor`, but for the items whose values were typed. */
export interface ReportDraft {
  readonly factor: number;
  readonly typed: Readonly<Record<number, string>>;
}

export const TRUTH: ReportDraft = { factor: 1, typed: {} };

/** The same structure with each item's weights times its factor. Undefined for a kind whose items have no weights. */
function reweighted(spec: ValuationSpec, factorOf: (item: string) => number): ValuationSpec | undefined {
  if ("weights" in spec) {
    const weights = Object.entries(spec.weights).map(([item, weight]) => [item, weight * factorOf(item)]);
    return { ...spec, weights: Object.fromEntries(weights) };
  }
  const parts: readonly ValuationSpec[] | undefined =
    spec.kind === "coverage"
      ? spec.elements.map(({ weight, items }) => ({
          kind: "unit-demand",
          weights: Object.fromEntries(items.map((item) => [item, weight])),
        }))
      : spec.kind === "sum"
        ? spec.terms
        : undefined;
  const terms = parts?.map((part) => reweighted(part, factorOf));
  return terms?.every((term) => term !== undefined) ? { kind: "sum", terms } : undefined;
}

/** What a person can report, given what was dealt. */
export class Reporter {
  /** Of each item alone. */
  readonly trueValues: readonly number[];
  readonly grandValue: number;
  readonly isEditable: boolean;
  readonly #valuation: ValuationSpec;
  readonly #names: readonly string[];
  readonly #cap: number;
  readonly #truth: readonly number[];

  constructor(valuation: ValuationSpec, { items, cap }: Pick<Offer, "items" | "cap">) {
    [this.#valuation, this.#names, this.#cap] = [valuation, items.map(({ name }) => name), cap];
    this.#truth = this.#tableOf(valuation);
    this.trueValues = items.map((_, item) => this.#truth[1 << item]);
    this.grandValue = this.#truth[this.#truth.length - 1];
    this.isEditable = reweighted(valuation, () => 1) !== undefined;
  }

  /** What the draft says that an item is worth alone. */
  read({ factor, typed }: ReportDraft, item: number): Reading {
    if (typed[item] === undefined) return factor * this.trueValues[item];
    const value = readValue(typed[item]);
    return typeof value === "number" && value > this.#cap ? { problem: `The cap is ${amount(this.#cap)}.` } : value;
  }

  /** The answer about every bundle. Undefined while a field cannot be read. */
  answers(draft: ReportDraft): number[] | undefined {
    if (Object.keys(draft.typed).length === 0) return this.#truth.map((value) => draft.factor * value);
    const said = this.#names.map((_, item) => this.read(draft, item));
    if (!said.every((value) => typeof value === "number")) return undefined;
    const factorOf = (name: string): number => {
      const item = this.#names.indexOf(name);
      return this.trueValues[item] > 0 ? said[item] / this.trueValues[item] : 0;
    };
    // No factor can lift an item that is worth nothing, so what is claimed for it comes on top.
    const claimed = this.#names.map((name, item) => [name, this.trueValues[item] > 0 ? 0 : said[item]]);
    const scaled = reweighted(this.#valuation, factorOf);
    const onTop: ValuationSpec = { kind: "additive", weights: Object.fromEntries(claimed) };
    return scaled && this.#tableOf({ kind: "sum", terms: [scaled, onTop] });
  }

  #tableOf(spec: ValuationSpec): number[] {
    return tableOf(compileValuation(spec, this.#names), this.#names.length);
  }
}
