import type { MechanismName, Settings } from "#mechanism";
import { amount, printable } from "#support";

const BEST = "The items go where they are worth most in all, and you pay what your presence costs the others.";
const CORE = " Where a group of bidders would outbid those prices, the winners pay more.";

/** The rules say what happens, and leave it to the room to find out what pays. */
const WORDING: Partial<Record<MechanismName, { readonly title: string; readonly rule: string }>> = {
  "greedy-first-price": {
    title: "First price",
    rule: "The items go one by one to whoever offers most for each, and you pay what you offered.",
  },
  "wrapped-midr": {
    title: "Candor's lottery",
    rule:
      "Higher reports get better chances in a lottery (now and then one bidder is offered everything instead), " +
      "and on average you pay about what your presence costs the others.",
  },
  "midr-vcg": {
    title: "Plain lottery",
    rule: "Higher reports get better chances in a lottery, and on average you pay what your presence costs the others.",
  },
  "exact-vcg": { title: "Exact VCG", rule: BEST },
  "substitutes-vcg": { title: "Substitutes VCG", rule: BEST },
  "submodular-vcg": { title: "Submodular VCG", rule: BEST },
  mlca: { title: "MLCA", rule: `Only some bundles are asked about, and only those count. ${BEST}` },
};

export const titleOf = (mechanism: MechanismName): string => WORDING[mechanism]?.title ?? mechanism;

export const ruleOf = ({
  mechanism,
  guarantee,
  pricing,
}: Pick<Settings, "mechanism" | "guarantee" | "pricing">): string =>
  (WORDING[mechanism]?.rule ?? printable(guarantee ?? "")) + (pricing === "core" ? CORE : "");

/** Two decimals or none, unless a market's values are so small that those would hide them. */
export function money(value: number): string {
  const shown = Number(value.toFixed(Math.abs(value) < 0.1 ? 4 : 2));
  return amount(shown).replace(/\.\d$/, "$&0").replace("-", "−");
}

export const signed = (value: number): string => `${value > 0 ? "+" : ""}${money(value)}`;

export const clockText = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
