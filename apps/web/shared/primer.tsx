import { type BuiltInName, isBuiltIn, type Settings } from "#mechanism/core/settings.js";
import { Card } from "./layout.js";

const LOTTERY = "It searches for the lottery over the items that is worth most to everybody together.";
const VCG = "You pay what your presence costs the others, so the truth is your best answer, if payments are charged.";
const EXACT = ["It finds the allocation that is worth most to everybody together.", VCG];
const CORE = "Winners pay enough that no group of bidders would outbid them, so bidding less can pay.";
const DRAW = "It draws once, so the highest value does not always win.";
const WRAPPER = "Now and then one bidder gets every item instead, so that even the smallest has a stake in the truth.";
const AVERAGE = "On average you pay about what you cost the others, so lying does not pay, if payments are charged.";

const RULES: Record<BuiltInName, readonly string[]> = {
  "wrapped-midr": [LOTTERY, `${DRAW} ${WRAPPER}`, AVERAGE],
  "midr-vcg": [LOTTERY, DRAW, AVERAGE],
  "exact-vcg": EXACT,
  "substitutes-vcg": EXACT,
  "submodular-vcg": EXACT,
  mlca: [
    "It learns from a few answers which bundles to ask about next, and finds the best allocation of those.",
    "Your answers steer what everybody is asked, so lying can pay.",
  ],
  "greedy-first-price": [
    "It hands out the items one by one, each time where the most value is added.",
    "You pay what you said that your bundle is worth, so bidding less can pay.",
  ],
  "public-projects": ["It searches for the best lottery over projects, and everybody enjoys those drawn.", VCG],
};

export function Primer({ mechanism, pricing }: Pick<Settings, "mechanism" | "pricing">) {
  const rules = isBuiltIn(mechanism)
    ? pricing === "core"
      ? [RULES[mechanism][0], CORE]
      : RULES[mechanism]
    : [`The host's own mechanism, “${mechanism}”, decides who wins and pays.`];
  return (
    <Card title="How it works">
      <ol class="primer">
        <li>You tell your browser what the items are worth to you.</li>
        <li>The auctioneer asks your browser, again and again: “What is this bundle worth?”</li>
        {rules.map((rule) => (
          <li key={rule}>{rule}</li>
        ))}
      </ol>
    </Card>
  );
}
