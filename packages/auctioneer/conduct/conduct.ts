import type { MechanismResult } from "#mechanism";
import { sum, unlessAborted } from "#support";
import type { AuctionEvent } from "../events.js";
import type { AuctionResult } from "../result.js";
import { award, decide } from "./decide.js";
import { MemoryBudget } from "./memory-budget.js";
import type { Participant } from "./participant.js";
import type { Transcript } from "./transcript.js";

export interface ConductOptions {
  onEvent?(event: AuctionEvent): void;
  /** Aborting it stops the auction. */
  readonly signal?: AbortSignal;
}

/** Stops a run in which somebody is at fault. */
class Restart extends Error {}

/** Undefined where somebody must be dropped first. */
async function attempt(
  transcript: Transcript,
  participants: ReadonlyMap<string, Participant>,
  { onEvent, signal }: ConductOptions,
): Promise<MechanismResult | undefined> {
  const check = (): void => {
    transcript.store?.flush();
    for (const { fault } of participants.values()) if (fault) throw new Restart();
  };
  const budget = new MemoryBudget(transcript.ledgers);
  let open: (Promise<void> | undefined)[] = [];
  try {
    const result = await decide(transcript, {
      onEvent,
      signal,
      async ask(name, question) {
        if (question.filled === 0) budget.spend(name, question.query);
        const answered = participants.get(name)?.answer(question);
        open.push(answered);
        await answered;
      },
      check() {
        open = [];
        check();
      },
    });
    check();
    return result;
  } catch (error) {
    const isFault = error instanceof Restart || [...participants.values()].some(({ fault }) => fault === error);
    if (!isFault) throw error;
    // The others finish their round: the next run may want those answers, and no ask has to be called back.
    await Promise.allSettled(open);
    return undefined;
  }
}

async function runUntilSound(
  transcript: Transcript,
  everybody: readonly Participant[],
  options: ConductOptions,
): Promise<MechanismResult> {
  await Promise.all(
    transcript.unrevealed().map(async ({ name, seat }) => {
      const nonce = await everybody.find((participant) => participant.name === name)?.reveal?.();
      if (nonce) transcript.reveal(seat, nonce);
    }),
  );
  for (;;) {
    options.signal?.throwIfAborted();
    const remaining = new Set(transcript.remaining().map(({ name }) => name));
    const participants = new Map<string, Participant>();
    for (const participant of everybody.filter(({ name }) => remaining.has(name))) {
      const { name, fault } = participant;
      if (fault) {
        // Half a surrogate pair in a bidder's words would not come back from the record as it went in.
        const dropped = { name, code: fault.code, reason: fault.message.replace(/\p{Cs}/gu, "\ufffd") };
        transcript.drop(dropped);
        options.onEvent?.({ type: "dropped", ...dropped });
      } else participants.set(name, participant);
    }
    options.onEvent?.({ type: "started", bidders: [...participants.keys()] });
    const result = await attempt(transcript, participants, options);
    if (result) return result;
  }
}

/**
 * Takes a started transcript to its outcome, with one participant for each seat. After a drop the mechanism starts
 * again with the same seed, so the rest get the very result of an auction without that bidder, but for its cost.
 */
export async function conduct(
  transcript: Transcript,
  participants: readonly Participant[],
  { onEvent, signal: given }: ConductOptions,
): Promise<AuctionResult> {
  const signal = AbortSignal.any([given, transcript.store?.signal].filter((one) => one !== undefined));
  const startedAt = performance.now();
  let result = transcript.outcome?.result;
  let decision = result ?? transcript.decision;
  if (decision) onEvent?.({ type: "started", bidders: decision.bidders.map(({ name }) => name) });
  else {
    decision = await unlessAborted(runUntilSound(transcript, participants, { onEvent, signal }), signal);
    transcript.decide(decision);
  }
  if (!result) {
    const byName = new Map(participants.map((participant) => [participant.name, participant]));
    const asking = award(transcript, decision, async (name, question) => byName.get(name)?.answer(question, true));
    const decided = await unlessAborted(asking, signal);
    const seconds = (performance.now() - startedAt) / 1000;
    const queries = transcript.valuesAsked(decided.cost.queries);
    const cost = { ...decided.cost, queries, bytes: sum(participants.map(({ bytes = 0 }) => bytes)), seconds };
    result = { ...decided, cost, dropped: transcript.dropped };
    transcript.finish(result);
  }
  onEvent?.({ type: "finished", result });
  return result;
}
