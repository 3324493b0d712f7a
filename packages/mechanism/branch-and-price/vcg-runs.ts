import type { Bundle } from "#bundles";
import { indices, sum } from "#support";
import type { MechanismEvent } from "../core/events.js";
import { type Task, together } from "../core/task.js";
import { type Allocation, gainOver, type Market, NOTHING } from "./market.js";
import { Run } from "./run.js";
import { TUNING } from "./tuning.js";

export interface Budget {
  /** How many linear programs a run without a bidder may solve in each turn. */
  readonly solves: number;
  /** The most effort of one search for a demand. */
  readonly effort: number;
}

/** What one bidder gets. */
export interface Sale {
  /** Of each of its buyers. */
  readonly parts: Allocation;
  readonly bundle: Bundle;
  readonly value: number;
  /** At least what its presence costs the others, and at most `gap` more. */
  readonly price: number;
  /** That of the run without it. */
  readonly gap: number;
}

/** The run among all bidders, and one without each winner. They take turns, so that a budget is shared fairly. */
export class VcgRuns {
  readonly #market: Market;
  readonly #budget: Budget;
  readonly #emit: (event: MechanismEvent) => void;
  readonly #buyersOf: number[][];
  readonly #main: Run;
  readonly #without = new Map<number, Run>();

  constructor(market: Market, bidders: number, budget: Budget, emit: (event: MechanismEvent) => void) {
    const { buyers, supplies, highestPrices: prices } = market;
    this.#market = market;
    this.#budget = budget;
    this.#emit = emit;
    this.#buyersOf = indices(bidders).map(() => []);
    for (const [buyer, { bidder }] of buyers.entries()) this.#buyersOf[bidder].push(buyer);
    const utilities = new Float64Array(buyers.map((buyer) => buyer.demand(prices, NOTHING).bound));
    const bound = { prices, units: supplies, utilities };
    this.#main = new Run(market, { best: buyers.map(() => NOTHING), bound, start: { prices, bids: [] } });
    this.#main.onStep = () => this.#emitStep();
  }

  /** How much more than the allocation the best one may be worth. */
  get gap(): number {
    return this.#main.gap;
  }

  /** The allocation is proved the best, and every price exact. */
  get isFinished(): boolean {
    return this.#main.isFinished && this.#buyersOf.every((_, bidder) => this.#runWithout(bidder)?.isFinished ?? true);
  }

  *search(): Task<void> {
    const main = this.#main;
    const { solves } = this.#budget;
    let effort: number = TUNING.firstEffort;
    this.#emit({ type: "phase", phase: "search" });
    yield* main.search(effort, TUNING.mainRunFactor * solves);
    this.#emit({ type: "phase", phase: "pricing" });
    yield* this.#inEachRun((run) => run.search(effort, solves));

    while (effort < this.#budget.effort && !this.isFinished) {
      effort *= TUNING.effortGrowth;
      // A loose price can cost a winner its bundle, so those bounds come first in the budget.
      const canProve = new Map<Run, boolean>();
      yield* this.#inEachRun(function* (run) {
        canProve.set(run, yield* run.tighten(effort));
      });
      canProve.set(main, yield* main.tighten(effort));
      const effortOf = (run: Run) => (canProve.get(run) ? effort : TUNING.firstEffort);
      yield* main.search(effortOf(main), TUNING.mainRunFactor * solves);
      yield* this.#inEachRun((run) => run.search(effortOf(run), solves));
    }
    main.step();
  }

  /** In place of `search`, where no prices are needed: each bidder's value in the best allocation, if that is found. */
  *bestValues(): Task<number[] | undefined> {
    yield* this.#main.search(TUNING.firstEffort, TUNING.mainRunFactor * this.#budget.solves);
    if (!this.#main.isFinished) return undefined;
    return this.#buyersOf.map((_, bidder) => sum(this.#partsOf(bidder).map(({ value }) => value)));
  }

  saleTo(bidder: number): Sale {
    const { best } = this.#main.progress;
    const parts = this.#partsOf(bidder);
    const bundle = parts.flatMap((part) => part.bundle).sort((a, b) => a - b);
    const run = this.#runWithout(bidder);
    if (!run) return { parts, bundle, value: 0, price: 0, gap: 0 };
    const { gap } = run;
    const others = best.map((held, buyer) => (this.#market.buyers[buyer].bidder === bidder ? NOTHING : held));
    const price = Math.max(0, gainOver(others, run.incumbent.allocation)) + gap;
    return { parts, bundle, value: sum(parts.map(({ value }) => value)), price, gap };
  }

  #partsOf(bidder: number): Allocation {
    return this.#buyersOf[bidder]
      .map((buyer) => this.#main.incumbent.allocation[buyer])
      .filter((part) => part.bundle.length > 0);
  }

  /** Undefined for a bidder that wins nothing, and so has no price. */
  #runWithout(bidder: number): Run | undefined {
    if (this.#partsOf(bidder).length === 0) {
      this.#without.delete(bidder);
      return undefined;
    }
    const { progress } = this.#main;
    const run = this.#without.get(bidder) ?? new Run(this.#market, progress, bidder);
    this.#without.set(bidder, run);
    run.catchUp(progress);
    return run;
  }

  /** One turn of the runs without a winner, which share their rounds. One may find a better allocation for all. */
  *#inEachRun(work: (run: Run) => Task<void>): Task<void> {
    const turns = this.#buyersOf.map((_, bidder) => this.#turnWithout(bidder, work));
    yield* together(turns, TUNING.runsAtOnce);
    if (this.#main.isFinished) return;
    for (const { incumbent } of this.#without.values()) this.#main.incumbent.offer(incumbent.allocation);
  }

  *#turnWithout(bidder: number, work: (run: Run) => Task<void>): Task<void> {
    const run = this.#runWithout(bidder);
    if (run) yield* work(run);
    this.#emit({ type: "priced", bidder, price: this.saleTo(bidder).price, steps: run?.steps ?? 0 });
  }

  #emitStep(): void {
    const { gap, progress, steps } = this.#main;
    const probabilities = () =>
      this.#buyersOf.map((_, bidder) => {
        const row = new Float64Array(this.#market.supplies.length);
        for (const { bundle } of this.#partsOf(bidder)) for (const item of bundle) row[item] = 1;
        return row;
      });
    this.#emit({
      type: "step",
      step: steps,
      welfare: sum(progress.best.map(({ value }) => value)),
      gap,
      probabilities,
    });
  }
}
