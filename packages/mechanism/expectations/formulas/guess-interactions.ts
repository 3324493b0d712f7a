import type { Bundle } from "#bundles";
import type { Profile } from "../../core/profile.js";
import type { Task } from "../../core/task.js";
import { type Interaction, InteractionFormula } from "./interaction-formula.js";

/** A set of items that interact, in a tree of such sets ordered by their positions. */
interface Node {
  readonly term: number;
  readonly places: readonly number[];
  readonly coefficient: number;
  readonly extensions: Map<number, Node>;
}

interface Candidate {
  readonly parent: Node;
  readonly places: readonly number[];
}

function find(root: Node, places: readonly number[], leftOut: number): Node | undefined {
  let node: Node | undefined = root;
  for (const place of places) if (place !== leftOut) node = node?.extensions.get(place);
  return node;
}

/** The coefficients of all known subsets of `places`, summed. */
function explained(node: Node, places: readonly number[], from = 0): number {
  let total = node.coefficient;
  for (let at = from; at < places.length; at++) {
    const next = node.extensions.get(places[at]);
    if (next) total += explained(next, places, at + 1);
  }
  return total;
}

/** The sets that are one item larger than those of `level`, and whose every subset interacts. */
function* candidatesAfter(root: Node, level: readonly Node[]): Generator<Candidate> {
  for (const parent of level) {
    const last = parent.places[parent.places.length - 1];
    for (const place of find(root, parent.places, last)?.extensions.keys() ?? []) {
      if (place <= last) continue;
      const places = [...parent.places, place];
      if (parent.places.every((leftOut) => find(root, places, leftOut))) yield { parent, places };
    }
  }
}

/**
 * Asks about pairs, then about the triples whose pairs all interact, and so on. The formula is exact where items
 * interact only by overlapping; for other valuations it is a guess that will fail its test.
 */
export function* guessInteractions(
  profile: Profile,
  items: Bundle,
  slack: number,
  setsPerItem: number,
): Task<InteractionFormula | undefined> {
  const terms: Interaction[] = [];
  const root: Node = { term: -1, places: [], coefficient: 0, extensions: new Map() };
  const add = ({ parent, places }: Candidate, coefficient: number): Node => {
    const place = places[places.length - 1];
    const node = { term: terms.length, places, coefficient, extensions: new Map() };
    terms.push({ parent: parent.term, place, coefficient });
    parent.extensions.set(place, node);
    return node;
  };

  let level = items.map((item, place) => add({ parent: root, places: [place] }, profile.singletons[item]));
  let setsLeft = items.length * (setsPerItem + items.length / 2);
  while (level.length > 0) {
    const candidates: Candidate[] = [];
    for (const candidate of candidatesAfter(root, level)) {
      if (--setsLeft < 0) return undefined;
      candidates.push(candidate);
    }
    const values = yield* profile.askAbout(candidates.map(({ places }) => places.map((place) => items[place])));
    level = candidates.flatMap((candidate, index) => {
      const coefficient = values[index] - explained(root, candidate.places);
      return Math.abs(coefficient) > slack ? [add(candidate, coefficient)] : [];
    });
  }
  return new InteractionFormula(items, terms);
}
