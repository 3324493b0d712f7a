import { type AuctionResult, type RunOptions as FunctionOptions, runAuction as runWith, type Terms } from "#auctioneer";
import type { Scenario, ScenarioBidder } from "#scenarios";
import { describeValue, InputError } from "#support";
import { isMapping } from "#valuations/schema";
import { oracleOf, strategySeed } from "../cli/auction/answers-of.js";
import { askedBefore } from "../cli/auction/asked-before.js";
import { checkedScenario } from "./arguments.js";

export interface RunOptions extends Omit<FunctionOptions, "bidders"> {
  readonly bidders: readonly (FunctionOptions["bidders"][number] | ScenarioBidder)[];
}

const hasValuation = (bidder: unknown): bidder is ScenarioBidder =>
  isMapping(bidder) && "valuation" in bidder && !("value" in bidder || "ask" in bidder);

/** Runs an auction in this process. If a bidder throws, or gives a value that is not allowed, so does this. */
export function runAuction(options: RunOptions): Promise<AuctionResult>;
export function runAuction(scenario: Scenario, options?: Omit<RunOptions, keyof Scenario>): Promise<AuctionResult>;
export async function runAuction(market: RunOptions, more: Partial<RunOptions> = {}): Promise<AuctionResult> {
  if (!isMapping(market)) {
    const advice = typeof market === "string" ? " Read a file with readScenario(path)." : "";
    throw new InputError(`runAuction takes { items, bidders }, not ${describeValue(market)}.${advice}`);
  }
  // A caller may pass `runAuction` to `map`, whose second argument is a number.
  const options: RunOptions = { ...market, ...(isMapping(more) && more) };
  const described = Array.isArray(options.bidders) ? options.bidders.filter(hasValuation) : [];
  const scenario = described.length > 0 && checkedScenario("runAuction", { items: options.items, bidders: described });
  const bidders = scenario ? scenario.bidders : [];
  let asked: ReturnType<typeof askedBefore> | undefined;
  const makerOf = (bidder: ScenarioBidder) => (terms: Terms) => {
    asked ??= askedBefore(bidders, options);
    const seed = strategySeed(terms.seed, bidder.name);
    return oracleOf({ ...bidder, seed, asked: asked.get(bidder.name) }, terms.items);
  };
  return runWith(options, new Map(bidders.map((bidder) => [bidder.name, makerOf(bidder)])));
}
