import type { BidderModel } from "../expectations/bidder-model.js";
import type { Column } from "../local-search/column.js";
import { Layout, type PlacedBlock } from "../local-search/layout.js";
import { NOBODY, Point } from "../local-search/point.js";
import { TUNING } from "../local-search/tuning.js";
import type { ClauseBook } from "./clause-book.js";
import { lotteryOf } from "./lottery.js";
import { sampledTerms } from "./pools.js";

/** The range 0 ≤ x ≤ 1, Σx ≤ k. x begins with the projects themselves, and the sampled blocks' entries copy them. */
export class ProjectLayout extends Layout {
  readonly columns: readonly Column[];
  readonly priceError = this.tuning.tolerance.priceError.voter;
  readonly projectCount: number;
  readonly book: ClauseBook;

  constructor(models: readonly BidderModel[], book: ClauseBook, projectCount: number, choose: number, tuning = TUNING) {
    super(tuning, models, lotteryOf(choose), sampledTerms(models), projectCount);
    const wanted = Int32Array.from(new Set(models.flatMap(({ profile }) => profile.support))).sort();
    this.columns = wanted.length === 0 ? [] : [{ budget: Math.min(choose, wanted.length), cap: 1, entries: wanted }];
    this.projectCount = projectCount;
    this.book = book;
  }
}

/** All voters share each project's weight, so its gradient is the sum of theirs. */
export class ProjectPoint extends Point<ProjectLayout> {
  /** What all points of one run share. */
  readonly #run: { readonly clauseWeights: Float64Array; singletons?: Float64Array };
  #exactValue: number;
  /** The main run keeps every block up to date, for the runs that set out from it. */
  readonly #followers: readonly PlacedBlock[];

  private constructor(layout: ProjectLayout, absent: number, source?: ProjectPoint) {
    super(layout, absent, source);
    this.#run = source?.absent === absent ? source.#run : { clauseWeights: layout.book.weightsWithout(absent) };
    this.#exactValue = source ? source.#exactValue : 0;
    this.#followers = absent === NOBODY ? layout.sampled : this.sampledBlocks;
  }

  static start(layout: ProjectLayout): ProjectPoint {
    const point = new ProjectPoint(layout, NOBODY);
    point.assumeAdditive();
    return point;
  }

  get welfare(): number {
    return this.sampledBlocks.reduce((total, { place }) => total + this.values[place], this.#exactValue);
  }

  without(voter: number): ProjectPoint {
    return new ProjectPoint(this.layout, voter, this);
  }

  copy(): ProjectPoint {
    return this.without(this.absent);
  }

  set(project: number, weight: number): void {
    const { lottery } = this.layout;
    this.x[project] = weight;
    this.p[project] = weight / lottery.draws;
    this.decay[project] = lottery.missChance(this.p[project]);
  }

  evaluate(): void {
    const { x, p, decay, gradient, isStale } = this;
    const { book, itemOf, projectCount } = this.layout;
    for (const { start, block, place } of this.#followers) {
      for (let entry = start; entry < start + block.items.length; entry++) {
        const project = itemOf[entry];
        if (x[entry] === x[project]) continue;
        x[entry] = x[project];
        p[entry] = p[project];
        decay[entry] = decay[project];
        isStale[place] = 1;
      }
      if (isStale[place]) this.evaluateBlock(place);
    }
    this.#exactValue = book.expect(this.#run.clauseWeights, p, gradient.fill(0, 0, projectCount));
    this.#addUp(gradient, gradient);
    for (let project = 0; project < projectCount; project++) gradient[project] = Math.max(0, gradient[project]);
    for (const index of this.layout.columns.keys()) this.measureColumn(index);
  }

  reach(marks = new Uint8Array(this.x.length)): Uint8Array<ArrayBuffer> {
    const { itemOf, tuning } = this.layout;
    const least = tuning.sampling.reach * (this.tops[0] ?? 0);
    const isInReach = this.#singletons().map((alone, project) => Number(this.x[project] > 0 || alone >= least));
    for (const project of isInReach.keys()) marks[project] |= isInReach[project];
    for (const { start, block } of this.#followers)
      for (let entry = start; entry < start + block.items.length; entry++) marks[entry] |= isInReach[itemOf[entry]];
    return marks;
  }

  /** A block owes its part of the price: its share of what the project is worth alone. */
  prices(): Float64Array {
    const { itemOf, singletons } = this.layout;
    const [price, totals] = [this.tops[0], this.#singletons()];
    const prices = new Float64Array(this.x.length).fill(Number.POSITIVE_INFINITY);
    for (const { start, block } of this.sampledBlocks) {
      for (let entry = start; entry < start + block.items.length; entry++)
        if (this.x[entry] < 1) prices[entry] = (price * singletons[entry]) / totals[itemOf[entry]];
    }
    return prices;
  }

  exactValueOf(voter: number): number {
    const { book } = this.layout;
    return Math.max(0, book.expect(book.weightsOf(voter), this.p));
  }

  exactGainSince(main: ProjectPoint): number {
    return this.#exactValue - this.layout.book.expect(this.#run.clauseWeights, main.p);
  }

  /** What each project is worth alone to the voters of this run: the gradient where nothing is drawn. */
  #singletons(): Float64Array {
    const { book, projectCount, singletons } = this.layout;
    if (this.#run.singletons) return this.#run.singletons;
    const totals = new Float64Array(projectCount);
    book.expect(this.#run.clauseWeights, totals.slice(), totals);
    this.#addUp(singletons, totals);
    this.#run.singletons = totals;
    return totals;
  }

  #addUp(byEntry: Float64Array, byProject: Float64Array): void {
    const { itemOf } = this.layout;
    for (const { start, block } of this.sampledBlocks)
      for (let entry = start; entry < start + block.items.length; entry++) byProject[itemOf[entry]] += byEntry[entry];
  }
}
