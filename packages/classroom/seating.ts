import { resolveSettings, settingsAmong } from "#mechanism";
import { checkCapacity } from "#mechanism/capacity.js";
import { Random } from "#random";
import { InputError, indices, quote } from "#support";
import type { Entry, OpenAuction, Seat, Terms } from "./entries.js";
import { dealGroup } from "./markets.js";
import { type Choice, codeOf, mechanismsOf, type Plan } from "./plan.js";

/** Refuses rules that the mechanism would refuse only after everybody had bid. */
export function termsOf(plan: Plan, choice: Choice): Omit<Terms, "id" | "number"> {
  const { mechanism, groupSize, seconds, isPractice } = choice;
  const market = plan.markets.at(choice.market);
  if (!market) throw new InputError("There is no such market.");
  if (!mechanismsOf(plan).includes(mechanism)) throw new InputError(`This class has no mechanism ${quote(mechanism)}.`);
  const choiceOf = (name: string) => codeOf(plan, name) ?? name;
  const given = settingsAmong(mechanismsOf(plan).map(choiceOf), choiceOf(mechanism), plan.settings);
  const settings = resolveSettings(given, groupSize);
  checkCapacity(settings, groupSize, market.offer.items.length);
  return { settings, market, groupSize, seconds, isPractice, robotsShade: mechanism === "greedy-first-price" };
}

function valuationsFor({ id, market, groupSize }: Terms, group: number, seed: string) {
  return dealGroup(market, groupSize, new Random(seed, "deal", id, group));
}

/** New groups at random, whatever the order of arrival, with the robots spread evenly over them. */
export function seatEverybody(names: readonly string[], terms: Terms, seed: string): Seat[] {
  const random = new Random(seed, "groups", terms.id);
  const shuffled = random.shuffle(names.toSorted());
  const groups = Math.ceil(names.length / terms.groupSize);
  return indices(groups).flatMap((group) => {
    const seats = valuationsFor(terms, group, seed).map((valuation, place) => ({
      valuation,
      name: shuffled.at(place * groups + group),
    }));
    // A tie goes to the earlier seat, which must not always be a person's.
    return random.shuffle(seats);
  });
}

export function seatLatecomer(name: string, auction: OpenAuction, seed: string): Entry {
  const { seats, groupSize } = auction;
  const free = seats.findIndex((seat) => seat.name === undefined);
  if (free >= 0) return { type: "seated", name, seat: free, group: [] };
  return { type: "seated", name, seat: seats.length, group: valuationsFor(auction, seats.length / groupSize, seed) };
}
