import { Timeout } from "#bidder/within.js";
import { answerLength, type Oracle, type Query, type SetFunction } from "#bundles";
import { type LoadedMechanism, type MechanismResult, runMechanism, type Settings } from "#mechanism";
import { checkValues, type PastMatch } from "#protocol";
import { deriveSeed } from "#random";
import type { StudyScenario } from "#scenarios";
import { resolutionOf, type Scorer, scorersOf } from "#studies/scoring/score.js";
import { InputError, messageOf, sum } from "#support";
import type { ForfeitRecord, MatchRecord } from "./match-record.js";
import { Forfeit, localPlayer, type Player } from "./player.js";

const REASON_LENGTH = 300;

export interface Seating {
  readonly scenario: StudyScenario;
  readonly valuations: readonly SetFunction[];
  readonly settings: Settings;
  /** The code of a mechanism that is not built in. No seat is to blame where it fails. */
  readonly own?: LoadedMechanism;
  readonly players: readonly Player[];
  /** The seat on trial, if any. It is to blame if the mechanism refuses a match that it accepts otherwise. */
  readonly onTrial?: number;
}

class SeatFault extends Error {
  readonly forfeit: ForfeitRecord;

  constructor(seat: number, error: unknown) {
    super(messageOf(error).slice(0, REASON_LENGTH), { cause: error });
    const cause = error instanceof Forfeit ? error.kind : error instanceof Timeout ? "timeout" : "error";
    this.forfeit = { seat, cause, reason: this.message };
  }
}

async function checkedAnswers(player: Player, query: Query): Promise<Float64Array> {
  const answers = await player.ask(query);
  checkValues(answers, answerLength(query));
  return answers;
}

/** Runs and scores one match after another among the same players, and rules on their forfeits. */
export class Referee {
  readonly #setup: Seating;
  readonly #scorers: readonly Scorer[];
  readonly #histories: PastMatch[][];
  /** The timeouts of the last match. */
  #late: readonly ForfeitRecord[] = [];
  /** Waiting for a hung entrant is slow, so two timeouts in a row cost it the rest of the series. */
  #hung: readonly ForfeitRecord[] = [];

  constructor(setup: Seating) {
    this.#setup = setup;
    this.#scorers = scorersOf(setup.scenario, setup.valuations);
    this.#histories = setup.players.map(() => []);
  }

  /** When a seat forfeits, the match starts again with a truthful bidder there, so that the others are still scored. */
  async playMatch(seed: string): Promise<MatchRecord> {
    const forfeits = [...this.#hung];
    for (;;) {
      const isOut = (seat: number): boolean => forfeits.some((forfeit) => forfeit.seat === seat);
      const players = this.#setup.players.map((player, seat) =>
        isOut(seat) ? localPlayer("truthful", this.#setup.valuations[seat]) : player,
      );
      try {
        const result = await this.#auction(players, seed);
        this.#noteTimeouts(forfeits);
        return this.#record(result, seed, forfeits);
      } catch (error) {
        const { onTrial, own } = this.#setup;
        const isRefused = error instanceof InputError && !own && onTrial !== undefined && !isOut(onTrial);
        const fault = isRefused ? new SeatFault(onTrial, error) : error;
        if (!(fault instanceof SeatFault)) throw error;
        // The truth itself fails: a valuation that is a function threw.
        if (isOut(fault.forfeit.seat)) throw fault.cause;
        forfeits.push(fault.forfeit);
        await players[fault.forfeit.seat].leave?.();
      }
    }
  }

  #noteTimeouts(forfeits: readonly ForfeitRecord[]): void {
    const late = forfeits.filter(({ cause }) => cause === "timeout");
    this.#hung = late.filter(({ seat }) => this.#late.some((before) => before.seat === seat));
    this.#late = late;
  }

  async #auction(players: readonly Player[], seed: string): Promise<MechanismResult> {
    const { scenario, settings, own: mechanism = settings.mechanism } = this.#setup;
    const { items, bidders } = scenario;
    const begun: Promise<unknown>[] = [];
    const blaming = <Result>(seat: number, work: Promise<Result>): Promise<Result> => {
      const blamed = work.catch((error) => Promise.reject(new SeatFault(seat, error)));
      begun.push(blamed);
      return blamed;
    };
    const sit = (player: Player, seat: number): Promise<void> => {
      const own = { valuation: bidders[seat].valuation, seed: deriveSeed(seed, seat), history: this.#histories[seat] };
      return blaming(seat, player.sit({ items, settings, bidders: bidders.length, ...own }));
    };
    const oracles = players.map(
      (player, seat): Oracle => ({
        name: bidders[seat].name,
        ask: (query) => blaming(seat, checkedAnswers(player, query)),
      }),
    );
    let result: MechanismResult | undefined;
    try {
      await Promise.all(players.map(sit));
      const awarded = await runMechanism({ items, oracles, settings: { ...settings, mechanism }, seed });
      // An auction forgives a failure in its questions about surplus, but an entrant forfeits for any.
      await Promise.all(begun);
      result = awarded;
      return result;
    } finally {
      // After one seat's fault, the others may still be answering.
      await Promise.allSettled(begun);
      for (const [seat, player] of players.entries()) player.rise?.(result && { result, seat });
    }
  }

  #record(result: MechanismResult, seed: string, forfeits: ForfeitRecord[]): MatchRecord {
    const scores = this.#scorers.map((scorer) => scorer.score(result, seed));
    for (const [seat, { value, payment, utility }] of scores.entries()) {
      const isOut = forfeits.some((forfeit) => forfeit.seat === seat);
      this.#histories[seat].push(isOut ? { value: 0, payment: 0, utility: 0 } : { value, payment, utility });
    }
    return {
      utilities: scores.map(({ utility }) => utility),
      ...(this.#setup.onTrial === undefined && { resolutions: scores.map((_, seat) => resolutionOf(result, seat)) }),
      welfare: sum(scores.map(({ value }) => value)),
      revenue: sum(scores.map(({ payment }) => payment)),
      certified: result.certified,
      forfeits: forfeits.toSorted((a, b) => a.seat - b.seat),
    };
  }
}
