import type { Item } from "#bundles";
import type { Random } from "#random";
import { type Scenario, valuationsOf } from "#scenarios";
import { InputError, indices, printable } from "#support";
import type { ValuationSpec } from "#valuations";
import { highestPerItem, MOST_ITEMS, tableOf } from "./table.js";

const DRAWN = { least: 10, most: 100 };
/** So many times the highest true value may be reported. */
const HEADROOM = 2;

/** What everybody may know of a market. */
export interface Offer {
  readonly title: string;
  readonly story: string;
  readonly items: readonly Item[];
  /** The most that may be reported for each item of a bundle. */
  readonly cap: number;
}

export interface Market {
  readonly offer: Offer;
  /** Values are drawn for bidders that can use so many items, or each group shares out a scenario's valuations. */
  readonly source: { readonly capacity: number } | { readonly valuations: readonly ValuationSpec[] };
}

function drawnMarket(title: string, story: string, items: readonly Item[], capacity: number): Market {
  const values = `Everybody's values are drawn from ${DRAWN.least} to ${DRAWN.most}.`;
  return { offer: { title, story: `${story} ${values}`, items, cap: HEADROOM * DRAWN.most }, source: { capacity } };
}

const oneOfEach = (...names: string[]): Item[] => names.map((name) => ({ name, supply: 1 }));

export const STORY_MARKETS: readonly Market[] = [
  drawnMarket(
    "Festival pitches",
    "You own two food trucks, and a festival is letting four pitches.",
    oneOfEach("Gate", "Stage", "Campsite", "Lake"),
    2,
  ),
  drawnMarket("Rooms", "You need one room, and a house has three.", oneOfEach("Attic", "Balcony", "Garden"), 1),
  drawnMarket(
    "Radio licences",
    "You run a radio station, and three regions each sell a licence.",
    oneOfEach("North", "Centre", "South"),
    3,
  ),
  drawnMarket("One painting", "You collect art, and one painting is for sale.", oneOfEach("Painting"), 1),
];

/** 1, 2 or 5 times a power of ten, so that the cap says little about anybody's values. */
function roundedUp(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5].map((digit) => Number(`${digit}e${power}`)).find((round) => round >= value) ?? 10 ** (power + 1);
}

export function marketOf(scenario: Scenario, title: string): Market {
  const { items, bidders } = scenario;
  if (items.length === 0 || items.length > MOST_ITEMS) {
    throw new InputError(
      `${printable(title)} has ${items.length} items, and a class takes 1 to ${MOST_ITEMS}, ` +
        "since each seat is asked about every bundle. For more, use candor auctioneer or candor tournament.",
    );
  }
  if (bidders.length === 0) return drawnMarket(title, "You can use any number of the items.", items, items.length);
  const highest = Math.max(...valuationsOf(scenario).map((truth) => highestPerItem(tableOf(truth, items.length))));
  const story = "You are dealt the values of one of this market's bidders.";
  const offer = { title, story, items, cap: roundedUp(HEADROOM * highest || 1) };
  return { offer, source: { valuations: bidders.map(({ valuation }) => valuation) } };
}

/** The true valuations of one group. */
export function dealGroup({ offer: { items }, source }: Market, size: number, random: Random): ValuationSpec[] {
  if ("valuations" in source) {
    const shuffled = random.shuffle([...source.valuations]);
    return indices(size).map((seat) => shuffled[seat % shuffled.length]);
  }
  const { capacity } = source;
  const draw = (): number => DRAWN.least + random.below(DRAWN.most - DRAWN.least + 1);
  return indices(size).map(() => {
    const weights = Object.fromEntries(items.map(({ name }) => [name, draw()]));
    return capacity < items.length ? { kind: "uniform", weights, capacity } : { kind: "additive", weights };
  });
}
