import { type Part, weightedItems } from "../part.js";
import type { Place } from "../place.js";
import type { SpecOf } from "../spec.js";

/** For each of `items`, the positions among them of those that share a side with it. */
function neighboursOf(items: readonly number[], grid: SpecOf<"lsvm">["grid"], place: Place): number[][] {
  const cells = grid.map((names, row) => names.map((name, column) => place.at(row).item(name, column)));
  const beside = new Map<number, number[]>();
  for (const [row, line] of cells.entries()) {
    for (const [column, item] of line.entries()) {
      if (beside.has(item)) place.at(row, column).refuse(`${place.quoted(item)} is in the grid twice.`);
      beside.set(item, [cells[row - 1]?.[column], line[column + 1], cells[row + 1]?.[column], line[column - 1]]);
    }
  }
  const positions = new Map(items.map((item, position) => [item, position]));
  return items.map((item) => {
    const others = beside.get(item) ?? place.refuse(`${place.quoted(item)} has a weight but is not in the grid.`);
    return others.flatMap((other) => positions.get(other) ?? []);
  });
}

/** The local synergy of Scheffel and others: a connected group is worth the more, the larger it is. */
export function lsvmParts({ weights: named, grid, a, b }: SpecOf<"lsvm">, place: Place): Part[] {
  const { items, weights } = weightedItems(named, place);
  const neighbours = neighboursOf(items, grid, place.at("grid"));
  const factors = items.map((_, last) => 1 + a / (100 * (1 + Math.exp(b - (last + 1)))));
  const isOpen = new Uint8Array(items.length);
  const group = new Uint16Array(items.length);

  const worthOfGroup = (first: number): number => {
    let [size, total] = [1, 0];
    group[0] = first;
    isOpen[first] = 0;
    for (let visited = 0; visited < size; visited++) {
      total += weights[group[visited]];
      for (const other of neighbours[group[visited]]) {
        if (isOpen[other] === 0) continue;
        isOpen[other] = 0;
        group[size++] = other;
      }
    }
    return total * factors[size - 1];
  };
  const worth = (isHeld: Uint8Array): number => {
    let total = 0;
    for (let at = 0; at < items.length; at++) isOpen[at] = isHeld[items[at]];
    for (let at = 0; at < items.length; at++) if (isOpen[at] === 1) total += worthOfGroup(at);
    return total;
  };
  return [{ items, worth }];
}
