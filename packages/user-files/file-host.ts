import { basename, resolve } from "node:path";
import { describeExit } from "#bidder/agent-process.js";
import { within } from "#bidder/within.js";
import { codeOf } from "#support";
import { type HostProcess, killGroup, startHostProcess } from "./languages.js";
import type { HostReply, HostRequest, Translations } from "./messages.js";

const NO_PYTHON = "Python was not found. Install it, or give its path in CANDOR_PYTHON";

/** By file. Loading the translator takes longer than starting a process, and on disk others could read or edit these. */
const translations = new Map<string, Translations | undefined>();

/** What a user's file threw, or how its process ended. `place` is as in "line 3 of mine.mjs". */
export type FileFault = Error & { readonly line?: number; readonly place?: string };

/** A process that holds one of a user's files, so that nothing the file does can stop us, and we can stop it. */
export class FileHost {
  /** It has been asked to load its file. */
  isUsed = false;
  readonly #path: string;
  readonly #process: HostProcess;
  #onReply?: (reply: HostReply) => void;
  #end?: HostReply;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(path: string) {
    this.#path = resolve(path);
    this.#process = startHostProcess(this.#path, (reply) =>
      reply.isFatal ? this.stop(reply) : this.#onReply?.(reply),
    );
    this.#process.child
      .on("error", (error) => this.stop({ error: codeOf(error) === "ENOENT" ? NO_PYTHON : error.message }))
      .on("exit", (status, signal) => this.stop({ error: `its process ${describeExit(status, signal)}` }));
  }

  /** False once it has ended or kept us waiting. An error that the file throws leaves it sound. */
  get isSound(): boolean {
    return this.#end === undefined;
  }

  async load(load: "strategy" | "mechanism", seconds?: number): Promise<HostReply> {
    this.isUsed = true;
    const loaded = await this.call({ load, translations: translations.get(this.#path) }, seconds, "did not load");
    translations.set(this.#path, loaded.translations);
    return loaded;
  }

  /** Calls take turns, so that each has the whole of its time. `failure` is what did not happen in that time. */
  async call(request: HostRequest, seconds?: number, failure = "did not answer"): Promise<HostReply> {
    const exchange = () => this.#exchange(request);
    const turn = this.#lastCall.then(() => (seconds ? within(seconds, failure, exchange()) : exchange()));
    this.#lastCall = turn;
    const { error, line, ...reply } = await turn.catch((timeout) => {
      this.stop();
      throw timeout;
    });
    if (error === undefined) return reply;
    throw Object.assign(new Error(error), line && { line, place: `line ${line} of ${basename(this.#path)}` });
  }

  /** Every call that is open, or comes later, fails with `end`. */
  stop(end: HostReply = { error: "it was ended" }): void {
    if (!this.#end) killGroup(this.#process.child);
    this.#end ??= end;
    this.#onReply?.(this.#end);
  }

  #exchange(request: HostRequest): Promise<HostReply> {
    return new Promise((resolve) => {
      this.#onReply = resolve;
      if (this.#end) resolve(this.#end);
      else this.#process.send(request);
    });
  }
}
