import { answerLength, type Query } from "#bundles";
import { queryBytes } from "#protocol";
import { type Answered, digestOf } from "./hashes.js";
import { pieceAt, Question } from "./question.js";

/** A query where its answer begins, and for later pieces its position among the bidder's queries. */
export type QueryReference = Query | number;

const keyOf = (query: Query): string => Buffer.from(queryBytes(query)).toString("latin1");

/** All that one bidder has answered. An auction that restarts, resumes or is replayed looks here before it asks. */
export class Ledger {
  readonly name: string;
  /** Those of which something has been answered. */
  readonly questions: Question[] = [];
  readonly answered: Answered[] = [];
  /** How many of the questions came before the decision, once there is one. */
  decidedAfter?: number;
  onPiece?: (reference: QueryReference, values: Float64Array) => void;
  #unused = new Map<string, Question[]>();

  constructor(name: string) {
    this.name = name;
  }

  /** Makes the answers from question `first` on available to a new run, once each. */
  rewind(first = 0): void {
    this.#unused = new Map();
    for (const question of this.questions.slice(first)) {
      const key = keyOf(question.query);
      const same = this.#unused.get(key);
      if (same) same.push(question);
      else this.#unused.set(key, [question]);
    }
  }

  /** A query that one run repeats is put again, so that a bidder with two values for one bundle is seen. */
  questionFor(query: Query): Question {
    const earlier = this.#unused.size > 0 ? this.#unused.get(keyOf(query))?.shift() : undefined;
    // The mechanism may reuse its buffer.
    return earlier ?? new Question({ ...query, masks: new Uint8Array(query.masks) }, this.#note);
  }

  /** Takes a piece from a record. Returns false for one that fits no question. */
  restore(reference: QueryReference, values: Float64Array): boolean {
    const question = typeof reference === "number" ? this.questions[reference] : new Question(reference, this.#note);
    if (!question || question.isAnswered || values.length === 0) return false;
    if (answerLength(pieceAt(question.query, question.filled, values.length)) !== values.length) return false;
    question.accept(values);
    return true;
  }

  digest(): string {
    return digestOf(this.answered);
  }

  readonly #note = (question: Question, offset: number, values: Float64Array): void => {
    if (offset === 0) this.questions.push(question);
    this.answered.push({ query: pieceAt(question.query, offset, values.length), values });
    this.onPiece?.(offset === 0 ? question.query : this.questions.lastIndexOf(question), values);
  };
}
