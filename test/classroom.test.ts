import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linesOf, send } from "../apps/web/shared/requests.js";
import { candor, casePath, scratchFolder, startCandor } from "./helpers/candor.js";
import { readCsv, startClass } from "./helpers/classroom.js";

test("unattended, shading gains under first price and not under ours, and the report has the same rows", async () => {
  const cwd = scratchFolder();
  const turns = ["--mechanism", "greedy-first-price", "--mechanism", "wrapped-midr"];
  const flags = ["--expect", "3", "--group-size", "4", "--auctions", "4", ...turns, "--seed", "s"];
  const { url, ended } = await startClass(cwd, [
    ...flags,
    "--csv",
    "rows.csv",
    "--bids-csv",
    "bids.csv",
    "--gradebook",
    "grades.csv",
    "--json",
  ]);
  const bidders = ["a", "b", "c"].map(
    (name) => startCandor(["bidder", url, "--name", name, "--dealt", "--strategy", "shading"]).ended,
  );
  const { status, stdout } = await ended;
  expect(status).toBe(0);
  for (const bidder of await Promise.all(bidders)) {
    expect([bidder.status, bidder.stdout.match(/Payment/g).length]).toEqual([0, 4]);
  }

  const rows = readCsv(join(cwd, "rows.csv"));
  expect(Object.keys(rows[0]).join()).toBe(
    "auction,group,mechanism,name,robot,bundle,value,payment,earnings,expectedEarnings,expectedIfTruthful",
  );
  expect([rows.length, rows.filter(({ robot }) => robot === "true").length]).toEqual([16, 4]);
  const gainsUnder = (name) =>
    rows.filter(({ mechanism }) => mechanism === name).map((row) => row.expectedEarnings - row.expectedIfTruthful);
  expect(Math.max(...gainsUnder("greedy-first-price"))).toBeGreaterThan(10);
  expect(Math.min(...gainsUnder("greedy-first-price"))).toBe(0);
  expect(Math.max(...gainsUnder("wrapped-midr"))).toBeLessThan(1e-6);
  expect(JSON.parse(stdout).rows.map(({ earnings }) => earnings)).toEqual(
    rows.map(({ earnings }) => expect.closeTo(Number(earnings), 8)),
  );
  const bids = readCsv(join(cwd, "bids.csv"));
  expect(bids).toHaveLength(16 * 4);
  for (const { value, report } of bids.filter(({ robot }) => robot === "false"))
    expect(report / value).toBeCloseTo(0.8, 9);
  expect(readCsv(join(cwd, "grades.csv")).map(({ name, bids }) => name + bids)).toEqual(["a4", "b4", "c4"]);

  const record = readdirSync(cwd).find((name) => name.endsWith(".candor"));
  expect((await candor(["report", record, "-o", "again.csv"], { cwd })).status).toBe(0);
  expect(readCsv(join(cwd, "again.csv"))).toEqual(rows);
});

test("the same command resumes a class that was cut short, and --resume one that was ended", async () => {
  const cwd = scratchFolder();
  const visit = async (flags, signal) => {
    const { link, child, ended } = await startClass(cwd, flags);
    await send(new URL("/api/join", link).href, "the-long-secret-of-ada", "POST", { name: "ada", token: "" });
    child.kill(signal);
    const { stderr } = await ended;
    expect(stderr.includes("For a new class instead")).toBe(stderr.includes("Going on from"));
    return new URL(link).hash;
  };
  const first = await visit([], "SIGKILL");
  expect(await visit(["--csv", "added.csv"], "SIGINT")).toBe(first);
  expect(await visit(["--resume"], "SIGINT")).toBe(first);
  const second = await visit([], "SIGKILL");
  expect(second).not.toBe(first);
  expect(await visit(["--group-size", "3"], "SIGKILL")).not.toBe(second);
});

test("a file whose mechanism spins on a curve's report still holds the next auction", async () => {
  const cwd = scratchFolder();
  const spins = `export default { async decide({ ask, bidders }) {
    const [value] = await ask(Math.max(0, bidders.indexOf("ada")), [["Gate"]]);
    while (value === 0);
    return bidders.map(() => ({ bundle: [], payment: 0 }));
  } };`;
  writeFileSync(join(cwd, "mine.mjs"), spins);
  const { link } = await startClass(cwd, ["--mechanism", "./mine.mjs", "--expect", "1", "--auctions", "3"]);
  const ask = (path, data) =>
    send(new URL(`/api/${path}`, link).href, "the-long-secret-of-ada", data ? "POST" : "GET", data);
  await ask("join", { name: "ada", token: "" });
  let [bids, results] = [0, 0];
  for await (const line of linesOf((await ask("seat")).body)) {
    const { bidding, rows = [] } = JSON.parse(line || "{}");
    results = rows.length;
    if (results === 2) break;
    if (!bidding || bidding.number === bids) continue;
    bids = bidding.number;
    await ask("seat", { auction: bidding.id, values: Array(16).fill(1) });
  }
  expect(results).toBe(2);
});

test.each([
  [[casePath("medium")], /has 40 items, and a class takes 1 to 12/],
  [["--mechanism", "public-projects"], /A class sells items/],
  [["--wrapper-scale", "2"], /between the number of bidders \(4\)/],
  [["--csv", "grades.csv"], /grades.csv exists and holds other data/],
  [["--record", "grades.csv"], /grades.csv is not the record of a class/],
  [["--record", "same", "--csv", "same"], /same exists and holds other data/],
  [["--csv", "one.csv", "--bids-csv", "./one.csv"], /--csv and --bids-csv both name/],
  [["--resume"], /no class to resume/],
])("%j is refused before anybody joins, and leaves the folder as it was", async (flags, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "grades.csv"), "name,grade\n");
  const ended = await candor(["classroom", "--port", "0", ...flags], { cwd });
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect([readdirSync(cwd), readFileSync(join(cwd, "grades.csv"), "utf8")]).toEqual([["grades.csv"], "name,grade\n"]);
});
