import { AgentHarness } from "./agent-harness.js";
import type { Check } from "./check.js";
import { ending, firstAnswer, greeting, outcomes, reconnecting } from "./checks/conversation.js";
import { MODEL_CHECKS, repeatable } from "./checks/model.js";
import { QUERY_CHECKS } from "./checks/queries.js";
import { Breakdown, type Finding, type Remark } from "./finding.js";
import { MockAuctioneer } from "./mock-auctioneer.js";
import type { Setup } from "./setup.js";

const REQUIRED = [greeting, firstAnswer, repeatable, ...QUERY_CHECKS, ...MODEL_CHECKS, outcomes, ending];

export interface CheckResult extends Partial<Remark> {
  readonly name: string;
  readonly title: string;
  readonly status: "passed" | Finding["status"];
}

type Verdict = Omit<CheckResult, "name" | "title">;

export interface Report {
  readonly version: 1;
  /** No check failed. There may be warnings. */
  readonly passed: boolean;
  readonly checks: readonly CheckResult[];
  /** The end of what the agent printed. */
  readonly output: string;
}

export interface CheckOptions {
  readonly command: readonly string[];
  readonly setup: Setup;
  readonly timeout: number;
  onResult?(result: CheckResult): void;
}

class CheckRun {
  readonly results: CheckResult[] = [];
  readonly #options: CheckOptions;
  #hasBrokenDown = false;

  constructor(options: CheckOptions) {
    this.#options = options;
  }

  get isPassing(): boolean {
    return this.results.every(({ status }) => status !== "failed");
  }

  /** Starts the agent anew, unless it has failed already, and returns its output. A breakdown has `severity`. */
  async tryAgent(checks: readonly Check[], severity: Finding["status"]): Promise<string> {
    const { command, setup, timeout } = this.#options;
    if (!this.isPassing) {
      for (const check of checks) this.#record(check, { status: "skipped" });
      return "";
    }
    const harness = await AgentHarness.open(command);
    try {
      const auctioneer = new MockAuctioneer(harness, setup, timeout);
      for (const check of checks) this.#record(check, await this.#run(check, auctioneer, severity));
    } finally {
      await harness.close();
    }
    return harness.agent.output;
  }

  async #run(check: Check, auctioneer: MockAuctioneer, severity: Finding["status"]): Promise<Verdict> {
    const hasPassed = (name: string): boolean => this.results.some((it) => it.name === name && it.status === "passed");
    if (this.#hasBrokenDown || !(check.needs ?? []).every(hasPassed)) return { status: "skipped" };
    auctioneer.advice = check.advice;
    const finding = await check.run(auctioneer).catch((error): Finding => {
      if (!(error instanceof Breakdown)) throw error;
      this.#hasBrokenDown = true;
      return { status: severity, ...error.remark };
    });
    if (!finding) return { status: "passed" };
    return finding.status === "skipped" ? finding : { ...finding, advice: finding.advice ?? check.advice };
  }

  #record({ name, title }: Check, verdict: Verdict): void {
    const result = { name, title, ...verdict };
    this.results.push(result);
    this.#options.onResult?.(result);
  }
}

export async function runChecks(options: CheckOptions): Promise<Report> {
  const run = new CheckRun(options);
  const output = await run.tryAgent(REQUIRED, "failed");
  await run.tryAgent([reconnecting], "warning");
  return { version: 1, passed: run.isPassing, checks: run.results, output };
}
