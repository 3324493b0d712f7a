import { expect } from "vitest";
import { Random } from "#random";
import { indices, sum } from "#support";
import { together } from "../core/task.js";
import { itemsOf } from "./auctions.js";
import { askOn } from "./exact.js";

/** `estimate` is a task that asks one bidder, and gives as many figures as `truth` has. */
export async function expectUnbiased(valuation, itemCount, truth, estimate) {
  const random = new Random("unbiased");
  const market = { items: itemsOf(indices(itemCount).map(() => 1)), valuations: [valuation] };
  const rows = await askOn(market, (_, [profile]) => together(indices(3000).map(() => estimate(profile, random))));
  for (const [at, expected] of truth.entries()) {
    const errors = rows.map((row) => row[at] - expected);
    const standardError = Math.sqrt(sum(errors.map((error) => error ** 2))) / errors.length;
    expect(Math.abs(sum(errors) / errors.length)).toBeLessThanOrEqual(4 * standardError + 1e-9);
  }
}
