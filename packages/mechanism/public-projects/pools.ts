import { type Bundle, type Query, rowLength } from "#bundles";
import { indices, sum } from "#support";
import { type Task, together } from "../core/task.js";
import type { BidderModel } from "../expectations/bidder-model.js";
import { distinctBundles, restrictedTo } from "../expectations/samples/distinct-bundles.js";
import type { Respondent } from "../expectations/samples/panel.js";
import type { WelfareTerm } from "../local-search/layout.js";

/** A pool doubles its voters' queries, which smaller ones do not repay in time. */
const SMALLEST_POOL = 8;

/** Some voters' blocks, which answer as one: a bundle is worth the sum of their values for it. */
class Pool implements Respondent {
  readonly items: Bundle;
  readonly singletons: Float64Array;
  readonly grandValue: number;
  readonly #members: readonly WelfareTerm[];

  constructor(members: readonly WelfareTerm[]) {
    this.#members = members;
    this.singletons = new Float64Array(members[0].respondent.singletons.length);
    for (const { block, respondent } of members)
      for (const item of block.items) this.singletons[item] += respondent.singletons[item];
    this.items = indices(this.singletons.length).filter((item) => this.singletons[item] > 0);
    this.grandValue = sum(
      [...new Set(members.map(({ respondent }) => respondent))].map(({ grandValue }) => grandValue),
    );
  }

  *ask(query: Query): Task<Float64Array> {
    const length = rowLength(query);
    const columnOf = new Map(query.toggles.map((item, at) => [item, 1 + at]));
    const rows = new Float64Array(query.count * length);
    function* addChanges({ block, respondent }: WelfareTerm): Task<void> {
      const { query: own, placeOf } = distinctBundles(restrictedTo(query, block.items));
      const answers = yield* respondent.ask(own);
      const columns = own.toggles.map((item) => columnOf.get(item) ?? 0);
      for (let row = 0; row < query.count; row++) {
        const from = placeOf[row] * rowLength(own);
        rows[row * length] += answers[from];
        for (let at = 0; at < columns.length; at++)
          rows[row * length + columns[at]] += answers[from + 1 + at] - answers[from];
      }
    }
    yield* together(this.#members.map(addChanges));
    for (let start = 0; start < rows.length; start += length)
      for (let column = 1; column < length; column++) rows[start + column] += rows[start];
    return rows;
  }
}

function termsOf(group: readonly BidderModel[], mayPool: boolean): WelfareTerm[] {
  const voters = new Set(group.map(({ profile }) => profile.bidder));
  const apart = group.flatMap(({ blocks, profile }) =>
    blocks
      .filter(({ kind }) => kind === "sampled")
      .map((block): WelfareTerm => ({ block, respondent: profile, isIn: (absent) => absent !== profile.bidder })),
  );
  const pool = new Pool(apart);
  if (!mayPool || 2 * pool.items.length > sum(apart.map(({ block }) => block.items.length))) return apart;
  return [
    { block: { kind: "sampled", items: pool.items }, respondent: pool, isIn: (absent) => !voters.has(absent) },
    ...apart.map((term): WelfareTerm => ({ ...term, isIn: (absent) => voters.has(absent) && term.isIn(absent) })),
  ];
}

/**
 * The blocks that have to be sampled. Many voters who share their projects form √n pools of √n. The run without a voter
 * takes the rest of its pool one by one, so it handles 2√n blocks, and none in which that voter has had a say.
 */
export function sampledTerms(models: readonly BidderModel[]): WelfareTerm[] {
  const sampled = models.filter(({ blocks }) => blocks.some(({ kind }) => kind === "sampled"));
  const size = Math.ceil(Math.sqrt(sampled.length));
  const groups = indices(Math.ceil(sampled.length / size) || 0).map((at) => sampled.slice(at * size, (at + 1) * size));
  return groups.flatMap((group) => termsOf(group, size >= SMALLEST_POOL));
}
