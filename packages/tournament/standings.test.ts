import { expect, test } from "vitest";
import { caseNamed } from "#studies/testing/cases.js";
import { InputError, indices } from "#support";
import { standingsCsv } from "./csv.js";
import { lineupOf, pairOf } from "./plan/schedule.js";
import { runTournament } from "./run/run-tournament.js";
import { plan, play, standing, thisThread } from "./testing/play.js";

const additive = (name, weight) => ({ name, valuation: { kind: "additive", weights: { lot: weight } } });
const oneLot = { scenario: { items: [{ name: "lot", supply: 1 }], bidders: [additive("a", 10), additive("b", 4)] } };

test("gains, welfare and revenue in a first-price sale are those worked out on paper", async () => {
  const result = await play({ market: oneLot, mechanisms: ["greedy-first-price"] });
  // In one seat of two it wins a lot worth 10 for 8; the ring wins it for 7 whichever seat it starts from.
  expect(standing(result, "shading")).toMatchObject({ gain: 1, verdict: "pays", welfare: 10, revenue: 9, matches: 8 });
  expect(standing(result, "inflating")).toMatchObject({ gain: -2.5, verdict: "loses" });
  expect(standing(result, "truthful")).toMatchObject({ gain: 0, low: 0, high: 0, verdict: "baseline" });
  expect(result.standings.at(-1)).toMatchObject({ strategy: "ring", coalition: true, gain: 3 });
  expect(result.mechanisms[0]).toMatchObject({ welfare: 10, revenue: 10 });
});

test("under a second price, a lie that changes nothing is a tie", async () => {
  const result = await play({ market: oneLot, mechanisms: ["exact-vcg"], strategies: ["shading"] });
  expect(standing(result, "shading").verdict).toBe("ties");
});

test("under the default mechanism no lone lie pays, a harmless one ties, and the ring gains", async () => {
  const result = await play({ market: { scenario: caseNamed("small") }, rounds: 1 });
  expect(result.standings.filter(({ low }) => low > 0).map(({ strategy }) => strategy)).toEqual(["ring"]);
  expect(standing(result, "shading").verdict).toBe("loses");
  expect(standing(result, "false-grand-bundle")).toMatchObject({ verdict: "ties", gain: 0 });
});

test("an interval that holds zero is undecided if it is wide, and a plain tie if it is narrow", async () => {
  const market = { generate: { bidders: 3, items: 4 } };
  const result = await play({ market, mechanisms: ["exact-vcg"], strategies: ["single-minded"] });
  expect(standing(result, "single-minded")).toMatchObject({ verdict: "ties", undecided: true });
  const exact = await play({ market: oneLot, mechanisms: ["exact-vcg"], strategies: ["shading"] });
  expect(standing(exact, "shading")).toMatchObject({ verdict: "ties", undecided: false });
});

test("learning goes on shading while it pays, and starts afresh in each repeat", async () => {
  const result = await play({ market: oneLot, mechanisms: ["greedy-first-price"], strategies: ["learning"] });
  // In one seat of two it bids 8 and then 6 for a lot worth 10.
  expect(standing(result, "learning")).toMatchObject({ low: expect.closeTo(1.5), high: expect.closeTo(1.5) });
});

test("against other entrants, a trial and its control differ in the entrant's seats alone", async () => {
  const tournament = await plan({ market: { scenario: caseNamed("small") }, rivals: "entrants" });
  const lineups = (name) => {
    const entrant = tournament.entrants.findIndex((known) => known.name === name);
    const { trial, control } = pairOf(tournament, { mechanism: 0, repeat: 1, entrant, seat: 3 });
    return [trial, control].map((series) => lineupOf(tournament, series).map((at) => tournament.entrants[at].name));
  };
  const [trial, control] = lineups("shading");
  expect(new Set(trial).size).toBe(4);
  expect(control.with(3, "shading")).toEqual(trial);
  const [ring, noRing] = lineups("ring");
  expect(noRing.with(3, "ring").with(0, "ring")).toEqual(ring);
  expect([noRing[3], noRing[0]]).toEqual(["truthful", "truthful"]);
});

test("the order in which series end makes no difference", async () => {
  const request = { market: { generate: { bidders: 3, items: 3 } }, rivals: "entrants" };
  let started = 0;
  const late = (job) =>
    new Promise((resolve) => setTimeout(resolve, (started++ * 7) % 11)).then(() => thisThread.play(job));
  expect(await play(request, { runner: { width: 30, play: late } })).toEqual(await play(request));
});

test("the intervals of real tournaments cover the true gain at about their stated rate", async () => {
  const request = {
    market: { generate: { bidders: 2, items: 3 } },
    mechanisms: ["greedy-first-price"],
    strategies: ["shading", "noisy"],
    repeats: 12,
    rounds: 1,
  };
  const results = [];
  for (const seed of indices(400).map(String)) results.push(await play({ ...request, seed }));
  // The mean of 400 tournaments has a twentieth of the error of one, so it stands in for the truth.
  const coverers = request.strategies.map((name) => {
    const truth = results.reduce((total, result) => total + standing(result, name).gain, 0) / results.length;
    return (result) => standing(result, name).low <= truth && truth <= standing(result, name).high;
  });
  const rate = results.filter((result) => coverers.every((covers) => covers(result))).length / results.length;
  expect(rate).toBeGreaterThan(0.92);
  expect(rate).toBeLessThan(0.98);
});

test("a mechanism's refusal of the market is bad input, not a forfeit", async () => {
  const market = { generate: { bidders: 2, items: 40 } };
  await expect(play({ market, mechanisms: ["exact-vcg"] })).rejects.toThrow(InputError);
  // Planning catches that one, but a mechanism can also refuse in the middle of a match.
  const unchecked = { ...(await plan({ mechanisms: ["exact-vcg"] })), market };
  await expect(runTournament(unchecked, { runner: thisThread })).rejects.toThrow(InputError);
});

test("names stay text in a spreadsheet, and figures stay numbers", () => {
  const names = ["=1+1", "007", "-x", "@a", "TRUE", "SEPT2", "\t=1", "a,b", "marginal", "Émile"];
  const lines = standingsCsv({ standings: names.map((strategy) => ({ mechanism: "m", strategy, gain: -1.5 })) }).split(
    "\n",
  );
  expect(lines.slice(1, -1).map((line) => /^m,(.*),-1\.5,/.exec(line)[1])).toEqual([
    ...["=1+1", "007", "-x", "@a", "TRUE", "SEPT2", "\\u0009=1"].map((name) => `"'${name}"`),
    '"a,b"',
    "marginal",
    "Émile",
  ]);
});
