// A result in sentences, shared by the terminal and the web pages. Names come out as they are: escape them for the medium.
import { amount, counted, percent, sum } from "#support";
import type { Basis, BidderResult, MechanismResult, UnsoldReason } from "./core/result.js";
import { isBuiltIn, type MechanismName, NO_GUARANTEE, sellsByLottery } from "./core/settings.js";
import { oddsOf } from "./midr/3-payments/wrapper.js";

/** A bid is huge where it is this many times all the others together. */
const HUGE_BID = 2;

/** Up to `most` names, then a count of the rest. */
export function listOf(names: readonly string[], most = 12): string {
  if (names.length <= most + 1) return names.join(", ");
  return `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
}

/** Rounding must not make a likely branch sound certain. */
function chanceOf(probability: number): string {
  return probability > 0.999 && probability < 1 ? "over 99.9%" : percent(probability);
}

/** Which branch of the wrapper was drawn; undefined where there is no wrapper. */
export function explainBranch({ branch, bidders }: MechanismResult): string | undefined {
  if (!branch || bidders.length === 0) return undefined;
  const chance = chanceOf(branch.chance);
  if (branch.kind === "vcg")
    return `The draw took the ordinary branch (its chance is ${chance}): items go out by lottery.`;
  const offer = `The draw took the grand-bundle branch: one of every item was offered to ${branch.bidder} alone`;
  if (bidders.length === 1 && branch.chance === 1) return `${offer}, as the only bidder.`;
  const why = `Each bidder's chance of this is ${chance}, so that even the smallest has a stake in telling the truth; --wrapper-scale makes it rarer.`;
  return `${offer}. ${why}${branch.awarded ? "" : " As an inactive bidder it also needed a coin toss, and lost it."}`;
}

function explainInactive(result: MechanismResult, bidder: BidderResult): string {
  if (result.queryBudget !== undefined) {
    const price = amount(bidder.price ?? 0);
    return `The search was cut short, and could only bound its price, at ${price}. That is above its value, so it gets and pays nothing.`;
  }
  const why =
    bidder.relevant === false
      ? "its values are too small beside the others'"
      : "by its own answers, taking part would cost it more than it is sure to gain";
  const outcome =
    result.branch && bidder.bundle.length > 0 ? "It won the coin toss for the grand bundle, free" : "It gets nothing";
  return `Inactive: ${why}. ${outcome}, and pays nothing.`;
}

function explainPrice({ price = 0, welfareWithout }: BidderResult): string {
  if (welfareWithout === undefined) return `Its presence costs the others ${amount(price)}.`;
  const [without, withIt] = [amount(welfareWithout), amount(Math.max(0, welfareWithout - price))];
  return `The others would get ${without} without it and ${withIt} with it, so its price is ${amount(price)}.`;
}

function explainShare(result: MechanismResult, bidder: BidderResult, share: number): string {
  const { value, payment, expectedPayment } = bidder;
  const held = chanceOf(oddsOf(result.bidders.length, result.settings.wrapperScale).vcg);
  const average = result.branch
    ? `The lottery is held ${held} of the time, so with a small grand-bundle fee it owes ${amount(expectedPayment)} on average. `
    : "";
  const rule = `${average}That is ${percent(share)} of the value that it can expect.`;
  if (bidder.bundle.length === 0) return `${rule} It won nothing this time, so it pays nothing.`;
  return `${rule} So it pays ${percent(value > 0 ? payment / value : share)} of the ${amount(value)} that it won: ${amount(payment)}.`;
}

/** Names a bid so large that the wrapper shut the other bidders out; undefined where there is none. */
export function explainShutOut({ bidders, branch }: MechanismResult): string | undefined {
  if (!branch) return undefined;
  const sizeOf = ({ grandBundleValue = 0, expectedValue = 0 }: BidderResult) =>
    Math.max(grandBundleValue, expectedValue);
  const giant = bidders.reduce((largest, other) => (sizeOf(other) > sizeOf(largest) ? other : largest));
  const rest = bidders.filter((bidder) => bidder !== giant);
  const shutOut = rest.filter((bidder) => bidder.active === false && sizeOf(bidder) > 0).map(({ name }) => name);
  if (shutOut.length === 0 || sizeOf(giant) < HUGE_BID * sum(rest.map(sizeOf))) return undefined;
  return (
    `${giant.name} bid ${amount(sizeOf(giant))}, far more than all the others together. Beside that bid, ` +
    `${listOf(shutOut, 8)} ${shutOut.length === 1 ? "is" : "are"} too small to take part in the lottery, and so inactive. ` +
    "To keep small bidders in, raise --wrapper-scale or use --mechanism midr-vcg."
  );
}

/** Names those whom the proportional charge bills flat; undefined where there are none. */
export function explainFlatPayers({ bidders, settings }: MechanismResult): string | undefined {
  if (!sellsByLottery(settings.mechanism) || settings.charge === "flat") return undefined;
  const flat = bidders.filter(({ active, chargeShare }) => active !== false && chargeShare === undefined);
  if (flat.length === 0) return undefined;
  const names = listOf(
    flat.map(({ name }) => name),
    8,
  );
  return `Charged the price flat, whatever was won, for answers too erratic to take a share of: ${names}.`;
}

/** How one bidder's payment came about, with its numbers. */
export function explainPayment(result: MechanismResult, bidder: BidderResult): string {
  const { settings, branch, bidders } = result;
  if (!isBuiltIn(settings.mechanism)) return `It pays what ${settings.mechanism} charged: ${amount(bidder.payment)}.`;
  if (settings.mechanism === "greedy-first-price") {
    if (bidder.bundle.length === 0) return "It won nothing, and pays nothing.";
    return `It pays what it said that its bundle is worth: ${amount(bidder.payment)}.`;
  }
  if (bidder.active === false) return explainInactive(result, bidder);
  if (bidder.chargeShare !== undefined) {
    return `${explainPrice(bidder)} ${explainShare(result, bidder, bidder.chargeShare)}`;
  }
  if (branch?.kind === "grand-bundle") {
    if (branch.bidder !== bidder.name) return "The grand bundle was offered to another bidder, so it pays nothing.";
    const share = percent(oddsOf(bidders.length, settings.wrapperScale).grandBundle);
    const without = amount(bidder.welfareWithout ?? 0);
    return `The grand bundle costs ${share} of the ${without} that the others would get without it: ${amount(bidder.payment)}.`;
  }
  if (result.rangeValue === undefined) {
    const among = settings.mechanism === "mlca" ? "Only the bundles asked about count. " : "";
    const paid =
      bidder.payment > (bidder.price ?? bidder.payment)
        ? `Some group would outbid such prices, so it pays its core price: ${amount(bidder.payment)}.`
        : "It pays that.";
    return `${among}${explainPrice(bidder)} ${paid}`;
  }
  const isForced = settings.charge === "proportional" && !result.chosen;
  const why = isForced ? ": its answers are too erratic to charge a share of them" : "";
  return `${explainPrice(bidder)} It pays that, whatever the draw${why}.`;
}

const UNSOLD_BECAUSE: Record<UnsoldReason, string> = {
  lottery: "Left out by the lottery, on purpose (handing out leftovers would reward lying)",
  "inactive-winner": "Drawn for an inactive bidder",
  "grand-bundle": "Not sold in the grand-bundle branch",
  surplus: "Withheld, since it would add nothing to the winner's bundle",
  unwanted: "Unfilled, since nobody else wants it or has room for it",
  unasked: "In no winning bundle, among those asked about",
  "cut-short": "Left unsold by a search that was cut short",
};

/** A sentence for each reason why units stayed unsold. */
export function explainUnsold({ unsold, settings }: MechanismResult, mostNames?: number): string[] {
  return Object.entries(isBuiltIn(settings.mechanism) ? UNSOLD_BECAUSE : { unwanted: "Left unsold" }).flatMap(
    ([reason, because]) => {
      const names = unsold
        .filter((entry) => entry.reason === reason)
        .map(({ item, units }) => (units > 1 ? `${item} ×${units}` : item));
      return names.length > 0 ? [`${because}: ${listOf(names, mostNames)}.`] : [];
    },
  );
}

/** Who got nothing, and which items have no holder at all where the list of unsold units does not show that. */
export function explainLeftOut({ bidders, unsold, chosen }: MechanismResult, mostNames?: number): string[] {
  const losers = chosen ? [] : bidders.filter(({ bundle }) => bundle.length === 0).map(({ name }) => name);
  const held = new Set(bidders.flatMap(({ bundle }) => bundle));
  const unheld = [...new Set(unsold.map(({ item }) => item))].filter((item) => !held.has(item));
  const isPlain = unsold.every(({ item, units }) => units === 1 && !held.has(item));
  return [
    losers.length > 0 ? `Got nothing: ${listOf(losers, mostNames)}.` : [],
    unheld.length > 0 && !isPlain ? `Went to nobody: ${listOf(unheld, mostNames)}.` : [],
  ].flat();
}

/** Undefined where no tie is known to have decided anything. */
export function explainTies({ tied }: MechanismResult): string | undefined {
  return tied && `A tie decided the outcome for ${listOf(tied)}. Another seed may decide it otherwise.`;
}

/** Results of engine 1 say only whether they were sampled, so less is claimed for them. */
export function basisOf({ basis, sampled }: Pick<MechanismResult, "basis" | "sampled">): Basis {
  return basis ?? (sampled ? "sampled" : "guessed");
}

/** How a claim begins: one that rests on guesses or samples must not sound like a proof. */
const DENIALS: Record<Basis, string> = {
  exact: "No",
  deduced: "No",
  guessed: "If the bundles asked about are typical, no",
  sampled: "Judging by samples, no",
};

const ASSUMED: Partial<Record<MechanismName, string>> = {
  "substitutes-vcg": "are gross substitutes",
  "submodular-vcg": "have diminishing returns",
};

/** What the bounds take for granted about the bidders, and how far that was tested. */
function explainAssumption(mechanism: MechanismName, basis: Basis): string | undefined {
  if (mechanism === "exact-vcg" || mechanism === "greedy-first-price") return undefined;
  const assumed = `This assumes that valuations ${ASSUMED[mechanism] ?? "are sums of matroid ranks"}`;
  return basis === "exact"
    ? `${assumed}. The tables of values behind it passed a test for that.`
    : `${assumed}, which cannot be tested in full among so many items.`;
}

/** K draws miss, one time in twenty, what happens on one draw in K/3. */
function explainGuesses({ guessDraws }: MechanismResult): string | undefined {
  if (guessDraws === undefined) return undefined;
  return (
    `Guessed formulas held on ${counted(guessDraws, "draw")} of each run, ` +
    `which could have missed a departure on up to 1 draw in ${amount(Math.floor(guessDraws / 3))}.`
  );
}

/** How much a search for the best allocation may have missed. */
function explainShortfall({ welfare, certified }: MechanismResult, gap: number): string {
  if (certified || gap === 0) return "No allocation is worth more.";
  return `The best allocation may be worth up to ${amount(gap)} more, so at most ${percent(gap / (welfare + gap))} of its welfare is lost.`;
}

/** What a search that used up its budget cost the bidders, and what to try; undefined where none did. */
export function explainCutShort({ settings, certified, violations, queryBudget, bidders, unsold }: MechanismResult) {
  if (certified || violations.length > 0) return undefined;
  if (settings.pricing === "core") {
    return "The search was cut short, so these may not be the core prices. Nobody pays more than it bid.";
  }
  if (settings.mechanism === "mlca") {
    return "The search among the answers was cut short, so prices may be too high. Nobody pays more than it bid.";
  }
  if (queryBudget === undefined) return undefined;
  const namesOf = (test: (bidder: BidderResult) => boolean) =>
    listOf(
      bidders.filter(test).map(({ name }) => name),
      8,
    );
  if (bidders.every(({ price }) => price === undefined)) {
    return `Nothing is sold: to ask about each item alone, --query-budget must be at least ${unsold.length + 2}.`;
  }
  const pricedOut = namesOf(({ active }) => active === false);
  const spent = namesOf(({ queries }) => queries === queryBudget);
  const sentences = [
    "The search used up a budget, so prices are set on the safe side: a winner may pay more than it costs the others.",
    pricedOut && `These would have paid more than their value, so they get and pay nothing: ${pricedOut}.`,
    spent && `These used up the budget of ${counted(queryBudget, "value")} each: ${spent}.`,
    `Try --query-budget ${4 * queryBudget}. For sums of matroids, wrapped-midr gives up welfare to be quick on every market.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export function explainWelfare(result: MechanismResult): string {
  const { welfare, revenue, expectedWelfare, rangeValue, gap, branch, violations } = result;
  const drawn = `The bidders value what they got at ${amount(welfare)}, and pay ${amount(revenue)}.`;
  if (result.settings.mechanism === "mlca") {
    return `${drawn} Each was asked for at most ${counted(result.queryBudget ?? 0, "value")}, and a bundle that was not asked about could be better.`;
  }
  if (rangeValue === undefined && gap !== undefined) return `${drawn} ${explainShortfall(result, gap)}`;
  if (rangeValue === undefined) return result.oneDraw ? `${drawn} That is one draw of a random mechanism.` : drawn;
  const beforeWrapper = branch ? ` (${amount(rangeValue)} before the wrapper)` : "";
  const isBounded = gap !== undefined && violations.length === 0;
  const best = isBounded ? ` ${DENIALS[basisOf(result)]} permitted lottery is better by more than ${amount(gap)}.` : "";
  return `${drawn} Expected welfare over all draws is ${amount(expectedWelfare)}${beforeWrapper}.${best}`;
}

/** What lying could have gained, or why that is not known. */
export function explainLying(result: MechanismResult): string {
  const { settings, bidders, certified, violations } = result;
  if (settings.guarantee !== undefined) {
    const claim = `Its author says: “${settings.guarantee}” Candor does not vouch for that;`;
    return `${settings.guarantee === NO_GUARANTEE ? "It states no guarantee;" : claim} candor audit looks for a lie that pays.`;
  }
  if (settings.mechanism === "greedy-first-price") return "Lying can pay here: a winner that bids less, pays less.";
  if (settings.pricing === "core")
    return "Lying can pay here: under core prices, a winner that bids less may pay less.";
  if (settings.mechanism === "mlca") return "Lying can pay here: a bidder's answers steer what everybody is asked.";
  if (violations.length > 0) {
    const liars = counted(new Set(violations.map(({ bidder }) => bidder)).size, "bidder");
    return `Not certified: ${liars} gave answers outside the model, so no bound on gains from lying holds.`;
  }
  if (bidders.some(({ maxGain }) => maxGain === undefined)) {
    return "Not certified: no prices prove this allocation the best, so some bidder may be outside the model.";
  }
  const most = Math.max(0, ...bidders.map(({ maxGain = 0 }) => maxGain));
  const bound = most > 0 ? `more than ${amount(most)}` : "anything";
  const basis = settings.mechanism === "exact-vcg" ? "exact" : basisOf(result);
  const sentences = [
    result.verdict === "close" &&
      "A run used up its budget before it met its tolerance, and these bounds allow for that.",
    !certified &&
      `Not certified: the search ended before it reached ${settings.mechanism === "submodular-vcg" ? "a proof" : "its tolerance"}${result.guessDraws ? ", or a guessed formula failed in the final draw" : ""}.`,
    `${DENIALS[basis]} bidder could have added ${bound} to its expected utility by lying alone.`,
    "That holds only if the payments are charged.",
    explainAssumption(settings.mechanism, basis),
    explainGuesses(result),
  ];
  return sentences.filter(Boolean).join(" ");
}

/** For scores that average over a lottery, which are worked out before any surplus is withheld. */
export const LOTTERY_SCORES_ARE_BOUNDS =
  "Under a lottery, a liar's score is an upper bound: it counts items that would be withheld as adding nothing to " +
  "its report.";
