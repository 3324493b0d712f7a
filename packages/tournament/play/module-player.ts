import { resolve } from "node:path";
import { answerLength, type Query } from "#bundles";
import { type Deal, type Player, START_SECONDS } from "./player.js";
import { type HostReply, StrategyHost } from "./strategy-host.js";

const MOST_IDLE_HOSTS = 8;
/** A large query gets more time, as it does over the protocol by being cut up. */
const VALUES_A_TIMEOUT = 16_384;

/** Starting a process costs as much as a hundred matches, so each thread keeps those of its latest modules. */
const idleHosts = new Map<string, StrategyHost>();

function takeHost(path: string): StrategyHost {
  const idle = idleHosts.get(path);
  idleHosts.delete(path);
  return idle?.isSound ? idle : new StrategyHost();
}

function keepHost(path: string, host: StrategyHost): void {
  idleHosts.get(path)?.stop();
  idleHosts.set(path, host);
  if (idleHosts.size <= MOST_IDLE_HOSTS) return;
  const [[oldestPath, oldest]] = idleHosts;
  idleHosts.delete(oldestPath);
  oldest.stop();
}

function load(host: StrategyHost, path: string, timeout: number): Promise<HostReply> {
  return host.call({ load: resolve(path) }, timeout + START_SECONDS, "did not load");
}

/** The name and description that a module gives itself; neither if it cannot be loaded. */
export function labelsOf(path: string, timeout: number): Promise<HostReply> {
  const host = new StrategyHost();
  return load(host, path, timeout)
    .catch(() => ({}))
    .finally(() => host.stop());
}

/** Evaluates the module afresh for its first match and after each forfeit, so that no other series shows through. */
export class ModulePlayer implements Player {
  readonly #path: string;
  readonly #timeout: number;
  #host?: StrategyHost;

  constructor(path: string, timeout: number) {
    this.#path = path;
    this.#timeout = timeout;
  }

  async sit(deal: Deal): Promise<void> {
    if (!this.#host) {
      this.#host = takeHost(this.#path);
      await load(this.#host, this.#path, this.#timeout);
    }
    await this.#host.call({ deal }, this.#timeout, "did not return from bid()");
  }

  async ask(query: Query): Promise<Float64Array> {
    const seconds = this.#timeout * Math.ceil(answerLength(query) / VALUES_A_TIMEOUT);
    const reply = await this.#host?.call({ query }, seconds, "did not answer");
    return reply?.answers ?? new Float64Array(0);
  }

  leave(): void {
    if (this.#host?.isSound) keepHost(this.#path, this.#host);
    this.#host = undefined;
  }
}
