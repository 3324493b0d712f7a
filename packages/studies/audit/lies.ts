import { applyStrategy, misreports } from "#bidder/strategies";
import type { Bundle, Item, SetFunction } from "#bundles";
import { Random } from "#random";
import { amount, counted, indices, LIMITS, quote } from "#support";
import {
  arbitrary,
  bestFew,
  budgetAdditive,
  capped,
  coverage,
  nearlyBestFew,
  nearlyCoverage,
  nearlyUnitDemand,
  type RandomReport,
} from "./random-reports.js";
import type { LieFamily } from "./result.js";

const { falseGrandBundle, heaviest, hiding, inflatingItem, reducingDemand, scaled, singleMinded, varying } = misreports;

export interface Lie {
  readonly family: LieFamily;
  readonly description: string;
  /** A new report for each auction, since some keep count of their answers. */
  tell(): SetFunction;
}

export interface Suspect {
  readonly items: readonly Item[];
  readonly truth: SetFunction;
  readonly rivals: readonly { readonly name: string; readonly valuation: SetFunction }[];
  /** Its chance of each item when it tells the truth. */
  readonly chances: readonly number[];
  /** How many values it is asked for when it tells the truth. */
  readonly answerCount: number;
  readonly seed: string;
  /** Auctions are cheap here, so many lies of each family can be tried. */
  readonly thorough: boolean;
}

interface Study extends Suspect {
  readonly singletons: readonly number[];
  readonly grandValue: number;
  /** The items that it values, those with the most at stake first. */
  readonly favourites: readonly number[];
}

type Draft = readonly [description: string, tell: () => SetFunction];

const MOST_RIVALS = 4;

function scalings({ truth, thorough }: Study): Draft[] {
  const more = [0, 0.1, 0.25, 0.4, 0.6, 0.7, 0.9, 0.99, 1.01, 1.25, 1.5, 4, 10, 100, 1e4, 1e6];
  return [0.5, 0.8, 0.95, 1.1, 2, ...(thorough ? more : [])].map((factor) => [
    `reports ${amount(factor)} × every value`,
    () => (factor > 2 ? capped(scaled(truth, factor)) : scaled(truth, factor)),
  ]);
}

function hidings({ truth, items, favourites, thorough }: Study): Draft[] {
  const one = (item: number): Draft => [`hides ${quote(items[item].name)}`, () => hiding(truth, [item])];
  const allBut = (kept: number): Draft => [
    `hides all but its best ${counted(kept, "item")}`,
    () => hiding(truth, favourites.slice(kept)),
  ];
  const keeps = new Set([Math.ceil(favourites.length / 2), ...(thorough ? [1, 2, 3] : [])]);
  return [
    ...(thorough ? favourites : favourites.slice(0, 2)).map(one),
    ...[...keeps].filter((kept) => kept < favourites.length).map(allBut),
  ];
}

function inflations({ truth, items, singletons, grandValue, favourites, thorough }: Study): Draft[] {
  const unwanted = indices(items.length).filter((item) => !favourites.includes(item));
  const targets = thorough ? [...favourites, ...unwanted.slice(0, 2)] : favourites.slice(0, 2);
  return targets.flatMap((item) =>
    (thorough ? [0.05, 0.3, 2] : [0.3]).map((share): Draft => {
      const bonus = share * (singletons[item] || grandValue || 1);
      return [`adds ${amount(bonus)} to ${quote(items[item].name)}`, () => inflatingItem(truth, item, bonus)];
    }),
  );
}

function otherMatroids({ truth, items, singletons, grandValue, favourites, rivals, thorough }: Study): Draft[] {
  const [best = 0] = favourites;
  const usual: Draft[] = [
    ["reports its items as additive", () => heaviest(singletons, items.length)],
    ["reports unit demand", () => heaviest(singletons, 1)],
    ["halves what all but a bundle's best item add", () => reducingDemand(truth, singletons, 0.5)],
  ];
  if (!thorough) return usual;
  return [
    ...usual,
    ...[2, 3, 4].map((most): Draft => [`reports that it can use ${most} items`, () => heaviest(singletons, most)]),
    [`puts all its value on ${quote(items[best].name)}`, () => singleMinded(best, grandValue)],
    ...rivals
      .slice(0, MOST_RIVALS)
      .map(({ name, valuation }): Draft => [`bids as ${quote(name)} does`, () => valuation]),
  ];
}

function grandBundles({ truth, items, thorough }: Study): Draft[] {
  return [0.5, 3, ...(thorough ? [0, 0.9, 1.1, 100, 1e6] : [])].map((factor) => [
    `reports ${amount(factor)} × its value for all items`,
    () => capped(falseGrandBundle(truth, items.length, factor)),
  ]);
}

function changes({ truth, items, answerCount, seed, thorough }: Study): Draft[] {
  const switching = (count: number, factor: number): Draft[] => [
    [
      `reports ${factor} × its values after ${counted(count, "true answer")}`,
      () => varying(truth, (answered) => (answered < count ? 1 : factor)),
    ],
    [
      `reports ${factor} × its values for ${counted(count, "answer")}, then the truth`,
      () => varying(truth, (answered) => (answered < count ? factor : 1)),
    ],
  ];
  const half = Math.ceil(answerCount / 2);
  if (!thorough) return switching(half, 0.5);
  // Mechanisms open with the empty bundle, each item, and all items; the last answers are the nearest to the price.
  const moments = new Set([items.length + 2, half, Math.max(1, answerCount - 1)]);
  return [
    ...[...moments].flatMap((count) => [0, 0.5, 2].flatMap((factor) => switching(count, factor))),
    ["answers with noise", () => applyStrategy("noisy", truth, { items, seed })],
    ["shades the items that it is asked about most", () => applyStrategy("adaptive", truth, { items, seed })],
  ];
}

function extremes({ truth, items, grandValue, favourites, thorough }: Study): Draft[] {
  const [best = 0] = favourites;
  const least = favourites.at(-1) ?? 0;
  return [1e15, ...(thorough ? [0.01, 1e12, LIMITS.answer] : [])].flatMap((size): Draft[] => [
    [
      `scales its values so that all items are worth ${amount(size)}`,
      () => capped(scaled(truth, size / (grandValue || 1))),
    ],
    ...(thorough ? [best, least] : []).map(
      (item): Draft => [
        `adds ${amount(size)} to ${quote(items[item].name)}`,
        () => capped(inflatingItem(truth, item, size)),
      ],
    ),
  ]);
}

function rareBundles({ truth, favourites, thorough }: Study): Draft[] {
  const sizes = new Set([favourites.length, ...(thorough ? [2, Math.ceil(favourites.length / 2)] : [])]);
  return [...sizes].map((size) => {
    const rare = favourites.slice(-size).sort((a, b) => a - b);
    const value = (bundle: Bundle) =>
      bundle.length === rare.length && bundle.join() === rare.join() ? LIMITS.answer : truth.value(bundle);
    return [`reports 1e24 for the bundle of its last ${counted(rare.length, "choice")} alone`, () => ({ value })];
  });
}

/** One of each kind at its own scale. A thorough audit adds the smallest and the largest scales. */
function madeUp(kinds: Record<string, RandomReport>): (study: Study) => Draft[] {
  return ({ items, singletons, grandValue, seed, thorough }) =>
    Object.entries(kinds).flatMap(([description, report]) =>
      [Math.max(...singletons, 0) || grandValue, ...(thorough ? [0.01, LIMITS.answer / 100] : [])].map(
        (scale): Draft => [
          `reports ${description}, with items worth up to ${amount(scale)}`,
          () => capped(report(items.length, scale, new Random(seed, description, scale))),
        ],
      ),
    );
}

const FAMILIES: readonly (readonly [LieFamily, (study: Study) => Draft[]])[] = [
  ["scaling", scalings],
  ["hiding", hidings],
  ["inflating", inflations],
  ["other-matroid", otherMatroids],
  ["grand-bundle", grandBundles],
  ["changing", changes],
  ["extreme", extremes],
  ["rare-bundle", rareBundles],
  ["random-in-class", madeUp({ "a random uniform matroid": bestFew, "a random coverage": coverage })],
  ["random-outside-class", madeUp({ "a random budget": budgetAdditive, "arbitrary values": arbitrary })],
  [
    "look-alike",
    madeUp({
      "nearly a uniform matroid": nearlyBestFew,
      "nearly unit demand": nearlyUnitDemand,
      "nearly a coverage": nearlyCoverage,
    }),
  ],
];

export function liesOf(suspect: Suspect): Lie[] {
  const { items, truth, chances } = suspect;
  const singletons = misreports.singletonsOf(truth, items.length);
  const all = indices(items.length);
  const grandValue = truth.value(all);
  // A complement may be worth nothing alone.
  const favourites = all
    .filter((item) => singletons[item] > 0 || truth.value(all.toSpliced(item, 1)) < grandValue)
    .sort((a, b) => chances[b] * singletons[b] - chances[a] * singletons[a] || singletons[b] - singletons[a]);
  const study = { ...suspect, singletons, favourites, grandValue };
  return FAMILIES.flatMap(([family, draft]) =>
    draft(study).map(([description, tell]) => ({ family, description, tell })),
  );
}
