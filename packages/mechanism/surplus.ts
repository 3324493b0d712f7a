import { answerLength, type Bundle, type Item, namesOf, type Oracle, type Query, queryOf } from "#bundles";
import { indices } from "#support";
import { unitsHeld } from "./core/assemble.js";
import { checkAnswers } from "./core/query-batcher.js";
import type { MechanismResult, Unsold } from "./core/result.js";
import { isBuiltIn } from "./core/settings.js";

/** A rise in value by less than this share is rounding. */
const NO_RISE = 2 ** -48;
/** Each takes a round, and finds one more spare item. */
const MOST_CHECKS = 8;

type Ask = (query: Query) => Promise<Float64Array>;

const ascending = (items: Bundle): Bundle => items.toSorted((a, b) => a - b);

/** The items that raise the bundle's value when they are added one by one, the best alone first. */
export async function usefulPart(bundle: Bundle, ask: Ask): Promise<Bundle> {
  const [, ...singletons] = await ask(queryOf([[]], bundle));
  const order = indices(bundle.length)
    .filter((place) => singletons[place] > 0)
    .sort((a, b) => singletons[b] - singletons[a])
    .map((place) => bundle[place]);
  const prefixes = order.map((_, last) => ascending(order.slice(0, last + 1)));
  const values = await ask(queryOf(prefixes));
  let useful = order.filter((_, last) => values[last] > (1 + NO_RISE) * (values[last - 1] ?? 0));

  let least: number | undefined;
  for (let kept = bundle, checks = 0; checks < MOST_CHECKS; checks++) {
    const items = ascending(useful);
    const answers = await ask(queryOf(least === undefined ? [items, bundle] : [items], items));
    least ??= (1 - NO_RISE * bundle.length) * answers[items.length + 1];
    // Among complements, an item that adds nothing to a prefix can still be needed.
    if (answers[0] < least) return kept;
    // In a sum of matroids, later items can make an earlier one spare.
    const floor = Math.max(least, (1 - NO_RISE) * answers[0]);
    const spare = useful.findLast((item) => answers[1 + items.indexOf(item)] >= floor);
    if (spare === undefined) return items;
    [kept, useful] = [items, useful.filter((item) => item !== spare)];
  }
  return ascending(useful);
}

/**
 * Takes from each bundle the items that add nothing to it, and leaves them unsold. The result must be final: the
 * questions tell a winner what it has won. No payment changes. A bidder keeps its whole bundle if its oracle fails or
 * its budget of queries runs out.
 */
export async function withholdSurplus<Result extends MechanismResult>(
  result: Result,
  items: readonly Item[],
  oracles: readonly Oracle[],
): Promise<Result> {
  // Projects are shared, and a user's word is final. The other two award no bundle with a part known to be as good.
  const { mechanism } = result.settings;
  if (result.chosen || mechanism === "exact-vcg" || mechanism === "mlca" || !isBuiltIn(mechanism)) return result;
  const positions = new Map(items.map(({ name }, item) => [name, item]));
  const drawn = result.bidders.map(({ bundle }) => ({ bundle: bundle.flatMap((name) => positions.get(name) ?? []) }));
  const { queryBudget = Number.POSITIVE_INFINITY } = result;
  const asked = result.bidders.map(({ queries = 0 }) => queries);
  let [queries, rounds] = [0, 0];

  const kept = await Promise.all(
    drawn.map(async ({ bundle }, bidder) => {
      if (bundle.length === 0 || (bundle.length === 1 && result.bidders[bidder].value > 0)) return { bundle };
      let round = 0;
      const ask: Ask = async (query) => {
        if (query.count === 0) return new Float64Array(0);
        if (asked[bidder] + answerLength(query) > queryBudget) throw new RangeError("Its budget is used up.");
        const oracle = oracles[bidder];
        const answers = await oracle.ask(query);
        checkAnswers({ oracle, query, answers });
        [queries, rounds] = [queries + answers.length, Math.max(rounds, ++round)];
        asked[bidder] += answers.length;
        return answers;
      };
      return { bundle: await usefulPart(bundle, ask).catch(() => bundle) };
    }),
  );

  const [before, after] = [drawn, kept].map((holders) => unitsHeld(holders, items.length));
  const surplus = items
    .map(({ name }, item): Unsold => ({ item: name, units: before[item] - after[item], reason: "surplus" }))
    .filter(({ units }) => units > 0);
  return {
    ...result,
    bidders: result.bidders.map((bidder, seat) => ({
      ...bidder,
      ...(bidder.queries !== undefined && { queries: asked[seat] }),
      bundle: namesOf(kept[seat].bundle, items),
    })),
    unsold: [...result.unsold, ...surplus],
    cost: { ...result.cost, queries: result.cost.queries + queries, rounds: result.cost.rounds + rounds },
  };
}
