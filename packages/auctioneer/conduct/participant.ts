import { answerLength, type Oracle } from "#bundles";
import { checkValues, type ProtocolError } from "#protocol";
import { InputError, messageOf, quote } from "#support";
import { pieceAt, type Question } from "./question.js";

/** A bidder as the conduct of an auction knows it. */
export interface Participant {
  readonly name: string;
  /** Once it is set, the bidder is dropped. A failure without it ends the auction. */
  readonly fault?: ProtocolError;
  /** Sent and received. */
  readonly bytes?: number;
  /** The nonce behind its pledge, or undefined once it is at fault. */
  reveal?(): Promise<string | undefined>;
  /**
   * Resolves when the question has its whole answer. Questions are answered in the order of the calls. Silence on an
   * optional one makes it reject, and is no fault.
   */
  answer(question: Question, isOptional?: boolean): Promise<void>;
}

/** An oracle in this process. What it throws is the caller's own error, so it ends the auction. */
export function localParticipant(oracle: Oracle): Participant {
  let previous: Promise<unknown> = Promise.resolve();

  async function answer(question: Question, turn: Promise<unknown>): Promise<void> {
    while (!question.isAnswered) {
      const piece = pieceAt(question.query, question.filled, Number.POSITIVE_INFINITY);
      const values = new Float64Array(await oracle.ask(piece));
      try {
        checkValues(values, answerLength(piece));
      } catch (error) {
        throw new InputError(`Bidder ${quote(oracle.name)} cannot take part: ${messageOf(error)}.`);
      }
      await turn;
      question.accept(values);
    }
  }

  return {
    name: oracle.name,
    answer(question) {
      const answered = answer(question, previous);
      previous = answered;
      return answered;
    },
  };
}
