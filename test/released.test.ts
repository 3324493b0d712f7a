// What users stored with, or wrote against, each release. The fixtures are never written again.
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readRecord, verifyRecord } from "#auctioneer";
import { readJson } from "./helpers/auction.js";
import { candor, candorJson, root, scratchFolder, startProcess } from "./helpers/candor.js";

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
    const entrants = ["--strategy", "shading", "--entrant", pathOf("strategy.mjs")];
    const args = ["tournament", pathOf("small.json"), ...entrants, "--repeats", "2", "--rounds", "1", "--seed", "r"];
    expect(await candorJson([...args, "--record", copyOf("tournament.jsonl"), "--resume"])).toMatchObject(stored);
    expect(await candorJson(args)).toMatchObject({ matches: stored.matches, forfeits: [] });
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
