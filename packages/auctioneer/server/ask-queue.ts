import { answerLength, maskBytes, type Query, rowLength } from "#bundles";
import { type Answer, type Ask, type AskedQuery, ProtocolError, valuesOf } from "#protocol";
import { offsetAfter, pieceAt, type Question } from "../conduct/question.js";
import { BatchSizer } from "./batch-sizer.js";

/** Keeps an `ask` under the 1 MiB that many WebSocket libraries accept by default. */
const MASK_BYTES = 400_000;
const QUERY_OVERHEAD_BYTES = 48;

interface Waiting {
  readonly question: Question;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

interface Batch {
  readonly id: number;
  readonly queries: readonly Query[];
  readonly values: number;
  readonly sentAt: number;
}

/** What one bidder has yet to answer, cut into batches at its pace. */
export class AskQueue {
  readonly #sizer: BatchSizer;
  #waiting: Waiting[] = [];
  #open: Batch[] = [];
  /** The first question that is not wholly sent, and how much of it is. */
  #next = 0;
  #offset?: number;
  #lastId = 0;
  #answeredAt = 0;
  /** The asks whose answers would come too late to count, and are no fault. */
  #abandoned: number[] = [];

  constructor(answerSeconds: number) {
    this.#sizer = new BatchSizer(answerSeconds);
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  add(question: Question): Promise<void> {
    return new Promise((resolve, reject) => this.#waiting.push({ question, resolve, reject }));
  }

  /** Undefined where all is sent, or enough is open. */
  nextAsk(): Ask | undefined {
    if (this.#next === this.#waiting.length || this.#open.length >= this.#sizer.window) return undefined;
    const queries: AskedQuery[] = [];
    let values = 0;
    for (let bytes = 0; this.#next < this.#waiting.length && bytes < MASK_BYTES; ) {
      const { query, filled } = this.#waiting[this.#next].question;
      const offset = this.#offset ?? filled;
      const rows = Math.floor(MASK_BYTES / Math.max(1, maskBytes(query.scope)));
      const room = Math.min(this.#sizer.values - values, rows * rowLength(query));
      if (values > 0 && room < rowLength(query)) break;

      const piece = pieceAt(query, offset, room);
      queries.push(piece);
      values += answerLength(piece);
      bytes += QUERY_OVERHEAD_BYTES + piece.masks.length + 3 * (piece.scope.length + piece.toggles.length);
      this.#offset = offsetAfter(query, offset, answerLength(piece));
      if (this.#offset === answerLength(query)) [this.#next, this.#offset] = [this.#next + 1, undefined];
    }
    const id = ++this.#lastId;
    this.#open.push({ id, queries, values, sentAt: performance.now() });
    return { type: "ask", id, queries };
  }

  /** Returns the number of values. Nothing is kept of an answer that is at fault. */
  accept(answer: Answer): number {
    if (answer.id === this.#abandoned[0]) {
      this.#abandoned.shift();
      return 0;
    }
    const batch = this.#open.shift();
    if (batch?.id !== answer.id) {
      const due = batch ? `ask ${batch.id} was due` : "none was open";
      throw new ProtocolError("unasked-answer", `it answered ask ${answer.id} when ${due}`);
    }
    const values = valuesOf(answer, batch.values);
    // The time that a batch spent behind another says nothing of its size.
    const begunAt = Math.max(batch.sentAt, this.#answeredAt);
    this.#answeredAt = performance.now();
    this.#sizer.observe(batch.values, (this.#answeredAt - begunAt) / 1000);

    let at = 0;
    let answered = 0;
    for (const piece of batch.queries) {
      const { question, resolve } = this.#waiting[answered];
      question.accept(values.subarray(at, at + answerLength(piece)));
      at += answerLength(piece);
      if (!question.isAnswered) continue;
      answered++;
      resolve();
    }
    this.#waiting.splice(0, answered);
    this.#next -= answered;
    return batch.values;
  }

  /** What was open on a lost connection will be asked again. */
  rewind(): void {
    [this.#open, this.#abandoned, this.#next, this.#offset] = [[], [], 0, undefined];
  }

  abandon(error: unknown): void {
    for (const { reject } of this.#waiting.splice(0)) reject(error);
    const late = [...this.#abandoned, ...this.#open.map(({ id }) => id)];
    this.rewind();
    this.#abandoned = late;
  }
}
