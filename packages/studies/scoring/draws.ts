import { type MechanismInput, type MechanismResult, runMechanism } from "#mechanism";
import { deriveSeed } from "#random";

/** So many auctions stand for a mechanism that draws at random and states no chances. */
export const DRAWS = 64;

/** The auction, and where its figures are those of one draw, the same auction on further seeds. */
export async function runDraws(input: MechanismInput): Promise<MechanismResult[]> {
  const draws = [await runMechanism(input)];
  while (draws[0].oneDraw && draws.length < DRAWS) {
    draws.push(await runMechanism({ ...input, seed: deriveSeed(input.seed, "draw", draws.length) }));
  }
  return draws;
}
