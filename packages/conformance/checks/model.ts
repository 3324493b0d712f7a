import { type Bundle, queryOf, toggled } from "#bundles";
import { indices, quote } from "#support";
import type { Check } from "../check.js";
import { exact } from "../finding.js";
import type { MockAuctioneer } from "../mock-auctioneer.js";
import { ascending, randomFor, someBundles, tellingItems } from "./samples.js";

const PAIRED_ITEMS = 20;
const RANDOM_TRIALS = 100;
const LONGEST_SHRUNK = 200;
/** Above the rounding of float32. */
const HAIR = 1e-6;

/** Adds `item` to `large`, and to its subset `small`. */
interface Trial {
  readonly small: Bundle;
  readonly large: Bundle;
  readonly item: number;
}

const without = (bundle: Bundle, item: number): Bundle => bundle.filter((held) => held !== item);

/** Every pair of the telling items, random bundles of them, and the way up to the bundle of everything. */
async function* trials(auctioneer: MockAuctioneer): AsyncGenerator<Trial> {
  const [items, random] = [await tellingItems(auctioneer, PAIRED_ITEMS), randomFor("model")];
  for (const [place, item] of items.entries()) {
    for (const other of items.slice(0, place)) yield { small: [], large: [other], item };
  }
  for (const bundle of someBundles(items, RANDOM_TRIALS, random)) {
    const [item, other] = random.shuffle([...bundle]);
    yield { small: without(without(bundle, item), other), large: without(bundle, item), item };
  }
  const order = random.shuffle(indices(auctioneer.items.length));
  for (const [place, item] of order.entries()) yield { small: [], large: ascending(order.slice(0, place)), item };
}

/** The first trial that goes wrong, less the items that have no part in it. */
async function counterexample(
  auctioneer: MockAuctioneer,
  isWrong: (trial: Trial) => Promise<boolean>,
): Promise<Trial | undefined> {
  for await (let trial of trials(auctioneer)) {
    if (!(await isWrong(trial))) continue;
    for (const spare of trial.large.slice(0, LONGEST_SHRUNK)) {
      const shorter = { small: without(trial.small, spare), large: without(trial.large, spare), item: trial.item };
      if (await isWrong(shorter)) trial = shorter;
    }
    return trial;
  }
  return undefined;
}

async function gain(auctioneer: MockAuctioneer, bundle: Bundle, item: number): Promise<number> {
  return (await auctioneer.value(toggled(bundle, item))) - (await auctioneer.value(bundle));
}

async function beforeAndAfter(auctioneer: MockAuctioneer, bundle: Bundle, item: number) {
  return [await auctioneer.statement(bundle), await auctioneer.statement(toggled(bundle, item))];
}

export const repeatable: Check = {
  name: "repeatable",
  title: "Gives a bundle the same value twice",
  advice: "Within one auction a value must depend on the bundle alone. Draw any random numbers once, at the start.",
  async run(auctioneer) {
    const items = await tellingItems(auctioneer, PAIRED_ITEMS);
    const bundles = [items, ...someBundles(items, 20, randomFor("twice"))];
    for (const bundle of bundles) await auctioneer.value(bundle);
    for (const bundle of bundles) {
      const [first, [value]] = [await auctioneer.statement(bundle), await auctioneer.ask(queryOf([bundle]))];
      if (Math.abs(value - first.value) <= auctioneer.tolerance) continue;
      return { status: "failed", message: "The same query got two answers.", answers: [first, { ...first, value }] };
    }
    return undefined;
  },
};

const emptyBundle: Check = {
  name: "empty-bundle",
  title: "Values the empty bundle at 0",
  advice: "Winning nothing must be worth 0. Subtract this value from all your values.",
  async run(auctioneer) {
    const nothing = await auctioneer.statement([]);
    if (nothing.value <= auctioneer.tolerance) return undefined;
    return { status: "failed", message: "It puts a value on winning nothing.", answers: [nothing] };
  },
};

const monotone: Check = {
  name: "monotone",
  title: "Never values a bundle less for one more item",
  advice: "An item that you cannot use can be left unused. Value a bundle as the best part of it.",
  needs: ["masks"],
  async run(auctioneer) {
    const isWrong = async ({ large, item }: Trial) => (await gain(auctioneer, large, item)) < -auctioneer.tolerance;
    const found = await counterexample(auctioneer, isWrong);
    if (!found) return undefined;
    const message = `Adding ${quote(auctioneer.items[found.item].name)} lowered the value.`;
    return { status: "failed", message, answers: await beforeAndAfter(auctioneer, found.large, found.item) };
  },
};

const diminishingReturns: Check = {
  name: "diminishing-returns",
  title: "Gains no more from an item as its bundle grows",
  advice:
    "Items may stand in for each other, but must not be worth more together than apart. Take out any bonus for a " +
    "set, and any value that grows faster than the sum.",
  needs: ["masks", "empty-bundle"],
  async run(auctioneer) {
    const excess = async ({ small, large, item }: Trial): Promise<number> =>
      (await gain(auctioneer, large, item)) - (await gain(auctioneer, small, item));
    const found = await counterexample(auctioneer, async (trial) => (await excess(trial)) > auctioneer.tolerance);
    if (!found) return undefined;
    const { small, large, item } = found;
    const [less, more] = [await gain(auctioneer, small, item), await gain(auctioneer, large, item)];
    const isRounding = more - less < HAIR * (await auctioneer.value(toggled(large, item)));
    return {
      status: "failed",
      message: `${quote(auctioneer.items[item].name)} adds ${exact(less)} to a bundle, but ${exact(more)} to a larger one.`,
      answers: [...(await beforeAndAfter(auctioneer, small, item)), ...(await beforeAndAfter(auctioneer, large, item))],
      advice: isRounding ? "That looks like rounding. Compute and send float64, and do not round." : undefined,
    };
  },
};

export const MODEL_CHECKS = [emptyBundle, monotone, diminishingReturns];
