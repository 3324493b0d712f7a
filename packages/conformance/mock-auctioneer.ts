import { type Bundle, bundleAt, type Item, namesOf, type Query, queryOf, toggled } from "#bundles";
import { type Answer, type Hello, PROTOCOL_VERSION, ProtocolError, unpackValues, valuesOf } from "#protocol";
import { counted, indices, LIMITS } from "#support";
import type { AgentHarness } from "./agent-harness.js";
import { Breakdown, type Statement, shortList } from "./finding.js";
import { mishap } from "./mishaps.js";
import type { Setup } from "./setup.js";

/** As in an auction, differences below this share of the largest value count as rounding. */
const ROUNDING = 1e-9;
/** An auctioneer's first ask. A longer one gets more time. */
const VALUES_PER_TIMEOUT = 16;
const MOST_TIMEOUTS = 4;
/** Ids do not count up by one, so that an agent that keeps its own count is found out. */
const ID_STEP = 7;

export interface OpenAsk {
  readonly id: number;
  readonly queries: readonly Query[];
}

/** The bundles whose values a query wants, in order. */
export function bundlesOf(query: Query): Bundle[] {
  return indices(query.count).flatMap((index) => {
    const bundle = bundleAt(query, index);
    return [bundle, ...query.toggles.map((item) => toggled(bundle, item))];
  });
}

export function describeQuery({ scope, count, masks, toggles }: Query): string {
  const bytes = shortList([...masks].map((byte) => `0x${byte.toString(16).padStart(2, "0")}`));
  return `scope [${shortList(scope)}], count ${count}, masks [${bytes}], toggles [${shortList(toggles)}]`;
}

/** The auctioneer's side of a conversation. It throws a `Breakdown` where an auctioneer would drop the agent. */
export class MockAuctioneer {
  readonly harness: AgentHarness;
  readonly setup: Setup;
  readonly timeout: number;
  /** For an agent that falls silent or crashes: the likely cause, given what it is being asked. */
  advice?: string;
  #known = new Map<string, number>();
  #largest = 0;
  #lastId = 0;
  #match = 0;

  constructor(harness: AgentHarness, setup: Setup, timeout: number) {
    [this.harness, this.setup, this.timeout] = [harness, setup, timeout];
  }

  get items(): readonly Item[] {
    return this.setup.items;
  }

  get tolerance(): number {
    return ROUNDING * this.#largest;
  }

  async hello(seconds = 3 * this.timeout): Promise<Hello> {
    const event = await this.harness.next(seconds);
    if (event.type === "hello") return event;
    throw await mishap(event, this.harness, { due: "its hello", seconds, advice: this.advice });
  }

  /** Sends what follows a hello, be it the first or a later one. */
  admit(): void {
    const answerSeconds = MOST_TIMEOUTS * this.timeout;
    this.harness.send({ type: "welcome", version: PROTOCOL_VERSION, items: this.items, answerSeconds });
    this.start(this.#match);
  }

  start(match: number): void {
    [this.#match, this.#known] = [match, new Map()];
    const { items, settings, deals } = this.setup;
    const dealt = deals.length > 0 && { valuation: JSON.stringify(deals[match % deals.length]), opponents: 2 };
    this.harness.send({ type: "start", auction: `check-${match}`, items, settings, ...dealt });
  }

  async finish(won: Bundle): Promise<void> {
    const { bundle, value } = await this.statement(won);
    this.harness.send({ type: "outcome", auction: `check-${this.#match}`, bundle, value, payment: value / 2 });
  }

  put(queries: readonly Query[], extras: object = {}): OpenAsk {
    this.#lastId += ID_STEP;
    this.harness.send({ type: "ask", id: this.#lastId, queries, ...extras });
    return { id: this.#lastId, queries };
  }

  async hear({ id, queries }: OpenAsk): Promise<Float64Array> {
    const bundles = queries.flatMap(bundlesOf);
    const seconds = this.timeout * Math.min(MOST_TIMEOUTS, Math.ceil(bundles.length / VALUES_PER_TIMEOUT));
    const about = queries.length === 1 ? describeQuery(queries[0]) : counted(queries.length, "query", "queries");
    const event = await this.harness.next(seconds);
    if (event.type !== "answer") {
      throw await mishap(event, this.harness, {
        due: `its answer to an ask (${about})`,
        seconds,
        advice: this.advice,
      });
    }
    if (event.id !== id) {
      throw new Breakdown({
        message: `Its answer has the id ${event.id}, and the oldest open ask has the id ${id}.`,
        advice: "Answer each ask once, in the order in which they came, and copy its id.",
      });
    }
    return this.#valuesOf(event, bundles, about);
  }

  ask(...queries: Query[]): Promise<Float64Array> {
    return this.hear(this.put(queries));
  }

  /** A bundle's value, asked for once and in the plainest way. Other answers are held against it. */
  async value(bundle: Bundle): Promise<number> {
    const value = this.#known.get(bundle.join()) ?? (await this.ask(queryOf([bundle])))[0];
    this.#known.set(bundle.join(), value);
    this.#largest = Math.max(this.#largest, value);
    return value;
  }

  async statement(bundle: Bundle): Promise<Statement> {
    return { bundle: namesOf(bundle, this.items), value: await this.value(bundle) };
  }

  #valuesOf(answer: Answer, bundles: readonly Bundle[], about: string): Float64Array {
    try {
      return valuesOf(answer, bundles.length);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      if (error.code === "wrong-count") {
        throw new Breakdown({
          message: `To an ask (${about}) ${error.message}.`,
          advice: "Each query wants count × (1 + length of toggles) values, and an answer holds those of every query.",
        });
      }
      const values = answer.values instanceof Uint8Array ? [...unpackValues(answer.values)] : answer.values;
      const at = values.findIndex((value) => !(value >= 0 && value <= LIMITS.answer));
      throw new Breakdown({
        message: `It answered ${values[at]}, for which an auctioneer drops a bidder.`,
        answers: [{ bundle: namesOf(bundles[at], this.items), value: values[at] }],
        advice: "Every value must be a number from 0 to 1e24.",
      });
    }
  }
}
