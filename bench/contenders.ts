import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { AuctionResult } from "#auctioneer";
import { bidFromNode } from "#bidder";
import { readScenario } from "#scenarios";
import { compileValuation } from "#valuations";
import { delayingProxy } from "./delaying-proxy.js";
import type { IntegerProgramVcg } from "./integer-program-vcg.js";
import { type Measured, measure } from "./measured-process.js";

export const ROUND_TRIP_MS = 20;

const candor = createRequire(import.meta.url).resolve("#dist/candor.js");
const RULES = ["--json", "--seed", "bench"];

export function runAuction(path: string, ...flags: string[]): Promise<Measured<AuctionResult>> {
  return measure([candor, "run", path, ...RULES, ...flags]);
}

async function bidThroughProxy(path: string, port: number): Promise<void> {
  const { items, bidders } = readScenario(path);
  const names = items.map(({ name }) => name);
  const proxy = await delayingProxy(port, ROUND_TRIP_MS);
  const url = `ws://127.0.0.1:${proxy.port}`;
  const bids = bidders.map(({ name, valuation }) =>
    bidFromNode({ url, name, valuation: () => compileValuation(valuation, names) }),
  );
  await Promise.all(bids).finally(proxy.close);
}

/** The auctioneer in a process of its own, and every bidder in this one, behind a delay. */
export async function runDistantAuction(path: string): Promise<Measured<AuctionResult>> {
  let bidding: Promise<void> | undefined;
  const measured = await measure<AuctionResult>([candor, "auctioneer", path, "--port", "0", ...RULES], (progress) => {
    const port = /ws:\/\/127\.0\.0\.1:(\d+)\s/.exec(progress)?.[1];
    if (port) bidding ??= bidThroughProxy(path, Number(port));
  });
  await bidding;
  return measured;
}

export function runIntegerProgram(path: string, seconds: number): Promise<Measured<IntegerProgramVcg>> {
  return measure([fileURLToPath(new URL("integer-program.js", import.meta.url)), path, String(seconds)]);
}
