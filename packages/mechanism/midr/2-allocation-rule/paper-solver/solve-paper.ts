import { indices, sum } from "#support";
import type { Auction } from "../../../core/mechanism.js";
import { askProfiles } from "../../../core/profile.js";
import { type Task, together } from "../../../core/task.js";
import { askTable } from "../../../core/value-table.js";
import { TableFormula } from "../../../expectations/formulas/table-formula.js";
import { budgetOf } from "../../1-range/range.js";
import type { BidderSolution, RangeSolution } from "../../1-range/solution.js";
import { type Iterate, localSearch } from "./local-search.js";
import { likelySteps } from "./schedule.js";

const STEP_EVENTS = 200;

function rowsOf({ probabilities, values }: Iterate, itemCount: number): Float64Array[] {
  return values.map((_, bidder) => probabilities.slice(bidder * itemCount, (bidder + 1) * itemCount));
}

/** The paper's allocation rule, run with all bidders and then afresh without each. */
export function* solvePaper(auction: Auction): Task<RangeSolution> {
  const { items, settings, emit } = auction;
  const size = { bidders: auction.bidders.length, items: items.length, epsilon: settings.epsilon };

  emit({ type: "phase", phase: "learning" });
  const all = indices(items.length);
  const profiles = yield* askProfiles(auction);
  const tables = yield* together(profiles.map((profile) => askTable(auction, profile, all)));
  const bidders = profiles.map(({ singletons }, at) => ({ singletons, table: new TableFormula(all, tables[at]) }));
  const budgets = items.map((item) => budgetOf(item, size.bidders, settings.range));

  emit({ type: "phase", phase: "search" });
  const stepsPerEvent = Math.ceil(likelySteps(size) / STEP_EVENTS);
  const main = yield* localSearch(bidders, budgets, size.epsilon, (iterate) => {
    const { step, values, gap } = iterate;
    if (step % stepsPerEvent !== 0) return;
    emit({ type: "step", step, welfare: sum(values), gap, probabilities: () => rowsOf(iterate, items.length) });
  });

  emit({ type: "phase", phase: "pricing" });
  const priceFrom = ({ values }: Iterate, bidder: number) =>
    Math.max(0, sum(values) - sum(main.values.toSpliced(bidder, 1)));
  const runs: Iterate[] = [];
  for (const bidder of bidders.keys()) {
    const run = yield* localSearch(bidders.toSpliced(bidder, 1), budgets, size.epsilon);
    emit({ type: "priced", bidder, price: priceFrom(run, bidder), steps: run.step });
    runs.push(run);
  }

  const rows = rowsOf(main, items.length);
  const solutions = profiles.map(
    (profile, bidder): BidderSolution => ({
      model: { profile, blocks: [bidders[bidder].table], guesses: new Set() },
      probabilities: rows[bidder],
      grandValue: profile.grandValue,
      expectedValue: main.values[bidder],
      welfareWithout: sum(runs[bidder].values),
      price: priceFrom(runs[bidder], bidder),
      toleranceWithout: Math.max(runs[bidder].gap, runs[bidder].tolerance),
    }),
  );
  const converged = [main, ...runs].every((run) => run.gap <= run.tolerance);
  return {
    bidders: solutions,
    gap: main.gap,
    verdict: converged ? "met-tolerance" : "short",
    basis: "exact",
    converged,
  };
}
