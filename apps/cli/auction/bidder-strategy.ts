import type { BidOptions } from "#bidder/core";
import { applyStrategy, checkStrategyName, type Deal, isStrategyFile, truthOf } from "#bidder/strategies";
import { messageOf, printable } from "#support";

/** It loads before it joins, where it keeps nobody waiting. */
const LOAD_SECONDS = 600;

export interface ChosenStrategy {
  /** Only a file has a name to bid under. */
  readonly name?: string;
  sit(deal: Deal, answerSeconds?: number): ReturnType<BidOptions["valuation"]>;
  stop?(): void;
}

const rethrowPrintable = (error: unknown): Promise<never> => Promise.reject(new Error(printable(messageOf(error))));

/** `choice` is a built-in strategy's name, or a file. */
export async function chooseStrategy(choice: string): Promise<ChosenStrategy> {
  if (!isStrategyFile(choice)) {
    checkStrategyName(choice);
    return { sit: (deal) => applyStrategy(choice, truthOf(deal), deal) };
  }
  const { openStrategyFile } = await import("#user-files/strategy-file.js");
  const { player, name } = await openStrategyFile(choice, LOAD_SECONDS);
  return {
    name,
    async sit(deal, answerSeconds = Number.POSITIVE_INFINITY) {
      // The auctioneer is the judge of time. This only ends a strategy that hangs on after it was dropped.
      player.seconds = 2 * answerSeconds + 1;
      await player.sit(deal).catch(rethrowPrintable);
      return { ask: (query) => player.ask(query).catch(rethrowPrintable) };
    },
    stop: () => player.stop(),
  };
}
