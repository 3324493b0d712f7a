import type { Bundle } from "#bundles";
import type { Random } from "#random";
import { indices } from "#support";
import type { Answer, Evidence } from "../core/evidence.js";
import type { Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import { bundleOfSubset } from "../core/value-table.js";

/** The items whose every subset is asked about. With no more than this on sale, the check is a proof. */
export const TABLE_ITEMS = 10;
/** The items whose pairs are asked about alone, and on top of each random bundle. */
const PAIRED_ALONE = 40;
const PAIRED_ON_TOP = 12;
const RANDOM_BUNDLES = 3;

const ascending = (items: Bundle): Bundle => items.toSorted((a, b) => a - b);

/**
 * The local test for gross substitutes, among `count` items on top of one bundle: no two are worth more together than
 * apart, and of the three ways to split three items into a pair and a single, none is strictly best. `at(a, b)` is the
 * bundle with items a and b, where −1 stands for no item.
 */
function checkExchange(evidence: Evidence, profile: Profile, count: number, at: (a: number, b: number) => Answer) {
  const { bidder, slack } = profile;
  const split = (a: number, b: number, c: number) => at(a, b).value + at(c, -1).value;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      if (split(a, b, -1) > split(a, -1, b) + slack) {
        const answers = [at(-1, -1), at(a, -1), at(b, -1), at(a, b)];
        return evidence.report(bidder, "rising-marginal", "an item added more to a larger bundle", answers);
      }
      for (let c = 0; c < count; c++) {
        if (c === a || c === b || split(a, b, c) <= Math.max(split(a, c, b), split(b, c, a)) + slack) continue;
        const claim = "the first two bundles are worth more together than after either exchange of items between them";
        const answers = [at(a, b), at(c, -1), at(a, c), at(b, -1), at(b, c), at(a, -1)];
        return evidence.report(bidder, "not-substitutes", claim, answers);
      }
    }
  }
}

function* askEach(profile: Profile, bundles: readonly Bundle[]): Task<Answer[]> {
  const values = yield* profile.askAbout(bundles);
  return bundles.map((bundle, index) => ({ bundle, value: values[index] }));
}

function* probePairs(evidence: Evidence, profile: Profile, base: Bundle, items: Bundle): Task<void> {
  const pairs = items.flatMap((a, place) => [[a], ...items.slice(0, place).map((b) => [a, b])]);
  const bundles = [[], ...pairs].map((added) => ascending([...base, ...added]));
  const answers = yield* askEach(profile, bundles);
  const at = (a: number, b: number): Answer => {
    const [high, low] = a > b ? [a, b] : [b, a];
    return answers[high < 0 ? 0 : (high * (high + 1)) / 2 + low + 2];
  };
  checkExchange(evidence, profile, items.length, at);
}

/** Asks about every way to change the holding within `scope`, and tests the exchange property on each. */
function* probeTable(evidence: Evidence, profile: Profile, held: Bundle, scope: Bundle) {
  const base = held.filter((item) => !scope.includes(item));
  const bundles = indices(2 ** scope.length).map((subset) => ascending([...base, ...bundleOfSubset(scope, subset)]));
  const answers = yield* askEach(profile, bundles);

  for (const subset of answers.keys()) {
    const free = scope.map((_, bit) => 1 << bit).filter((bit) => (subset & bit) === 0);
    checkExchange(evidence, profile, free.length, (a, b) => answers[subset | (free[a] ?? 0) | (free[b] ?? 0)]);
  }
  if (scope.length < profile.singletons.length) yield* profile.checkWorthless(answers.length, (at) => answers[at]);
}

/**
 * Looks for answers that contradict gross substitutes, first among the items that could change the outcome. Prices
 * only say where to look: rivals shaped them, so they are no evidence.
 */
export function* probe(evidence: Evidence, profile: Profile, held: Bundle, prices: Float64Array, random: Random) {
  const { support, singletons } = profile;
  const isHeld = new Set(held);
  const surplus = (item: number) => singletons[item] - prices[item];
  const own = random.shuffle([...held]);
  const others = support.filter((item) => !isHeld.has(item)).sort((a, b) => surplus(b) - surplus(a));
  const nearest = (count: number): Bundle => {
    const kept = own.slice(0, Math.max(count >> 1, count - others.length));
    return [...kept, ...others.slice(0, count - kept.length)];
  };

  const scope = singletons.length <= TABLE_ITEMS ? indices(singletons.length) : nearest(TABLE_ITEMS);
  const probes = [probeTable(evidence, profile, held, scope)];
  if (support.length > TABLE_ITEMS) {
    probes.push(probePairs(evidence, profile, [], nearest(PAIRED_ALONE)));
    for (let round = 0; round < RANDOM_BUNDLES; round++) {
      const shuffled = random.shuffle([...support]);
      const base = shuffled.splice(0, random.below(Math.max(1, held.length)) + 1);
      probes.push(probePairs(evidence, profile, base, shuffled.slice(0, PAIRED_ON_TOP)));
    }
  }
  yield* together(probes);
}
