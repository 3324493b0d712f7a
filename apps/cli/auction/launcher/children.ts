import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { tidyOnInterruption } from "../interruption.js";
import type { FromChild, ToAuctioneer, ToBidders } from "./messages.js";

interface ChildEvents {
  told(message: FromChild): void;
  /** Any end but status 0. */
  crashed(how: string): void;
}

export interface Child {
  tell(message: ToAuctioneer | ToBidders): void;
}

/** The launcher's processes. None outlives it. */
export class Children {
  readonly #running = new Map<ChildProcess, Promise<void>>();
  #isStopping = false;
  readonly releaseSignals = tidyOnInterruption(() => this.stop());

  start(entry: "auctioneer-process" | "bidder-process", events: ChildEvents): Child {
    const path = createRequire(import.meta.url).resolve(`#dist/${entry}.js`);
    // Node would read those certificates at start-up, and loopback needs none.
    const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
    const child = fork(path, { env, execArgv: [], stdio: ["ignore", 2, "inherit", "ipc"] });
    const ended = new Promise<void>((resolve) => {
      const end = (how?: string): void => {
        if (this.#running.delete(child) && how && !this.#isStopping) events.crashed(how);
        resolve();
      };
      child.on("error", (error) => end(`could not run (${error.message})`));
      child.on("exit", (status, signal) => {
        if (status === 0) end();
        else end(signal ? `was killed by ${signal}` : `ended with status ${status}`);
      });
    });
    child.on("message", (message: FromChild) => events.told(message));
    this.#running.set(child, ended);
    // A message to a dead child is lost, which its exit reports.
    return { tell: (message) => void (child.connected && child.send(message, () => {})) };
  }

  /** Gives the children some time to end by themselves, and kills the rest. */
  async stop(graceMs = 0): Promise<void> {
    this.#isStopping = true;
    const kill = setTimeout(() => {
      for (const child of this.#running.keys()) child.kill("SIGKILL");
    }, graceMs);
    await Promise.all(this.#running.values());
    clearTimeout(kill);
    this.releaseSignals();
  }
}
