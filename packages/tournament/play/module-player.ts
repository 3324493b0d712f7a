import { availableParallelism, totalmem } from "node:os";
import { StrategyHost } from "#bidder/files";
import type { Deal } from "#bidder/strategies";
import type { Query } from "#bundles";
import type { Player } from "./player.js";

const HOST_BYTES = 80e6;
const MEMORY_BYTES = Math.min(totalmem(), process.constrainedMemory() || totalmem());
/** Entrants take turns, so a class that does not fit is started anew for every series. Up to a quarter of the memory. */
const MOST_IDLE_HOSTS = Math.max(8, MEMORY_BYTES / 4 / availableParallelism() / HOST_BYTES);

/** Starting a process costs as much as a hundred matches, so each thread keeps those of its latest modules. */
const idleHosts = new Map<string, StrategyHost>();

function takeHost(path: string): StrategyHost {
  const idle = idleHosts.get(path);
  idleHosts.delete(path);
  return idle?.isSound ? idle : new StrategyHost(path);
}

function keepHost(path: string, host: StrategyHost): void {
  idleHosts.get(path)?.stop();
  idleHosts.set(path, host);
  if (idleHosts.size <= MOST_IDLE_HOSTS) return;
  const [[oldestPath, oldest]] = idleHosts;
  idleHosts.delete(oldestPath);
  oldest.stop();
}

/** A strategy file, which is evaluated afresh for its first match and after each forfeit. */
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
      await this.#host.load(this.#timeout);
    }
    await this.#host.sit(deal, this.#timeout);
  }

  async ask(query: Query): Promise<Float64Array> {
    if (!this.#host) throw new Error("was asked before it was seated");
    return this.#host.ask(query, this.#timeout);
  }

  leave(): void {
    if (this.#host?.isSound) keepHost(this.#path, this.#host);
    this.#host = undefined;
  }
}
