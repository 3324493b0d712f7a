import type { Item, Oracle } from "#bundles";
import { InputError, quote } from "#support";
import { checkCapacity } from "./capacity.js";
import { assembleResult } from "./core/assemble.js";
import type { MechanismEvent } from "./core/events.js";
import { Evidence } from "./core/evidence.js";
import type { Auction, Mechanism } from "./core/mechanism.js";
import { QueryBatcher } from "./core/query-batcher.js";
import type { MechanismResult } from "./core/result.js";
import {
  type GivenSettings,
  isBuiltIn,
  ownOf,
  resolveSettings,
  type Settings,
  sellsByLottery,
} from "./core/settings.js";
import { TUNING, type Tuning } from "./local-search/tuning.js";
import { decideOwn } from "./own/decide-own.js";
import { MECHANISMS } from "./registry.js";
import { withholdSurplus } from "./surplus.js";
import { DrawnOrder } from "./ties.js";

export interface MechanismInput {
  readonly items: readonly Item[];
  readonly oracles: readonly Oracle[];
  readonly settings?: GivenSettings;
  /** Keep it from the bidders: whoever knows it can predict the draw. */
  readonly seed: string;
  /** For tests and benchmarks. A record does not hold it. */
  readonly tuning?: Tuning;
  readonly onEvent?: (event: MechanismEvent) => void;
  /** Awaited between stretches of computing, so that a host can serve its sockets, or stop the auction by throwing. */
  readonly breathe?: () => Promise<void> | void;
  /** Stops the auction at the end of a round, and a mechanism of one's own at once. */
  readonly signal?: AbortSignal;
}

function builtIn({ mechanism }: Settings): Mechanism {
  if (isBuiltIn(mechanism)) return MECHANISMS[mechanism];
  throw new InputError(`The mechanism ${quote(mechanism)} is not built in, so it needs its code, not just its name.`);
}

async function decideInOrder(
  input: MechanismInput,
  settings: Settings,
  mechanism?: Mechanism,
): Promise<MechanismResult> {
  const { items, oracles, seed, tuning = TUNING, onEvent: emit = () => {} } = input;
  const bidders = oracles.map(({ name }) => name);
  const batcher = new QueryBatcher(oracles);
  const evidence = new Evidence(items, bidders);
  const auction: Auction = { items, bidders, settings, tuning, seed, batcher, evidence, emit };

  const endRound = async (): Promise<void> => {
    if (await batcher.settle()) emit({ type: "round", ...batcher.cost });
    await input.breathe?.();
    input.signal?.throwIfAborted();
  };

  const own = ownOf(input.settings);
  if (own && !mechanism) return assembleResult(auction, await decideOwn(own, auction, endRound, input.signal));
  const task = (mechanism ?? builtIn(settings)).decide(auction);
  for (;;) {
    const step = task.next();
    if (step.done) return assembleResult(auction, step.value);
    await endRound();
  }
}

/** The same input and answers give the same result. `mechanism` takes the place of the one that the settings name. */
export async function decideOutcome(input: MechanismInput, mechanism?: Mechanism): Promise<MechanismResult> {
  const { items, oracles, seed, onEvent } = input;
  const settings = resolveSettings(input.settings, oracles.length);
  checkCapacity(settings, oracles.length, items.length);
  // A lottery gives tied bidders the same chances by itself, and a user's mechanism has its own rules.
  const name = settings.mechanism;
  if (mechanism || !isBuiltIn(name) || sellsByLottery(name) || name === "public-projects") {
    return decideInOrder(input, settings, mechanism);
  }
  const order = new DrawnOrder(oracles, items, seed);
  const emit = (event: MechanismEvent): void => onEvent?.(order.restoreEvent(event));
  return order.restoreResult(await decideInOrder({ ...input, oracles: order.oracles, onEvent: emit }, settings));
}

/** A whole auction, where nothing has to be stored between its outcome and the questions about surplus. */
export async function runMechanism(input: MechanismInput, mechanism?: Mechanism): Promise<MechanismResult> {
  return withholdSurplus(await decideOutcome(input, mechanism), input.items, input.oracles);
}
