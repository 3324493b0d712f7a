import { expect, test } from "vitest";
import { resolveSettings } from "#mechanism";
import { caseNamed } from "#studies/testing/cases.js";
import { indices } from "#support";
import { compileValuation } from "#valuations";
import { Forfeit, localPlayer } from "./player.js";
import { Referee } from "./referee.js";

/** The matches, of six, that the first seat forfeits if it goes wrong in those `faulty`. */
async function forfeited(cause, faulty) {
  const scenario = caseNamed("tiny");
  const names = scenario.items.map(({ name }) => name);
  const valuations = scenario.bidders.map(({ valuation }) => compileValuation(valuation, names));
  const [own, rival] = valuations.map((valuation) => localPlayer("truthful", valuation));
  const sit = (deal) => (faulty.includes(deal.history.length) ? Promise.reject(new Forfeit(cause, "")) : own.sit(deal));
  const settings = resolveSettings({ mechanism: "greedy-first-price" }, 2);
  const referee = new Referee({ scenario, valuations, settings, players: [{ ...own, sit }, rival], onTrial: 0 });
  const lost = [];
  for (const match of indices(6)) if ((await referee.playMatch(`${match}`)).forfeits.length > 0) lost.push(match);
  return lost;
}

test("a timeout costs that match alone", async () => {
  expect(await forfeited("timeout", [0, 2])).toEqual([0, 2]);
});

test("two timeouts in a row cost the rest of the series, but two errors do not", async () => {
  expect(await forfeited("timeout", [1, 2])).toEqual([1, 2, 3, 4, 5]);
  expect(await forfeited("error", [1, 2])).toEqual([1, 2]);
});
