import { InputError, messageOf, printable, quote, unlessAborted } from "#support";
import type { Auction, Decision } from "../core/mechanism.js";
import type { LoadedMechanism } from "./own-mechanism.js";
import { turnsOf } from "./turns.js";

const LONGEST_MESSAGE = 500;

function failureOf({ name }: LoadedMechanism, cause: unknown): InputError {
  const { place }: { place?: unknown } = Object(cause);
  const message = `${place ? ` at ${place}` : ""}: ${messageOf(cause).slice(0, LONGEST_MESSAGE)}`;
  return new InputError(printable(`The mechanism ${quote(name)} stopped${message}`), { cause });
}

/** A bidder's fault is thrown by `endRound` and never reaches the mechanism, which therefore cannot swallow it. */
export async function decideOwn(
  own: LoadedMechanism,
  { items, bidders, settings, seed, batcher, emit }: Auction,
  endRound: () => Promise<void>,
  signal?: AbortSignal,
): Promise<Decision> {
  const terms = { items, bidders, seed, options: settings.set ?? {} };
  const turns = "decide" in own ? turnsOf(own, terms) : own.turns(terms);
  emit({ type: "phase", phase: "learning" });
  try {
    for (let answers: Float64Array[] = []; ; ) {
      const turn = turns.next(answers).catch((error) => Promise.reject(failureOf(own, error)));
      const { done, value } = await unlessAborted(turn, signal);
      if (done) {
        if ("fault" in value) throw new InputError(`The mechanism ${quote(own.name)} ${value.fault}`);
        return value;
      }
      const asking = value.map(({ bidder, query }) => batcher.ask(bidder, query));
      for (const task of asking) task.next();
      await endRound();
      answers = asking.map((task) => task.next().value ?? new Float64Array(0));
    }
  } finally {
    void turns.return?.({ fault: "was stopped." });
  }
}
