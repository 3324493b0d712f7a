// What users stored with, or wrote against, each release. The fixtures are never written again.
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { readRecord, verifyRecord } from "#auctioneer";
import { readJson } from "./helpers/auction.js";
import { candor, candorJson, root, scratchFolder, startProcess } from "./helpers/candor.js";
import { readCsv, startClass } from "./helpers/classroom.js";

const RELEASES = join(root, "test/fixtures/released");

describe.each(readdirSync(RELEASES))("release %s", (release) => {
  const pathOf = (file) => join(RELEASES, release, file);
  const copyOf = (file) => {
    const copy = join(scratchFolder(), file);
    copyFileSync(pathOf(file), copy);
    return copy;
  };
  const records = readdirSync(pathOf("")).filter((file) => file.endsWith(".candor"));
  const { flags, imports } = readJson(pathOf("interface.json"));
  const entrants = ["--strategy", "shading", "--entrant", pathOf("strategy.mjs")];
  const tournament = [
    "tournament",
    pathOf("small.json"),
    ...entrants,
    "--repeats",
    "2",
    "--rounds",
    "1",
    "--seed",
    "r",
  ];

  test.each(records)("%s reads, checks its hashes, reports, and gives its stored outcome", async (file) => {
    const [record, stored] = [copyOf(file), readJson(pathOf(file.replace(".candor", ".json")))];
    const { commitment, bidders, items, result } = readRecord(record);
    expect(result).toEqual(stored);
    const { status } = await verifyRecord(record, { commitment, digest: bidders[0].digest });
    expect(["valid", "other-engine"]).toContain(status);
    expect((await verifyRecord(record, { digest: commitment })).status).toBe("invalid");

    expect((await candor(["report", record])).status).toBe(0);
    expect(existsSync(record.replace(".candor", ".html"))).toBe(true);
    const scenario = ["small.json", "market.json"]
      .map(pathOf)
      .find((path) => readJson(path).items.length === items.length);
    expect(await candorJson(["run", scenario, "--in-process", "--record", record, "--resume"])).toEqual(stored);
    expect(readFileSync(record)).toEqual(readFileSync(pathOf(file)));
  });

  test("an unfinished record resumes under its commitment, and is not asked again what it holds", async () => {
    const record = copyOf("unfinished.part");
    const before = readRecord(record);
    const run = (...more) => candorJson(["run", pathOf("market.json"), "--in-process", "--seed", before.seed, ...more]);
    const fresh = join(scratchFolder(), "fresh.candor");
    expect((await run("--record", record, "--resume")).bidders).toEqual((await run("--record", fresh)).bidders);
    expect((await verifyRecord(record, { commitment: before.commitment })).status).toBe("valid");

    const answerCounts = (stored) => stored.bidders.map(({ answers }) => answers.length);
    const [held, whole, needed] = [before, readRecord(record), readRecord(fresh)].map(answerCounts);
    for (const bidder of held.keys()) expect(whole[bidder] - held[bidder]).toBeLessThan(needed[bidder]);
  });

  test("the tournament's record gives its standings, and its strategy still plays", async () => {
    const stored = readJson(pathOf("tournament.json"));
    expect(await candorJson([...tournament, "--record", copyOf("tournament.jsonl"), "--resume"])).toMatchObject(stored);
    expect(await candorJson(tournament)).toMatchObject({ matches: stored.matches, forfeits: [] });
  });

  test("the tournament's record goes on from where it was cut, and its old lines stay", async () => {
    const lines = readFileSync(pathOf("tournament.jsonl"), "utf8").split(/(?<=\n)/);
    const [record, held] = [join(scratchFolder(), "record"), lines.slice(0, -2).join("")];
    writeFileSync(record, held);
    const { standings } = await candorJson([...tournament, "--record", record, "--resume"]);
    const stored = readJson(pathOf("tournament.json")).standings;
    expect(standings).toMatchObject(stored.map(({ strategy, gain }) => ({ strategy, gain: expect.closeTo(gain, 2) })));
    expect(readFileSync(record, "utf8").startsWith(held)).toBe(true);
  });

  test("the library program runs", async () => {
    const args = [pathOf("program.mjs"), join(root, "dist/index.js"), pathOf("wrapped-midr.candor")];
    expect(await startProcess(process.execPath, args).ended).toMatchObject({ status: 0, stderr: "" });
  });

  test.each(Object.keys(imports))("%s gives the same scenario", async (file) => {
    expect(await candorJson(["import", pathOf(file)])).toEqual(imports[file]);
  });

  test.each(Object.keys(flags))("candor %s keeps its flags", async (command) => {
    const { stdout } = await candor([command, "--help"]);
    expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags[command]));
  });
});

describe("what release 810bc71 added", () => {
  const pathOf = (file) => join(RELEASES, "810bc71", file);

  test("its class gives its rows, and goes on", async () => {
    const cwd = scratchFolder();
    copyFileSync(pathOf("lesson.class"), join(cwd, "lesson"));
    await candor(["report", "lesson", "-o", "rows.csv"], { cwd });
    const figureOf = (cell) => (cell === "" || Number.isNaN(Number(cell)) ? cell : Number(cell).toFixed(4));
    const rowsOf = (path) =>
      readCsv(path).map((row) => Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, figureOf(cell)])));
    expect(rowsOf(join(cwd, "rows.csv"))).toMatchObject(rowsOf(pathOf("lesson.csv")));
    const { output } = await startClass(cwd, ["--record", "lesson", "--resume"]);
    expect(output.stderr).toContain("2 bidders and 2 auctions so far");
  });

  test("the record of a mechanism of one's own gives its outcome, and knows its file", async () => {
    expect(readRecord(pathOf("own.record")).result).toEqual(readJson(pathOf("own.json")));
    const { stdout } = await candor(["verify", pathOf("own.record"), "--mechanism", pathOf("mechanism.mjs"), "--json"]);
    expect(["valid", "other-engine"]).toContain(JSON.parse(stdout).status);
  });

  test("its experiment goes on from where it was cut, with its own mechanisms though the default has grown", async () => {
    const record = join(scratchFolder(), "record");
    writeFileSync(record, readFileSync(pathOf("experiment.jsonl")).subarray(0, -100));
    const sweep = ["experiment", "--bidders", "2,3", "--items", "4", "--repeats", "2", "--record", record, "--resume"];
    const [{ rows }, stored] = [await candorJson(sweep), readJson(pathOf("experiment.json")).rows];
    expect(rows).toMatchObject(stored.map(({ seed, mechanism, bestWelfare }) => ({ seed, mechanism, bestWelfare })));
    expect(rows.filter((row, at) => isDeepStrictEqual(row, stored[at]))).toHaveLength(stored.length - 2);
  });
});
