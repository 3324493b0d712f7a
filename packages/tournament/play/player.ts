import { applyOwnStrategy, applyStrategy, type Deal, type Strategy } from "#bidder/strategies";
import { answerQuery, type Query, type SetFunction } from "#bundles";
import type { MechanismResult } from "#mechanism";
import type { ForfeitRecord } from "./match-record.js";

/** An entrant for the length of one series. Whatever `sit` or `ask` throws is the entrant's fault. */
export interface Player {
  /** Only a player in this thread is ever seated with a valuation that is a function, which no deal can hold. */
  sit(deal: Omit<Deal, "valuation"> & Partial<Deal>): Promise<void>;
  ask(query: Query): Promise<Float64Array>;
  /** Ends the match. There is no result where it was called off. */
  rise?(ending?: { readonly result: MechanismResult; readonly seat: number }): void;
  /** Frees its process, if it has one. It may be seated again afterwards. */
  leave?(): Promise<void> | void;
}

export class Forfeit extends Error {
  readonly kind: ForfeitRecord["cause"];

  constructor(kind: ForfeitRecord["cause"], reason: string) {
    super(reason);
    this.kind = kind;
  }
}

/** A built-in strategy, by name, or an object of the library's caller. */
export function localPlayer(strategy: string | Pick<Strategy, "bid">, valuation: SetFunction): Player {
  let answers = valuation;
  return {
    async sit(deal: Deal) {
      answers =
        typeof strategy === "string"
          ? applyStrategy(strategy, valuation, deal)
          : applyOwnStrategy(strategy, deal, valuation);
    },
    ask: async (query) => answerQuery(answers, query),
  };
}
