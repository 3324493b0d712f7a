import { InputError, LIMITS, printable, quote } from "#support";
import { type Bundle, type Item, namesOf, toggled } from "./bundle.js";
import { answerLength, bundleAt, type Oracle, type Query } from "./query.js";
import type { SetFunction } from "./set-function.js";

/** What a bundle is worth, given the names of its items. */
export type ValueFunction = (bundle: string[]) => number | Promise<number>;

function checked(name: string, bundle: Bundle, items: readonly Item[], answer: unknown): number {
  if (typeof answer === "number" && answer >= 0 && answer <= LIMITS.answer) return answer;
  const names = namesOf(bundle, items);
  const shown = `{${names.slice(0, 8).map(printable).join(", ")}${names.length > 8 ? ", …" : ""}}`;
  const said = typeof answer === "string" ? quote(answer) : printable(String(answer));
  const rule =
    answer instanceof Promise ? "To try lies, we need a number at once" : "A value is a number from 0 to 1e24";
  throw new InputError(`Bidder ${quote(name)} valued ${shown} at ${said}. ${rule}.`);
}

export function setFunctionOf(name: string, value: ValueFunction, items: readonly Item[]): SetFunction {
  return { value: (bundle) => checked(name, bundle, items, value(namesOf(bundle, items))) };
}

/** Calls `value` for one bundle at a time, however many queries are open. */
export function functionOracle(name: string, value: ValueFunction, items: readonly Item[]): Oracle {
  async function answer(query: Query): Promise<Float64Array> {
    const answers = new Float64Array(answerLength(query));
    for (let index = 0, at = 0; index < query.count; index++) {
      const bundle = bundleAt(query, index);
      for (let t = -1; t < query.toggles.length; t++) {
        const asked = t < 0 ? bundle : toggled(bundle, query.toggles[t]);
        const given = value(namesOf(asked, items));
        answers[at++] = checked(name, asked, items, typeof given === "number" ? given : await given);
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
