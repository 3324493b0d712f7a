import { answerQuery, type Bundle, queryOf, type SetFunction, toggled } from "#bundles";
import { atMost, type Row, type Separator } from "#linear-programs";
import { indices, sum } from "#support";

const TOLERANCE = 1e-6;

/** The rank of a set, and the elements of `among` whose toggling leaves that unchanged. */
function idle(rank: SetFunction, set: Bundle, among: Bundle): { rank: number; elements: Bundle } {
  const row = answerQuery(rank, queryOf([set], among));
  return { rank: row[0], elements: among.filter((_, place) => row[1 + place] === row[0]) };
}

/**
 * A matroid's rank inequalities, where element e has `columns[e]`. It builds an independent set from the fullest
 * columns down. Where an element does not fit, it tries the span of the circuit and the span of the whole set.
 */
export function rankCuts(rank: SetFunction, columns: readonly number[]): Separator {
  const all = indices(columns.length);
  return (solution) => {
    const fullness = (element: number) => solution[columns[element]];
    const cuts = new Map<string, Row>();
    const trySpanOf = (set: Bundle) => {
      const outside = idle(rank, set, all);
      const span = [...new Set([...set, ...outside.elements])].sort((a, b) => a - b);
      const spanColumns = span.map((element) => columns[element]);
      if (sum(span.map(fullness)) > outside.rank + TOLERANCE) cuts.set(span.join(), atMost(spanColumns, outside.rank));
    };
    let independent: Bundle = [];
    for (const element of all.filter((at) => fullness(at) > TOLERANCE).sort((a, b) => fullness(b) - fullness(a))) {
      const grown = toggled(independent, element);
      const { elements: circuit } = idle(rank, grown, grown);
      if (circuit.length === 0) independent = grown;
      else for (const set of [circuit, grown]) trySpanOf(set);
    }
    return [...cuts.values()];
  };
}
