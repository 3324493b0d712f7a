import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { describeExit } from "#bidder/agent-process.js";
import type { Query } from "#bundles";
import { type Deal, within } from "./player.js";

export type HostRequest = { readonly load: string } | { readonly deal: Deal } | { readonly query: Query };

export interface HostReply {
  readonly error?: string;
  readonly answers?: Float64Array;
  readonly name?: string;
  readonly description?: string;
}

/** A process that holds one strategy module, so that nothing the module does can stop the tournament. */
export class StrategyHost {
  /** False once it has ended or kept us waiting. An error that the module throws leaves it sound. */
  isSound = true;
  readonly #child: ChildProcess;
  #onReply?: (reply: HostReply) => void;
  #end?: string;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor() {
    this.#child = fork(createRequire(import.meta.url).resolve("#dist/strategy-host.js"), {
      serialization: "advanced",
      execArgv: [],
      // Otherwise Ctrl-C, after which a worker finishes its series, would count against the entrant.
      detached: true,
      // What the module prints goes to standard error, clear of the result.
      stdio: ["ignore", 2, 2, "ipc"],
    });
    this.#child.on("message", (reply: HostReply) => this.#onReply?.(reply));
    this.#child.on("error", ({ message }) => this.#ended(message));
    this.#child.on("exit", (status, signal) => this.#ended(describeExit(status, signal)));
    // An idle host must not keep us running. During a call, its timer does.
    this.#child.unref();
    this.#child.channel?.unref();
  }

  /** Calls take turns, so that each has the whole of its time. */
  async call(request: HostRequest, seconds: number, failure: string): Promise<HostReply> {
    const turn = this.#lastCall.then(() => within(seconds, failure, this.#exchange(request)));
    this.#lastCall = turn;
    const reply = await turn.catch((timeout) => {
      this.stop();
      throw timeout;
    });
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply;
  }

  stop(): void {
    this.isSound = false;
    this.#child.kill("SIGKILL");
  }

  #exchange(request: HostRequest): Promise<HostReply> {
    return new Promise((resolve) => {
      this.#onReply = resolve;
      if (this.#end !== undefined) resolve({ error: this.#end });
      // A failure to send means that the process is ending, and how it ends says more.
      else this.#child.send(request, () => {});
    });
  }

  #ended(error: string): void {
    [this.isSound, this.#end] = [false, error];
    this.#onReply?.({ error });
  }
}
