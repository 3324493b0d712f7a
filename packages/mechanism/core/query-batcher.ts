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
  readonly #asked: number[];
  #open: Request[] = [];
  #awaited: Promise<unknown>[] = [];
  #queries = 0;
  #rounds = 0;

  constructor(oracles: readonly Oracle[]) {
    this.#oracles = oracles;
    this.#asked = oracles.map(() => 0);
  }

  get cost(): Cost {
    return { queries: this.#queries, rounds: this.#rounds };
  }

  /** The values asked of one bidder, those of the open round included. */
  askedOf(bidder: number): number {
    return this.#asked[bidder];
  }

  *ask(bidder: number, query: Query): Task<Float64Array> {
    const request = { oracle: this.#oracles[bidder], query, answers: new Float64Array(0) };
    if (query.count > 0) {
      this.#asked[bidder] += answerLength(query);
      this.#open.push(request);
      yield;
    }
    return request.answers;
  }

  /** The values of some bundles, each followed by its value with each of `toggles` toggled. */
  askAbout(bidder: number, bundles: readonly Bundle[], toggles?: Bundle): Task<Float64Array> {
    return this.ask(bidder, queryOf(bundles, toggles));
  }

  /** Holds the round until `work` is done, such as loading a solver. However long that takes, it is one `yield`. */
  *waitFor<Result extends object>(work: Promise<Result>): Task<Result> {
    const done: Result[] = [];
    this.#awaited.push(work.then((result) => done.push(result)));
    yield;
    return done[0];
  }

  /** Ends the round. Returns false where nothing was asked. */
  async settle(): Promise<boolean> {
    if (this.#awaited.length > 0) await Promise.all(this.#awaited.splice(0));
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
