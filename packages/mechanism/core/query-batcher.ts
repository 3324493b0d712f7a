import { answerLength, type Bundle, type Oracle, type Query, queryOf } from "#bundles";
import { LIMITS, quote } from "#support";
import type { Cost } from "./result.js";
import type { Task } from "./task.js";

interface Request {
  readonly oracle: Oracle;
  readonly query: Query;
  answers: Float64Array;
}

export function checkAnswers({ oracle, query, answers }: Request): void {
  const fault = (text: string): Error => new RangeError(`Bidder ${quote(oracle.name)} ${text}.`);
  if (answers.length !== answerLength(query)) throw fault(`gave ${answers.length} values for ${answerLength(query)}`);
  for (let index = 0; index < answers.length; index++) {
    const value = answers[index];
    if (!(value >= 0 && value <= LIMITS.answer)) throw fault(`answered ${value}; a value must lie from 0 to 1e24`);
  }
}

/** Collects the queries of a round, puts them to all bidders at once, and counts the cost. */
export class QueryBatcher {
  readonly #oracles: readonly Oracle[];
  #open: Request[] = [];
  #queries = 0;
  #rounds = 0;

  constructor(oracles: readonly Oracle[]) {
    this.#oracles = oracles;
  }

  get cost(): Cost {
    return { queries: this.#queries, rounds: this.#rounds };
  }

  *ask(bidder: number, query: Query): Task<Float64Array> {
    const request = { oracle: this.#oracles[bidder], query, answers: new Float64Array(0) };
    if (query.count > 0) {
      this.#open.push(request);
      yield;
    }
    return request.answers;
  }

  /** The values of some bundles, each followed by its value with each of `toggles` toggled. */
  askAbout(bidder: number, bundles: readonly Bundle[], toggles?: Bundle): Task<Float64Array> {
    return this.ask(bidder, queryOf(bundles, toggles));
  }

  /** Ends the round. Returns false where nothing was asked. */
  async settle(): Promise<boolean> {
    const requests = this.#open;
    if (requests.length === 0) return false;
    this.#open = [];
    await Promise.all(
      requests.map(async (request) => {
        request.answers = await request.oracle.ask(request.query);
        checkAnswers(request);
        this.#queries += request.answers.length;
      }),
    );
    this.#rounds++;
    return true;
  }
}
