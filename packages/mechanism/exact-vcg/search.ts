import { loadHighs } from "#linear-programs";
import { InputError, indices } from "#support";
import { runsOnMenus } from "../branch-and-price/menus.js";
import type { VcgRuns } from "../branch-and-price/vcg-runs.js";
import type { QueryBatcher } from "../core/query-batcher.js";
import type { Task } from "../core/task.js";
import { bundleOfSubset } from "../core/value-table.js";
import type { Contest, Settlement } from "./contest.js";

type Waiter = Pick<QueryBatcher, "waitFor">;

function* runsOn({ supplies, menus }: Contest, batcher: Waiter): Task<VcgRuns> {
  const items = indices(supplies.length);
  const answers = menus.map((menu) =>
    menu.map(({ claim, value }) => ({ bundle: bundleOfSubset(items, claim), value })),
  );
  return runsOnMenus(supplies, answers, yield* batcher.waitFor(loadHighs()));
}

/** What each bidder's bundle is worth in the best allocation; undefined where the search gives up. */
export function* valuesBySearch(contest: Contest, batcher: Waiter): Task<number[] | undefined> {
  return yield* (yield* runsOn(contest, batcher)).bestValues();
}

/** For supplies that leave too many stocks to tabulate: branch and price, with all bidders and without each winner. */
export function* solveBySearch(contest: Contest, batcher: Waiter): Task<Settlement> {
  const { menus } = contest;
  const runs = yield* runsOn(contest, batcher);
  yield* runs.search();
  const sales = menus.map((_, bidder) => runs.saleTo(bidder));
  if (!runs.isFinished) {
    throw new InputError(
      "exact-vcg gave up: these supplies can be shared out in too many nearly equal ways. " +
        "Fewer units, or values that are less alike, make it easier.",
    );
  }
  const choices = sales.map(({ bundle }, bidder) => {
    const claim = bundle.reduce((bits, item) => bits | (1 << item), 0);
    return menus[bidder].find((choice) => choice.claim === claim) ?? menus[bidder][0];
  });
  return {
    choices,
    prices: sales.map(({ price }) => price),
    gap: runs.gap + Math.max(0, ...sales.map(({ gap }) => gap)),
  };
}
