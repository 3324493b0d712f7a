import { type ChildProcess, spawn } from "node:child_process";
import { userEnvironment } from "./user-environment.js";

const KEPT_CHARACTERS = 4000;
const LONGEST_LINE = 200;
const DRAIN_MS = 500;

/**
 * Runs the command beside a watcher that kills its whole process group once descriptor 3 closes. That happens when
 * we close it and also when we die, so neither a hung command nor its children outlive us.
 */
const WATCHED = '(read -r _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@" 3<&- 2>&1';

export interface Invitation {
  readonly url: string;
  readonly name: string;
  readonly token: string;
}

export interface Exit {
  readonly status: number | null;
  /** As in "it …". */
  readonly how: string;
}

export function describeExit(status: number | null, signal: string | null): string {
  return signal ? `was killed by ${signal}` : `ended with status ${status}`;
}

/** One run of a user's command, the same for `check-bidder` as for a tournament. A lone word goes to the shell. */
export class AgentProcess {
  /** The end of what it has printed, on either stream. */
  output = "";
  readonly exited: Promise<Exit>;
  readonly #child: ChildProcess;

  constructor(command: readonly string[], { url, name, token }: Invitation, folder?: string) {
    const words = command.map((word) => word.replaceAll("{url}", url));
    const invitation = { CANDOR_URL: url, CANDOR_NAME: name, CANDOR_TOKEN: token };
    // The auctioneer is on loopback, which some WebSocket libraries would send through http_proxy.
    const unproxied = [process.env.no_proxy ?? process.env.NO_PROXY, "127.0.0.1"].filter(Boolean).join(",");
    const proxies = unproxied.startsWith("*,") ? {} : { no_proxy: unproxied };
    const child = spawn("sh", ["-c", WATCHED, "sh", ...(words.length === 1 ? ["sh", "-c"] : []), ...words], {
      cwd: folder,
      // Python would keep its output in a buffer, which is lost when a hung agent is killed.
      env: { PYTHONUNBUFFERED: "1", ...userEnvironment(), ...proxies, ...invitation },
      detached: true,
      stdio: ["ignore", "pipe", "ignore", "pipe"],
    });
    this.#child = child;
    child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      this.output = (this.output + text).slice(-KEPT_CHARACTERS);
    });
    child.on("exit", () => {
      child.stdio[3]?.destroy();
      // A process that left the group could hold the pipe open for ever.
      setTimeout(() => child.stdout?.destroy(), DRAIN_MS).unref();
    });
    this.exited = new Promise((resolve) => {
      child.on("error", ({ message }) => resolve({ status: null, how: `could not be started (${message})` }));
      child.on("close", (status, signal) => resolve({ status, how: describeExit(status, signal) }));
    });
  }

  /** The last line that reports an error, as Python, Node or `candor bidder` words it. */
  get exception(): string | undefined {
    const line = this.output
      .split(/\r?\n/)
      .findLast((text) => /^candor: |^(\S.*: )?[\w.]*(error|exception)\b/i.test(text));
    return line?.replace(/^candor: /, "").slice(0, LONGEST_LINE);
  }

  /** That, or else the last line of all. Node ends a crash with its own version. */
  get lastWords(): string | undefined {
    return this.exception ?? this.output.trim().split("\n").at(-1)?.slice(0, LONGEST_LINE);
  }

  async stop(): Promise<void> {
    this.#child.stdio[3]?.destroy();
    this.#child.kill("SIGKILL");
    await this.exited;
  }
}
