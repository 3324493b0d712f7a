import { basename, resolve } from "node:path";
import { describeExit } from "#bidder/agent-process.js";
import { within } from "#bidder/within.js";
import { codeOf } from "#support";
import { type HostProcess, killGroup, startHostProcess } from "./languages.js";
import type { HostReply, HostRequest, Loaded, Translations } from "./messages.js";

const NO_PYTHON = "Python was not found. Install it, or give its path in CANDOR_PYTHON";

/** By file. Loading the translator takes longer than starting a process, and on disk others could read or edit these. */
const translations = new Map<string, Translations | undefined>();

interface Limit {
  readonly seconds: number;
  /** What did not happen in time, as in "did not answer". */
  readonly failure: string;
}

/** What a user's file threw, or how its process ended. */
export class FileFault extends Error {
  /** As in "line 3 of mine.mjs". */
  readonly place?: string;

  constructor(
    message: string,
    file: string,
    readonly line?: number,
  ) {
    super(message);
    this.place = line ? `line ${line} of ${file}` : undefined;
  }
}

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

  async load(load: "strategy" | "mechanism", limit?: Limit): Promise<Loaded> {
    this.isUsed = true;
    const loaded = await this.call({ load, translations: translations.get(this.#path) }, limit);
    translations.set(this.#path, loaded.translations);
    return loaded;
  }

  /** Calls take turns, so that each has the whole of its time. */
  async call(request: HostRequest, limit?: Limit): Promise<HostReply> {
    const turn = this.#lastCall.then(() => {
      const exchange = this.#exchange(request);
      return limit ? within(limit.seconds, limit.failure, exchange) : exchange;
    });
    this.#lastCall = turn;
    const reply = await turn.catch((timeout) => {
      this.stop();
      throw timeout;
    });
    if (reply.error === undefined) return reply;
    throw new FileFault(reply.error, basename(this.#path), reply.line);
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
