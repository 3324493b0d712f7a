import { describe, expect, test } from "vitest";
import { bidsIn, read, refusalOf, suppliesOf } from "../testing/files.js";

describe("CATS", () => {
  const CATS =
    "% made up\nDUMMY 2\nBids 9\ngoods 3\n\n0\t4.5\t0\t1\t3\t#\n1 2 2 -1#\n2 3e1 2 3 # % late\n3 1 0 -1 #\n4 7 1 #\n";

  test.each(["c.txt", "c.cat", "c.cats"])("in %s, bids that share a dummy good are one bidder's", (name) => {
    expect(bidsIn(name, CATS)).toEqual({
      "bidder-1": ["0+1: 4.5", "2: 30"],
      "bidder-2": ["2: 2", "0: 1"],
      "bidder-3": ["1: 7"],
    });
    expect(read(name, CATS).notes[0]).toContain("the header says 9 bids, and 5 follow");
  });

  test("a chain of dummy goods is one bidder's too, with a note", () => {
    const chain = "goods 3\nbids 3\n0 1 0 3 #\n1 2 1 4 #\n2 3 2 3 4 #";
    expect(bidsIn("c.txt", chain)).toEqual({ "bidder-1": ["0: 1", "1: 2", "2: 3"] });
    expect(read("c.txt", chain).notes[0]).toContain("line 3: dummy goods link this bid");
  });

  test.each([
    ["line 10: expected a bid's number", "7 1 #", "7 1"],
    ['line 10: the price "-7" is negative', "7 1 #", "-7 1 #"],
    ["line 10: this bid names none of the goods from 0 to 2", "7 1 #", "7 3 #"],
    ["too many items", "goods 3", "goods 99999999999"],
  ])("refuses with: %s", (message, from, to) => {
    expect(refusalOf("c.txt", CATS.replace(from, to))).toContain(message);
  });
});

describe("SATS", () => {
  const bids = [
    { licenses: [10, 2], value: "88.5000" },
    { licenses: [], value: 0 },
  ];

  test("reads all bidders, or one bidder's bids", () => {
    expect(bidsIn("s.json", JSON.stringify([{ bidder: 4, bids }]))).toEqual({ "bidder-4": ["10+2: 88.5", ": 0"] });
    expect(read("s.json", JSON.stringify(bids)).scenario.items.map(({ name }) => name)).toEqual(["2", "10"]);
  });

  test("refuses quantities by name, and a bad value by its place", () => {
    expect(refusalOf("s.json", '[{"bidder": 0, "bids": [{"quantities": [], "value": 1}]}]')).toContain(
      "SATS bids are on quantities",
    );
    expect(refusalOf("s.json", '[{"licenses": [1],\n"value": -1}]')).toContain(
      "line 2, column 1: [0] > value: must be",
    );
  });
});

describe("fairpyx", () => {
  test("an agent's conflict is worth nothing, and the items' conflicts are pointed out", () => {
    const content = JSON.stringify({
      valuations: { s: { a: 5, b: 4, c: 3, d: 2 }, t: { a: 1 } },
      agent_capacities: { s: 2 },
      item_capacities: { a: 30, d: 0, e: 2 },
      agent_conflicts: { s: ["b"] },
      item_conflicts: { a: ["c"], c: ["a"], b: [] },
    });
    const { scenario, notes } = read("f.json", content);
    expect(bidsIn("f.json", content)).toEqual({ s: [{ a: 5, c: 3 }, 2], t: { a: 1 } });
    expect(suppliesOf(scenario)).toEqual({ a: 30, b: 1, c: 1, e: 2 });
    expect(notes.at(-1)).toContain("2 items clash with others, but a bidder may be awarded two that clash");
  });

  test("lists stand for objects, and one number for all", () => {
    const content = '{"valuations": [[5, 4], [0, 3]], "agent_capacities": 1, "item_capacities": [2, 3]}';
    expect(bidsIn("f.json", content)).toEqual({ 0: [{ 0: 5, 1: 4 }, 1], 1: [{ 1: 3 }, 1] });
    expect(suppliesOf(read("f.json", content).scenario)).toEqual({ 0: 2, 1: 3 });
  });

  test("refuses a bad value by its place", () => {
    expect(refusalOf("f.json", '{"valuations": {"s": {\n"a": -1}}}')).toContain(
      "line 2, column 1: valuations > s > a: must",
    );
  });
});

describe("Pabulib", () => {
  const pabulib = (type, votes) =>
    `META\nkey;value\nvote_type;${type}\nnum_votes;2\nPROJECTS\nproject_id;cost;name\n1;5;Park\n2;5;"Green" roofs, now\n3;5;Park\nVOTES\n${votes}`;
  const APPROVAL = pabulib("approval", "voter_id;age;vote\n7;30;1,3\n8;;");

  test("projects go by their names, and a second of one name gains its id", () => {
    expect(bidsIn("v.txt", APPROVAL)).toEqual({ 7: { Park: 1, "Park (3)": 1 }, 8: {} });
    expect(read("v.pb", APPROVAL).scenario.items[1].name).toBe('"Green" roofs, now');
  });

  test("points are values, and a ranking needs weights", () => {
    expect(bidsIn("v.pb", pabulib("cumulative", "voter_id;vote;points\n7;3,1,3;4,2,1"))).toEqual({
      7: { Park: 2, "Park (3)": 5 },
    });
    const ranked = pabulib("ordinal", "voter_id;vote\n7;3,1");
    expect(refusalOf("v.pb", ranked)).toContain("--weights 2,1.");
    expect(bidsIn("v.pb", ranked, { weights: [5, 3] })).toEqual({ 7: { Park: 3, "Park (3)": 5 } });
    expect(read("v.pb", ranked, { weights: [1] }).notes[0]).toContain("META says 2 votes, and 1 follow");
  });

  test.each([
    ['line 12, column 3: there is no project "4"', "1,3", "1,4"],
    ['line 13, column 1: duplicate name: the bidder "7"', "8;;", "7;;"],
    ["has a section VOTES", "VOTES", "VOTERS"],
    ['the header of VOTES has no "vote"', ";vote\n", ";votes\n"],
  ])("refuses with: %s", (message, from, to) => {
    expect(refusalOf("v.pb", APPROVAL.replace(from, to))).toContain(message);
  });
});
