import { atMost, Program } from "#linear-programs";
import { bundleOfSubset } from "#mechanism/core/value-table.js";
import type { Scenario } from "#scenarios";
import { InputError, indices } from "#support";
import { compileValuation, supportOf, type ValuationSpec } from "#valuations";
import { rankCuts } from "./rank-cuts.js";

/** A synergy is written out as a bid on each bundle of its items, of which there may be so many. */
const MOST_SYNERGY_ITEMS = 14;

type Term = Exclude<ValuationSpec, { kind: "sum" | "gsvm" | "lsvm" }>;
type MatroidSpec = Exclude<Term, { kind: "coverage" | "xor" }>;
/** Columns by item name. */
type Columns = Map<string, number>;

export interface Formulation {
  readonly program: Program;
  /** For each bidder, the columns that say whether it has an item. */
  readonly holdings: readonly Columns[];
}

function asBids(valuation: ValuationSpec, onSale: readonly string[]): Term {
  const support = supportOf(valuation, onSale);
  if (support.length > MOST_SYNERGY_ITEMS) {
    throw new InputError(
      `The best outcome is out of reach: exact-vcg does not apply here, and the integer program takes ` +
        `${valuation.kind} valuations of at most ${MOST_SYNERGY_ITEMS} items, not ${support.length}.`,
    );
  }
  const compiled = compileValuation(valuation, onSale);
  const bundles = indices(2 ** support.length).map((subset) => bundleOfSubset(support, subset));
  const bids = bundles.map((bundle) => ({ items: bundle.map((item) => onSale[item]), value: compiled.value(bundle) }));
  return { kind: "xor", bids };
}

function termsOf(valuation: ValuationSpec, onSale: readonly string[]): Term[] {
  if (valuation.kind === "sum") return valuation.terms.flatMap((term) => termsOf(term, onSale));
  return [valuation.kind === "gsvm" || valuation.kind === "lsvm" ? asBids(valuation, onSale) : valuation];
}

function weightedNames(term: Term): string[] {
  if (term.kind === "xor") return [...new Set(term.bids.flatMap(({ value, items }) => (value > 0 ? items : [])))];
  if (term.kind !== "coverage") return Object.keys(term.weights).filter((name) => term.weights[name] > 0);
  return [...new Set(term.elements.flatMap(({ weight, items }) => (weight > 0 ? items : [])))];
}

function columnsOf(names: readonly string[], columns: Columns): number[] {
  return [...new Set(names)].flatMap((name) => columns.get(name) ?? []);
}

/** Each item that counts is matched to a slot. */
function limitToSlots(program: Program, slots: readonly (readonly string[])[], used: Columns): void {
  const placings = new Map([...used.values()].map((column): [number, number[]] => [column, []]));
  for (const names of slots) {
    const inSlot = columnsOf(names, used).map((column) => {
      const placing = program.addColumn();
      placings.get(column)?.push(placing);
      return placing;
    });
    program.limit(inSlot, 1);
  }
  for (const [column, own] of placings) program.rows.push(atMost([column], 0, own));
}

function limitByCuts(program: Program, term: MatroidSpec, used: Columns, onSale: readonly string[]): void {
  // The matroid's elements come first, so that element e is item e.
  const names = [...new Set([...used.keys(), ...onSale])];
  const weights = Object.fromEntries([...used.keys()].map((name) => [name, 1]));
  program.separators.push(rankCuts(compileValuation({ ...term, weights }, names), [...used.values()]));
  for (const column of used.values()) program.wholeColumns.add(column);
}

/** Keeps the items that count within the matroid's polytope. */
function limitToIndependent(program: Program, term: MatroidSpec, used: Columns, onSale: readonly string[]): void {
  const all = [...used.values()];
  switch (term.kind) {
    case "unit-demand":
    case "uniform":
      program.limit(all, term.kind === "uniform" ? term.capacity : 1);
      break;
    case "partition":
    case "laminar":
      for (const { items, capacity } of term.groups) program.limit(columnsOf(items, used), capacity);
      break;
    case "paving":
      program.limit(all, term.rank);
      for (const circuit of term.circuits) program.limit(columnsOf(circuit, used), term.rank - 1);
      break;
    case "transversal":
      limitToSlots(program, Object.values(term.slots), used);
      break;
    case "graphic":
    case "linear":
      limitByCuts(program, term, used, onSale);
  }
}

/** At most one bid counts, and only with all its items. */
function addExclusiveBids(program: Program, { bids }: Extract<Term, { kind: "xor" }>, held: Columns): void {
  const needs = new Map([...held.values()].map((column): [number, number[]] => [column, []]));
  const accepted = bids
    .filter(({ value }) => value > 0)
    .map(({ items, value }) => {
      const column = program.addColumn(value);
      program.wholeColumns.add(column);
      for (const holding of columnsOf(items, held)) needs.get(holding)?.push(column);
      return column;
    });
  program.limit(accepted, 1);
  for (const [holding, own] of needs) if (own.length > 0) program.rows.push(atMost(own, 0, [holding]));
}

/** `isOwn` says that nothing else draws on an item's column, so that "has it" and "counts it" can be one column. */
function addTerm(program: Program, term: Term, held: Columns, isOwn: (name: string) => boolean, onSale: string[]) {
  if (term.kind === "xor") {
    addExclusiveBids(program, term, held);
    return;
  }
  if (term.kind === "coverage") {
    for (const { weight, items } of term.elements.filter((element) => element.weight > 0)) {
      const covering = columnsOf(items, held);
      if (covering.length === 1) program.gains[covering[0]] += weight;
      else program.rows.push(atMost([program.addColumn(weight)], 0, covering));
    }
    return;
  }
  const used: Columns = new Map();
  for (const name of weightedNames(term)) {
    const [holding] = columnsOf([name], held);
    const column = term.kind === "additive" || isOwn(name) ? holding : program.addColumn();
    if (column !== holding) program.rows.push(atMost([column], 0, [holding]));
    program.gains[column] += term.weights[name];
    used.set(name, column);
  }
  limitToIndependent(program, term, used, onSale);
}

/** The best allocation as an integer program; with `choose`, the best set of that many projects, which all share. */
export function formulate({ items, bidders }: Scenario, choose?: number): Formulation {
  const program = new Program();
  const onSale = items.map(({ name }) => name);
  const projects: Columns = new Map(choose === undefined ? [] : onSale.map((name) => [name, program.addColumn()]));

  const holdings = bidders.map(({ valuation }) => {
    const terms = termsOf(valuation, onSale);
    const mentions = new Map<string, number>();
    for (const name of terms.flatMap(weightedNames)) mentions.set(name, (mentions.get(name) ?? 0) + 1);
    const held: Columns = new Map(
      [...mentions.keys()].map((name) => [name, projects.get(name) ?? program.addColumn()]),
    );
    const isOwn = (name: string) => choose === undefined && mentions.get(name) === 1;
    for (const term of terms) addTerm(program, term, held, isOwn, onSale);
    for (const column of held.values()) program.wholeColumns.add(column);
    return held;
  });

  const holders = (name: string) => holdings.flatMap((held) => held.get(name) ?? []);
  if (choose === undefined) for (const { name, supply } of items) program.limit(holders(name), supply);
  else program.limit([...projects.values()], choose);
  return { program, holdings };
}
