import type { Bundle } from "#bundles";
import type { Profile } from "../core/profile.js";
import type { Task } from "../core/task.js";

/** Some of a bidder's items, and what they are worth together. */
export interface Part {
  readonly items: Bundle;
  readonly total: number;
}

/** Adds the items one at a time, and links each to the items whose marginal values it changes. */
function* linkedGroups(profile: Profile, items: Bundle, slack: number): Task<Bundle[]> {
  const size = items.length;
  const prefixes = Array.from({ length: size + 1 }, (_, length) => items.slice(0, length));
  const rows = yield* profile.askAbout(prefixes, items);
  const marginal = (length: number, t: number): number =>
    Math.abs(rows[length * (size + 1) + 1 + t] - rows[length * (size + 1)]);

  let groupOf = items.map((_, t) => t);
  for (let added = 0; added < size; added++) {
    const linked = new Set([groupOf[added]]);
    for (let t = 0; t < size; t++) {
      if (Math.abs(marginal(added + 1, t) - marginal(added, t)) > slack) linked.add(groupOf[t]);
    }
    const merged = groupOf[added];
    groupOf = groupOf.map((group) => (linked.has(group) ? merged : group));
  }
  return [...new Set(groupOf)].map((group) => items.filter((_, t) => groupOf[t] === group));
}

/**
 * Splits a bidder's items into parts whose values add up. The groups are only candidates; the proof is that
 * v(A) + v(B) = v(A ∪ B), which makes a submodular valuation additive across A and B.
 */
export function* splitIntoParts(profile: Profile, whole: Part, slack: number): Task<Part[]> {
  const groups = yield* linkedGroups(profile, whole.items, slack);
  if (groups.length === 1) return [whole];

  const complementOf = (group: Bundle): Bundle => whole.items.filter((item) => !group.includes(item));
  const values = yield* profile.askAbout(groups.flatMap((group) => [group, complementOf(group)]));
  const parts = groups
    .map((items, index) => ({ items, total: values[2 * index] }))
    .filter(({ total }, index) => Math.abs(total + values[2 * index + 1] - whole.total) <= slack);

  const rest = complementOf(parts.flatMap(({ items }) => items));
  const restTotal = parts.reduce((left, { total }) => left - total, whole.total);
  return rest.length > 0 ? [...parts, { items: rest, total: restTotal }] : parts;
}
