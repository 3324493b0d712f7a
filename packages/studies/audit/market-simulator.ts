import { answerLength, answerQuery, type Oracle, type SetFunction } from "#bundles";
import { type GivenSettings, type Mechanism, type MechanismResult, runMechanism } from "#mechanism";
import { type StudyScenario, valuationsOf } from "#scenarios";
import { gainOf, type Scorer, scorersOf } from "../scoring/score.js";
import type { Lie } from "./lies.js";

export interface Run {
  readonly seed: string;
  readonly result: MechanismResult;
  /** The values that each bidder was asked for. */
  readonly answerCounts: readonly number[];
}

/** Runs one scenario again and again, with at most one bidder lying. */
export class MarketSimulator {
  readonly valuations: readonly SetFunction[];
  readonly scorers: readonly Scorer[];
  readonly #scenario: StudyScenario;
  readonly #settings: GivenSettings;
  readonly #mechanism?: Mechanism;

  constructor(scenario: StudyScenario, settings: GivenSettings, mechanism?: Mechanism) {
    this.valuations = valuationsOf(scenario);
    this.scorers = scorersOf(scenario, this.valuations);
    this.#scenario = scenario;
    this.#settings = settings;
    this.#mechanism = mechanism;
  }

  async run(seed: string, reports = this.valuations): Promise<Run> {
    const { items, bidders } = this.#scenario;
    const answerCounts = bidders.map(() => 0);
    const oracles = bidders.map(
      ({ name }, seat): Oracle => ({
        name,
        async ask(query) {
          answerCounts[seat] += answerLength(query);
          return answerQuery(reports[seat], query);
        },
      }),
    );
    const result = await runMechanism({ items, oracles, settings: this.#settings, seed }, this.#mechanism);
    return { seed, result, answerCounts };
  }

  /** What the lie gains over a truthful run, on that run's seed. */
  async gainOver({ seed, result }: Run, seat: number, lie: Lie): Promise<{ gain: number; exact: boolean }> {
    const lying = await this.run(seed, this.valuations.with(seat, lie.tell()));
    const [before, after] = [result, lying.result].map((outcome) => this.scorers[seat].score(outcome, seed));
    return { gain: gainOf(before.utility, after.utility, result.expectedWelfare), exact: before.exact && after.exact };
  }
}
