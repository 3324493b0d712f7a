import type { Bundle } from "#bundles";
import type { Scenario } from "#scenarios";
import { type BestWelfare, summaryOf, withSolver } from "#studies/compare/best-allocation.js";
import { sum } from "#support";

export interface IntegerProgramVcg {
  readonly best: BestWelfare;
  /** `payment` is absent where time ran out first. */
  readonly bidders: readonly { readonly bundle: Bundle; readonly value: number; readonly payment?: number }[];
  /** Of the n + 1 solves. That of a bidder who wins nothing is finished as soon as the first is. */
  readonly finishedSolves: number;
  readonly seconds: number;
}

/** VCG as it is usually run: all valuations in the open, and an integer program with and without each winner. */
export async function integerProgramVcg(
  scenario: Scenario,
  { seconds }: { readonly seconds?: number } = {},
): Promise<IntegerProgramVcg> {
  const started = performance.now();
  return await withSolver(scenario, { seconds }, (solve) => {
    const best = solve();
    let hasTime = best.exact;
    const paymentOf = (bidder: number): number | undefined => {
      if (best.exact && best.values[bidder] === 0) return 0;
      const rest = hasTime ? solve(bidder) : undefined;
      hasTime = rest?.exact === true;
      return rest?.exact ? Math.max(0, rest.found - sum(best.values.toSpliced(bidder, 1))) : undefined;
    };
    const bidders = best.bundles.map((bundle, at) => ({ bundle, value: best.values[at], payment: paymentOf(at) }));
    const finishedSolves = Number(best.exact) + bidders.filter(({ payment }) => payment !== undefined).length;
    return { best: summaryOf(best), bidders, finishedSolves, seconds: (performance.now() - started) / 1000 };
  });
}
