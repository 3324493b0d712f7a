import { isDeepStrictEqual } from "node:util";
import { isBuiltIn, type MechanismInput, type MechanismResult, runMechanism } from "#mechanism";
import { deriveSeed } from "#random";

/** So many auctions stand for a mechanism that draws at random and states no chances. */
export const DRAWS = 64;
/** A quick mechanism is tried again so often, which a fair coin passes once in 65,536 times. A slow one is tried once. */
const RETRIES = { most: 16, seconds: 0.5 };

/** Whether a mechanism of one's own gives another outcome when `run` repeats the auction that gave `first`. */
export async function isUnrepeatable(first: MechanismResult, run: () => Promise<MechanismResult>): Promise<boolean> {
  if (isBuiltIn(first.settings.mechanism)) return false;
  const deadline = performance.now() + 1000 * RETRIES.seconds;
  for (let tries = 0; tries < RETRIES.most && performance.now() < deadline; tries++) {
    if (!isDeepStrictEqual((await run()).bidders, first.bidders)) return true;
  }
  return false;
}

/** The auction, and where its figures are those of one draw, the same auction on further seeds. */
export async function runDraws(input: MechanismInput, first?: MechanismResult): Promise<MechanismResult[]> {
  const draws = [first ?? (await runMechanism(input))];
  while (draws[0].oneDraw && draws.length < DRAWS) {
    draws.push(await runMechanism({ ...input, seed: deriveSeed(input.seed, "draw", draws.length) }));
  }
  return draws;
}
