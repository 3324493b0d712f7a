import { expect, test } from "vitest";
import { runAuction } from "#auctioneer";
import { indices } from "#support";
import { alignedAmounts } from "./columns.js";
import { formatResult } from "./result.js";

const bidder = (name, weight) => ({ name, value: (bundle) => weight * Math.min(1, bundle.length) });

async function textOf(bidders, settings = {}, items = ["north", "south"]) {
  const result = await runAuction({ items, bidders, settings: { wrapperScale: 1000, ...settings }, seed: "text" });
  return { result, lines: formatResult(result).split("\n"), prose: formatResult(result).replace(/\s+/g, " ") };
}

test("says who wins what and pays what, the branch, what is unsold, the bound on lying and the cost", async () => {
  const wantsNorth = (name, weight) => ({ name, value: (bundle) => (bundle.includes("north") ? weight : 0) });
  const { result, lines, prose } = await textOf([wantsNorth("ada", 10), wantsNorth("ben", 6)]);
  const winner = result.bidders.find(({ bundle }) => bundle.length > 0);
  expect(lines.find((line) => line.startsWith(winner.name)).split(/ +/)).toEqual([
    winner.name,
    winner.value.toFixed(0),
    winner.payment.toFixed(2),
    winner.expectedPayment.toFixed(2),
    "north",
  ]);
  expect(prose).toContain("the ordinary branch (its chance is over 99.9%)");
  expect(prose).toContain("Unfilled, since nobody else wants it or has room for it: south.");
  expect(prose).toContain("Expected welfare over all draws is 8.25");
  expect(prose).toMatch(/No bidder could have added more than \S+ to its expected utility/);
  expect(prose).toContain(`${result.cost.queries} values asked in ${result.cost.rounds} rounds`);
});

test("leads with who got nothing, what went unfilled and any tie, and ties honesty to the payments", async () => {
  const wants = (name, item) => ({ name, value: (bundle) => (bundle.includes(item) ? 3 : 0) });
  const items = [{ name: "p1" }, { name: "p2", supply: 2 }, { name: "p3", supply: 2 }];
  const bidders = [wants("ada", "p1"), wants("ben", "p1"), wants("cy", "p2")];
  const { result, lines, prose } = await textOf(bidders, { mechanism: "substitutes-vcg" }, items);
  expect(lines.slice(2, 6)).toEqual([
    `Got nothing: ${result.bidders[0].bundle.length > 0 ? "ben" : "ada"}.`,
    "Went to nobody: p3.",
    "Unfilled, since nobody else wants it or has room for it: p2, p3 ×2.",
    "A tie decided the outcome for ada, ben. Another seed may decide it otherwise.",
  ]);
  expect(prose).toContain("by lying alone. That holds only if the payments are charged.");
  expect(prose).not.toContain("gamed");
  expect(formatResult(result, true).replace(/\s+/g, " ")).toContain(
    "the best assignment for the stated preferences, and it can be gamed",
  );
});

test("does not state a sampled bound as a proof", async () => {
  const items = indices(13).map(String);
  const { prose } = await textOf([bidder("ada", 10), bidder("ben", 6)], { solver: "sampled" }, items);
  expect(prose).toMatch(/Judging by samples, no permitted lottery .* Judging by samples, no bidder could/);
});

test("stays short with 150 bidders of whom few win", async () => {
  const { lines, prose } = await textOf(indices(150).map((index) => bidder(`bidder-${index}`, 1 + index)));
  expect(lines.length).toBeLessThan(25);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(140);
  expect(prose).toMatch(/Got nothing: bidder-0, .* and 1\d\d more/);
});

test("names a bidder that broke the model, and claims no bound", async () => {
  const { prose } = await textOf([bidder("ada", 3), { name: "pairs", value: (bundle) => bundle.length ** 2 }]);
  expect(prose).toContain('"pairs" broke the model');
  expect(prose).toContain("v({north, south}) = 4");
  expect(prose).not.toContain("No bidder could have");
});

test("puts no control character on the terminal", async () => {
  const { lines } = await textOf([bidder("\x1b[2Jada", 3), bidder("ben\x07", 2)], {}, ["a\x1b[31m", "b\r"]);
  expect(lines.join("")).not.toMatch(/\p{Cc}/u);
  expect(lines.join("")).toContain("\\u001b[2Jada");
});

test("lines up the decimal points of a column", () => {
  expect(alignedAmounts([1200, 16.7, 0, 7.126])).toEqual(["1,200.00", "16.70", "0.00", "7.13"]);
  expect(alignedAmounts([12, 0])).toEqual(["12", "0"]);
});

test("says how much a search that was cut short may have lost, who was priced out, and what to try", async () => {
  const items = indices(14).map((item) => `lot${item}`);
  const bidders = [9, 10, 11].map((weight) => ({ name: `b${weight}`, value: ({ length }) => weight * length ** 0.5 }));
  const proseOf = async (queryBudget) =>
    (await textOf(bidders, { mechanism: "submodular-vcg", queryBudget }, items)).prose;
  expect(await proseOf(30)).toMatch(
    /at most [\d.]+% of its welfare is lost.*get and pay nothing: b.*--query-budget 120\./,
  );
  expect(await proseOf(15)).toContain("--query-budget must be at least 16.");
  expect(await proseOf()).toMatch(
    /No allocation is worth more\. No bidder could have added anything.*diminishing returns/,
  );
});
