import type { Item } from "#bundles";
import { resolveSettings, type Settings } from "#mechanism/core/settings.js";
import { generateScenario, type Scenario } from "#scenarios";
import type { ValuationSpec } from "#valuations";

const MOST_DEALS = 20;

/** What an agent is tried on. */
export interface Setup {
  readonly items: readonly Item[];
  readonly settings: Settings;
  /** The valuations to deal, one a match. */
  readonly deals: readonly ValuationSpec[];
  readonly isGenerated: boolean;
}

/** Without a scenario, one is generated. */
export function setupOf(scenario: Scenario | undefined, isDealt: boolean): Setup {
  const { items, bidders } = scenario ?? generateScenario({ bidders: 3, items: 20, seed: "check-bidder" });
  const deals = isDealt ? bidders.slice(0, MOST_DEALS).map(({ valuation }) => valuation) : [];
  return { items, settings: resolveSettings(), deals, isGenerated: !scenario };
}
