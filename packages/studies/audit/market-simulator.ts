import { localOracle, type SetFunction } from "#bundles";
import { type GivenSettings, type Mechanism, type MechanismResult, runMechanism } from "#mechanism";
import { type StudyScenario, valuationsOf } from "#scenarios";
import { gainOf, type Scorer, scorersOf } from "../scoring/score.js";
import type { Lie } from "./lies.js";

export interface Run {
  readonly seed: string;
  readonly result: MechanismResult;
}

/** Runs one scenario again and again, with at most one bidder lying. */
export class MarketSimulator {
  readonly valuations: readonly SetFunction[];
  readonly scorers: readonly Scorer[];

  constructor(
    private readonly scenario: StudyScenario,
    private readonly settings: GivenSettings,
    private readonly mechanism?: Mechanism,
  ) {
    this.valuations = valuationsOf(scenario);
    this.scorers = scorersOf(scenario, this.valuations);
  }

  async run(seed: string, reports = this.valuations): Promise<Run> {
    const { scenario, settings, mechanism } = this;
    const oracles = scenario.bidders.map(({ name }, seat) => localOracle(name, reports[seat]));
    return { seed, result: await runMechanism({ items: scenario.items, oracles, settings, seed }, mechanism) };
  }

  /** What the lie gains over a truthful run, on that run's seed. */
  async gainOver({ seed, result }: Run, seat: number, lie: Lie): Promise<{ gain: number; exact: boolean }> {
    const lying = await this.run(seed, this.valuations.with(seat, lie.tell()));
    const [before, after] = [result, lying.result].map((outcome) => this.scorers[seat].score(outcome, seed));
    return { gain: gainOf(before.utility, after.utility, result.expectedWelfare), exact: before.exact && after.exact };
  }
}
