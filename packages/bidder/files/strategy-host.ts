import { basename, resolve } from "node:path";
import type { Deal } from "#bidder/strategies";
import { answerLength } from "#bundles";
import type { AskedQuery } from "#protocol";
import { codeOf } from "#support";
import { describeExit } from "../agent-process.js";
import { START_SECONDS, within } from "../within.js";
import type { HostReply, HostRequest, Translations } from "./host-messages.js";
import { type HostProcess, startHostProcess } from "./languages.js";

/** A large query gets more time, as it does over the protocol by being cut up. */
const VALUES_A_TIMEOUT = 16_384;
const NO_PYTHON = "Python was not found. Install it, or give its path in CANDOR_PYTHON";

/** By file. Loading the translator takes longer than starting a process, and on disk others could read or edit these. */
const translations = new Map<string, Translations | undefined>();

/** A process that holds one strategy file, so that nothing the strategy does can stop us. Its errors name the file. */
export class StrategyHost {
  /** False once it has ended or kept us waiting. An error that the strategy throws leaves it sound. */
  isSound = true;
  readonly #path: string;
  readonly #process: HostProcess;
  #onReply?: (reply: HostReply) => void;
  #end?: string;
  #lastCall: Promise<unknown> = Promise.resolve();
  #isFresh = false;

  constructor(path: string) {
    this.#path = resolve(path);
    this.#process = startHostProcess(this.#path, (reply) => this.#onReply?.(reply));
    this.#process.child
      .on("error", (error) => this.#ended(codeOf(error) === "ENOENT" ? NO_PYTHON : error.message))
      .on("exit", (status, signal) => this.#ended(describeExit(status, signal)))
      // An idle host must not keep us running. During a call, its timer does.
      .unref();
  }

  /** Evaluates the file afresh. */
  async load(seconds: number): Promise<Pick<HostReply, "name" | "description">> {
    const request = { load: this.#path, translations: translations.get(this.#path) };
    const { name, description, ...reply } = await this.#call(request, seconds + START_SECONDS, "did not load");
    translations.set(this.#path, reply.translations);
    this.#isFresh = true;
    return { name, description };
  }

  /** An empty history begins a series, into which no other may show through. */
  async sit(deal: Deal, seconds: number): Promise<void> {
    if (deal.history.length === 0 && !this.#isFresh) await this.load(seconds);
    this.#isFresh = false;
    await this.#call({ deal }, seconds, "did not return from bid()");
  }

  async ask(query: AskedQuery, seconds: number): Promise<Float64Array> {
    const allowed = seconds * Math.max(1, Math.ceil(answerLength(query) / VALUES_A_TIMEOUT));
    return (await this.#call({ query }, allowed, "did not answer")).answers ?? new Float64Array(0);
  }

  stop(): void {
    this.isSound = false;
    this.#process.child.kill("SIGKILL");
  }

  /** Calls take turns, so that each has the whole of its time. */
  async #call(request: HostRequest, seconds: number, failure: string): Promise<HostReply> {
    const file = basename(this.#path);
    const turn = this.#lastCall.then(() => within(seconds, `${file}: ${failure}`, this.#exchange(request)));
    this.#lastCall = turn;
    const reply = await turn.catch((timeout) => {
      this.stop();
      throw timeout;
    });
    if (reply.error === undefined) return reply;
    throw new Error(`${file}${reply.line ? `, line ${reply.line}` : ""}: ${reply.error}`);
  }

  #exchange(request: HostRequest): Promise<HostReply> {
    return new Promise((resolve) => {
      this.#onReply = resolve;
      if (this.#end === undefined) this.#process.send(request);
      else resolve({ error: this.#end });
    });
  }

  #ended(error: string): void {
    [this.isSound, this.#end] = [false, error];
    this.#onReply?.({ error });
  }
}
