import { InputError, LIMITS, printable, quote } from "#support";
import { type Item, namesOf, toggled } from "./bundle.js";
import { answerLength, bundleAt, type Oracle, type Query } from "./query.js";

/** What a bundle is worth, given the names of its items. */
export type ValueFunction = (bundle: string[]) => number | Promise<number>;

/** Calls `value` for one bundle at a time, however many queries are open. */
export function functionOracle(name: string, value: ValueFunction, items: readonly Item[]): Oracle {
  const refusal = (bundle: string[], answer: unknown): InputError => {
    const shown = `{${bundle.slice(0, 8).map(printable).join(", ")}${bundle.length > 8 ? ", …" : ""}}`;
    const said = typeof answer === "string" ? quote(answer) : printable(String(answer));
    return new InputError(`Bidder ${quote(name)} valued ${shown} at ${said}. A value is a number from 0 to 1e24.`);
  };

  async function answer(query: Query): Promise<Float64Array> {
    const answers = new Float64Array(answerLength(query));
    for (let index = 0, at = 0; index < query.count; index++) {
      const bundle = bundleAt(query, index);
      for (let t = -1; t < query.toggles.length; t++) {
        const asked = t < 0 ? bundle : toggled(bundle, query.toggles[t]);
        const given = value(namesOf(asked, items));
        const worth = typeof given === "number" ? given : await given;
        const isAllowed = typeof worth === "number" && worth >= 0 && worth <= LIMITS.answer;
        if (!isAllowed) throw refusal(namesOf(asked, items), worth);
        answers[at++] = worth;
      }
    }
    return answers;
  }

  let previous: Promise<unknown> = Promise.resolve();
  return {
    name,
    ask(query) {
      const answers = previous.then(() => answer(query));
      previous = answers;
      return answers;
    },
  };
}
