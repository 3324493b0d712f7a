import type { MechanismName } from "#mechanism";
import { amount, printable } from "#support";
import type { Bidding } from "./views.js";

interface Wording {
  readonly title: string;
  readonly rule: string;
  /** Where a single unit of a single item is for sale. */
  readonly ruleForOne?: string;
}

const VCG = {
  rule: "The items are shared out so that the winning bids add up to the most. You pay what your winning costs the others, by their bids.",
  ruleForOne: "The highest bid wins, and pays the second price: the highest of the other bids.",
};
const CORE = " Where a group of bidders would outbid those prices, the winners pay more.";
const LOTTERY = "Higher bids get better chances in a lottery, which may leave items unsold.";

/** The rules say what happens, and leave it to the room to find out what pays. */
const WORDING: Partial<Record<MechanismName, Wording>> = {
  "greedy-first-price": {
    title: "First price",
    rule:
      "The items are sold in the order listed. Each goes to whoever bids most for it on top of what they have " +
      "won so far. You pay your bid for what you win.",
    ruleForOne: "The highest bid wins, and pays that bid.",
  },
  "wrapped-midr": {
    title: "Candor's lottery",
    rule:
      `${LOTTERY} Now and then one bidder is offered everything instead. ` +
      "On average you pay about what your bid costs the others.",
  },
  "midr-vcg": { title: "Plain lottery", rule: `${LOTTERY} On average you pay what your bid costs the others.` },
  "exact-vcg": { title: "Exact VCG", ...VCG },
  "substitutes-vcg": { title: "Substitutes VCG", ...VCG },
  "submodular-vcg": { title: "Submodular VCG", ...VCG },
  mlca: { title: "MLCA", rule: `Only some bundles are asked about, and only those count. ${VCG.rule}` },
};

export const titleOf = (mechanism: MechanismName): string => WORDING[mechanism]?.title ?? mechanism;

export const sellsOne = ({ items }: Bidding["offer"]): boolean => items.length === 1 && items[0].supply === 1;

export function ruleOf({ mechanism, guarantee = "", pricing, offer }: Bidding): string {
  const { rule = printable(guarantee), ruleForOne = rule } = WORDING[mechanism] ?? {};
  return sellsOne(offer) ? ruleForOne : rule + (pricing === "core" ? CORE : "");
}

export function headingOf(auction: Pick<Bidding, "number" | "isPractice" | "mechanism">): string {
  return `${auction.isPractice ? "Practice" : `Auction ${auction.number}`} · ${titleOf(auction.mechanism)}`;
}

/** Two decimals or none, unless a market's values are so small that those would hide them. */
export const asShown = (value: number): number => Number(value.toFixed(Math.abs(value) < 0.1 ? 4 : 2));

export function money(value: number): string {
  return amount(asShown(value)).replace(/\.\d$/, "$&0").replace("-", "−");
}

export const signed = (value: number): string => `${asShown(value) > 0 ? "+" : ""}${money(value)}`;

export const clockText = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
