import type { Oracle } from "#bundles";
import { decideOutcome, type Mechanism, type MechanismEvent, type MechanismResult, withholdSurplus } from "#mechanism";
import { breather } from "./breather.js";
import type { Question } from "./question.js";
import type { Transcript } from "./transcript.js";

const NOBODY_CAME: Mechanism = {
  guarantee: "Nothing is sold.",
  *decide() {
    yield;
    return { converged: true, awards: [], basis: "exact", rangeValue: 0, gap: 0, expectedWelfare: 0 };
  },
};

interface Hooks {
  /** Gets what the ledger lacks. */
  ask(bidder: string, question: Question): Promise<void>;
  /** Called between stretches of computing. It stops the run by throwing. */
  check?(): void;
  onEvent?(event: MechanismEvent): void;
  readonly signal?: AbortSignal;
}

function oraclesOf(transcript: Transcript, ask: Hooks["ask"], isDecided = false): Oracle[] {
  return transcript.remaining().map((ledger) => {
    ledger.rewind(isDecided ? (ledger.decidedAfter ?? ledger.questions.length) : 0);
    return {
      name: ledger.name,
      async ask(query) {
        const question = ledger.questionFor(query);
        if (!question.isAnswered) await ask(ledger.name, question);
        return question.answers();
      },
    };
  });
}

/** One run of the mechanism among the bidders that remain. Live, resumed and replayed auctions all come here. */
export function decide(transcript: Transcript, { ask, check, ...hooks }: Hooks): Promise<MechanismResult> {
  const pause = breather();
  const breathe = (): Promise<void> => pause().then(check);
  const { items, settings } = transcript.terms;
  const oracles = oraclesOf(transcript, ask);
  const mechanism = transcript.own ?? settings.mechanism;
  const input = { items, settings: { ...settings, mechanism }, seed: transcript.drawSeed, oracles, breathe, ...hooks };
  return decideOutcome(input, oracles.length === 0 ? NOBODY_CAME : undefined);
}

/** Withholds the surplus items of a decision. Where `ask` fails, that bidder keeps its whole bundle. */
export function award(transcript: Transcript, decision: MechanismResult, ask: Hooks["ask"]): Promise<MechanismResult> {
  return withholdSurplus(decision, transcript.terms.items, oraclesOf(transcript, ask, true));
}
