import { existsSync } from "node:fs";
import { basename, parse } from "node:path";
import { type Deal, STRATEGY_NAMES } from "#bidder/strategies";
import { START_SECONDS } from "#bidder/within.js";
import { answerLength } from "#bundles";
import type { AskedQuery } from "#protocol";
import { InputError, LIMITS, messageOf, printable, quote, type UserFile } from "#support";
import type { FileFault, FileHost } from "./file-host.js";
import type { HostReply } from "./messages.js";
import { hostOf, userFile, withHelpers } from "./user-file.js";

/** A large query gets more time, as it does over the protocol by being cut up. */
const VALUES_A_TIMEOUT = 16_384;

/** A strategy file at play, with `seconds` for each step. Its errors name the file. */
export class StrategyPlayer {
  #host?: FileHost;
  /** It has been loaded, and has not played since. */
  #isFresh = false;

  constructor(
    private readonly file: UserFile,
    public seconds: number,
  ) {}

  /** Evaluates the file afresh. Code that can run only once in a process, or fails in a used one, gets a new one. */
  async load(): Promise<HostReply> {
    const host = hostOf(this.file);
    [this.#host, this.#isFresh] = [host, true];
    const { isUsed } = host;
    return host.load("strategy", this.seconds + START_SECONDS).catch((error) => {
      host.stop();
      return isUsed ? this.load() : this.#blame(error);
    });
  }

  /** An empty history begins a series, into which no other may show through. */
  async sit(deal: Deal): Promise<void> {
    if (!this.#host || (deal.history.length === 0 && !this.#isFresh)) await this.load();
    this.#isFresh = false;
    await this.#host?.call({ deal }, this.seconds, "did not return from bid()").catch(this.#blame);
  }

  async ask(query: AskedQuery): Promise<Float64Array> {
    if (!this.#host) throw new Error("was asked before it was seated");
    const seconds = this.seconds * Math.max(1, Math.ceil(answerLength(query) / VALUES_A_TIMEOUT));
    const { answers } = await this.#host.call({ query }, seconds).catch(this.#blame);
    return answers ?? new Float64Array(0);
  }

  /** The file is evaluated afresh for its next match. */
  leave(): void {
    this.#host = undefined;
  }

  stop(): void {
    this.#host?.stop();
  }

  /** The error keeps its class, which tells a timeout from a fault. */
  readonly #blame = (error: FileFault): never => {
    const line = error.line ? `, line ${error.line}` : "";
    throw Object.assign(error, { message: `${basename(this.file.path)}${line}: ${error.message}` });
  };
}

/** Refuses a file that cannot load. One that gives itself no name is called after its stem. Stop the player. */
export async function openStrategyFile(path: string, seconds: number) {
  if (STRATEGY_NAMES.includes(path) && !existsSync(path)) {
    throw new InputError(`There is no file ${quote(path)}. For the built-in strategy, use --strategy ${path}.`);
  }
  const [file, { base, name: stem }] = [userFile(path), parse(path)];
  const player = new StrategyPlayer(file, seconds);
  const { name, description, helpers } = await player.load().catch((error) => {
    throw new InputError(`Cannot load ${printable(path + messageOf(error).slice(base.length))}`);
  });
  const cut = (text = ""): string => text.trim().slice(0, LIMITS.nameLength);
  return { player, name: cut(name) || stem, description: cut(description), file: withHelpers(file, helpers) };
}
