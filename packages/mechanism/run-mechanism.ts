import type { Item, Oracle } from "#bundles";
import { checkCapacity } from "./capacity.js";
import { assembleResult } from "./core/assemble.js";
import type { MechanismEvent } from "./core/events.js";
import { Evidence } from "./core/evidence.js";
import type { Auction, Mechanism } from "./core/mechanism.js";
import { QueryBatcher } from "./core/query-batcher.js";
import type { MechanismResult } from "./core/result.js";
import { resolveSettings, type Settings } from "./core/settings.js";
import { MECHANISMS } from "./registry.js";
import { withholdSurplus } from "./surplus.js";

export interface MechanismInput {
  readonly items: readonly Item[];
  readonly oracles: readonly Oracle[];
  readonly settings?: Partial<Settings>;
  /** Keep it from the bidders: whoever knows it can predict the draw. */
  readonly seed: string;
  readonly onEvent?: (event: MechanismEvent) => void;
  /** Awaited between stretches of computing, so that a host can serve its sockets, or stop the auction by throwing. */
  readonly breathe?: () => Promise<void> | void;
}

/** The same input and answers give the same result. `mechanism` takes the place of the one that the settings name. */
export async function decideOutcome(input: MechanismInput, mechanism?: Mechanism): Promise<MechanismResult> {
  const { items, oracles, seed, onEvent: emit = () => {} } = input;
  const settings = resolveSettings(input.settings, oracles.length);
  checkCapacity(settings, oracles.length, items.length);
  const bidders = oracles.map(({ name }) => name);
  const batcher = new QueryBatcher(oracles);
  const auction: Auction = { items, bidders, settings, seed, batcher, evidence: new Evidence(items, bidders), emit };

  const task = (mechanism ?? MECHANISMS[settings.mechanism]).decide(auction);
  for (;;) {
    const step = task.next();
    if (step.done) return assembleResult(auction, step.value);
    if (await batcher.settle()) emit({ type: "round", ...batcher.cost });
    await input.breathe?.();
  }
}

/** A whole auction, where nothing has to be stored between its outcome and the questions about surplus. */
export async function runMechanism(input: MechanismInput, mechanism?: Mechanism): Promise<MechanismResult> {
  return withholdSurplus(await decideOutcome(input, mechanism), input.items, input.oracles);
}
