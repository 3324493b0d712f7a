import { answerQuery, type Bundle, type Oracle, queryOf, type SetFunction } from "#bundles";
import { IntegerSolver } from "#linear-programs";
import { runMechanism } from "#mechanism";
import { ROUNDING } from "#mechanism/core/evidence.js";
import { isDescribed, oraclesOf, type Scenario, type StudyScenario, valuationsOf } from "#scenarios";
import { InputError, indices, sum } from "#support";
import { COMPLEMENT_KINDS, type ValuationSpec } from "#valuations";
import { formulate } from "./formulation.js";

export interface BestWelfare {
  /** The best welfare if `exact`, and otherwise an upper bound on it. */
  readonly welfare: number;
  readonly exact: boolean;
  /** The welfare of the best allocation that was found. */
  readonly found: number;
  /** Where valuations are functions: the mechanism that found the best, or "unknown". */
  readonly source?: string;
}

interface Allocation extends BestWelfare {
  readonly bundles: readonly Bundle[];
  readonly values: readonly number[];
}

function hasKind({ bidders }: Scenario, kinds: readonly ValuationSpec["kind"][]): boolean {
  const has = (spec: ValuationSpec): boolean =>
    spec.kind === "sum" ? spec.terms.some(has) : kinds.includes(spec.kind);
  return bidders.some(({ valuation }) => has(valuation));
}

/** Nobody gets more than everything, and without complements no item adds more than it is worth alone. */
function simpleBound(scenario: Scenario, valuations: readonly SetFunction[], choose?: number): number {
  const { items } = scenario;
  const all = indices(items.length);
  const rows = valuations.map((valuation) => answerQuery(valuation, queryOf([[]], all)));
  const topOf = (values: number[], count: number) => sum(values.sort((a, b) => b - a).slice(0, count));
  const bids = all.map((item) => rows.map((row) => row[1 + item]));
  const byItem =
    choose === undefined ? sum(bids.map((own, item) => topOf(own, items[item].supply))) : topOf(bids.map(sum), choose);
  return Math.min(
    hasKind(scenario, COMPLEMENT_KINDS) ? Infinity : byItem,
    sum(valuations.map((valuation) => valuation.value(all))),
  );
}

/** Lends `work` a function that finds the best allocation, with or without one bidder. */
export async function withSolver<Result>(
  scenario: Scenario,
  { seconds = Number.POSITIVE_INFINITY, choose }: { readonly seconds?: number; readonly choose?: number },
  work: (solve: (without?: number) => Allocation) => Result,
): Promise<Result> {
  const valuations = valuationsOf(scenario);
  const { program, holdings } = formulate(scenario, choose);
  const positions = new Map(scenario.items.map(({ name }, item) => [name, item]));
  const solver = await IntegerSolver.open(program);
  const deadline = performance.now() + 1000 * seconds;

  const solve = (without?: number): Allocation => {
    const barred = without === undefined ? [] : [...holdings[without].values()];
    solver.setCeiling(barred, 0);
    const { bound, solution, isSolved } = solver.solve(deadline);
    solver.setCeiling(barred, 1);
    const bundles = holdings.map((held) =>
      [...held]
        .flatMap(([name, column]) => (solution && solution[column] > 0.5 ? (positions.get(name) ?? []) : []))
        .sort((a, b) => a - b),
    );
    // The valuations themselves give the welfare, so that it carries none of the solver's tolerances.
    const values = bundles.map((bundle, bidder) => valuations[bidder].value(bundle));
    const found = sum(values);
    const welfare = isSolved ? found : Math.max(found, Math.min(bound, simpleBound(scenario, valuations, choose)));
    return { welfare, exact: welfare === found, found, bundles, values };
  };
  try {
    return work(solve);
  } finally {
    solver.close();
  }
}

export const summaryOf = ({ welfare, exact, found }: BestWelfare): BestWelfare => ({ welfare, exact, found });

/** The best welfare that the first of these mechanisms to certify its outcome finds. */
async function bestBy(mechanisms: readonly string[], items: Scenario["items"], oracles: readonly Oracle[]) {
  let found = 0;
  for (const mechanism of mechanisms) {
    const result = await runMechanism({ items, oracles, settings: { mechanism }, seed: "" }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    // The tables of exact-vcg hold all that there is to know, whatever they show.
    if (result && (result.certified || mechanism === "exact-vcg")) {
      return { welfare: result.welfare, exact: true, found: result.welfare, source: mechanism };
    }
    found = result?.welfare ?? found;
  }
  return { welfare: found, exact: false, found, source: "unknown" };
}

/** Functions cannot be written into a program, only asked. */
async function bestOfFunctions(scenario: StudyScenario, choose?: number): Promise<BestWelfare> {
  const [{ items }, oracles] = [scenario, oraclesOf(scenario)];
  const best = await bestBy(choose === undefined ? ["exact-vcg", "submodular-vcg"] : [], items, oracles);
  if (best.exact) return best;
  const everything = await Promise.all(oracles.map(({ ask }) => ask(queryOf([indices(items.length)]))));
  return { ...best, welfare: Math.max(best.found, sum(everything.map(([value]) => value))) };
}

/** The best welfare, with the valuations in the open; with `choose`, that of the best set of public projects. */
export async function bestWelfare(
  scenario: StudyScenario,
  options: { readonly seconds?: number; readonly choose?: number } = {},
): Promise<BestWelfare> {
  if (!isDescribed(scenario)) return bestOfFunctions(scenario, options.choose);
  // A synergy has no small integer program.
  const needsTables = options.choose === undefined && hasKind(scenario, ["gsvm", "lsvm"]);
  const best = needsTables ? await bestBy(["exact-vcg"], scenario.items, oraclesOf(scenario)) : undefined;
  return best?.exact ? summaryOf(best) : withSolver(scenario, options, (solve) => summaryOf(solve()));
}

/** A function may break what its best rested on. If a mechanism then `reached` more, the best is not known. */
export function bestBeside(best: BestWelfare, reached: readonly number[]): BestWelfare {
  const found = Math.max(...reached);
  const isBeaten = best.source !== undefined && found > (1 + ROUNDING) * best.welfare;
  return isBeaten ? { welfare: found, exact: false, found, source: "unknown" } : best;
}

export const shareOf = (welfare: number, best: BestWelfare): number =>
  best.welfare === 0 ? 1 : welfare / best.welfare;
