import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { greet } from "../../packages/auctioneer/testing/agent.js";
import { decided } from "../../packages/auctioneer/testing/market.js";
import { fileWith, readJson } from "../helpers/auction.js";
import { candorJson, casePath, scratchFolder, startCandor } from "../helpers/candor.js";

const patiently = { timeout: 120_000, interval: 5 };

/** The living processes of the group that a launcher leads. */
function groupOf({ pid }) {
  const rows = execFileSync("ps", ["-eo", "pgid=,pid=,stat=,args="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([group, , state]) => Number(group) === pid && !state.startsWith("Z"))
    .map(([, id, , ...args]) => ({ id: Number(id), args: args.join(" ") }));
}

const startRun = (...args) => startCandor(["run", ...args], { detached: true });

/** A run that cannot end by itself, since one of its bidder processes is frozen before it has connected. */
async function frozenRun(scenario, ...flags) {
  const preload = fileWith(
    `if (process.argv[1]?.endsWith("bidder-process.js")) {
       const emit = process.emit;
       process.emit = (event, ...rest) =>
         event === "message" && rest[0].bidders[0].name === "b1" ? (process.title = "frozen") : emit.call(process, event, ...rest);
     }`,
    "freeze.cjs",
  );
  const env = { ...process.env, NODE_OPTIONS: `--require ${preload}` };
  const run = startCandor(["run", scenario, ...flags], { detached: true, env });
  const frozen = await vi.waitUntil(() => groupOf(run.child).find(({ args }) => args === "frozen"), patiently);
  return { ...run, frozen };
}

test.each([
  ["Ctrl-C", "SIGINT", -1],
  ["SIGTERM", "SIGTERM", 1],
  ["kill -9", "SIGKILL", 1],
])("no child outlives the launcher after %s", async (_, signal, whom) => {
  const run = await frozenRun(casePath("small"));
  expect(groupOf(run.child)).toHaveLength(6);
  process.kill(whom * run.child.pid, signal);
  expect(await run.ended).toMatchObject({ signal, stdout: "", stderr: "" });
  await vi.waitUntil(() => groupOf(run.child).length === 0, patiently);
});

test("nor after kill -9 while it starts, or while the auctioneer computes", async () => {
  for (const isComputing of [false, true]) {
    const run = startRun(casePath("large"), "--processes", "2");
    await (isComputing ? run.printed(/Starting/) : vi.waitUntil(() => groupOf(run.child).length > 1, patiently));
    run.child.kill("SIGKILL");
    expect((await run.ended).stdout).toBe("");
    await vi.waitUntil(() => groupOf(run.child).length === 0, patiently);
  }
});

test("the bidders of a crashed process are dropped, and the rest get the result without them", async () => {
  const small = readJson(casePath("small"));
  const run = await frozenRun(casePath("small"), "--seed", "s", "--json");
  process.kill(run.frozen.id, "SIGKILL");
  const without = fileWith({ ...small, bidders: small.bidders.toSpliced(1, 1) });
  expect(decided(JSON.parse((await run.ended).stdout))).toEqual({
    ...decided(await candorJson(["run", without, "--seed", "s", "--in-process"])),
    dropped: [{ name: "b1", code: "disconnected", reason: "its process was killed by SIGKILL" }],
    cost: expect.anything(),
  });
});

test("a crashed auctioneer fails the run, which only its own bidders could join", async () => {
  const run = await frozenRun(casePath("small"), "--log");
  const [, port] = await run.printed(/"port":(\d+)/);
  expect(await greet(`ws://127.0.0.1:${port}`, { name: "b1" })).toBe("unauthorized");
  process.kill(groupOf(run.child).find(({ args }) => args.includes("auctioneer-process")).id, "SIGKILL");
  expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("was killed by SIGKILL") });
  expect(groupOf(run.child)).toEqual([]);
});

test("each bidder process is handed its own valuation alone, and the auctioneer's none", async () => {
  const folder = scratchFolder();
  const preload = fileWith(
    `const note = (what) => require("fs").appendFileSync(${JSON.stringify(folder)} + "/" + process.pid, JSON.stringify(what));
     if (process.send && require("worker_threads").isMainThread) {
       note([process.argv, process.env]);
       const emit = process.emit;
       process.emit = (event, ...rest) => (event === "message" && note(rest[0]), emit.call(process, event, ...rest));
     }`,
    "spy.cjs",
  );
  const bidder = (name) => ({
    name,
    valuation: { kind: "transversal", weights: { a: 3 }, slots: { [`mark-${name}`]: ["a"] } },
  });
  const scenario = fileWith({ items: ["a"], bidders: [bidder("ada"), bidder("bob")] });
  await candorJson(["run", scenario, "--seed", "mark-seed"], {
    env: { ...process.env, NODE_OPTIONS: `--require ${preload}` },
  });

  const handed = readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"));
  expect(handed.map((text) => text.match(/mark-\w+/g).join()).sort()).toEqual(["mark-ada", "mark-bob", "mark-seed"]);
  expect(handed.join()).not.toContain(scenario);
});

test.each([[[]], [["--in-process"]]])(
  "a dashboard outlasts the result, until Ctrl-C gives status 0 %j",
  async (how) => {
    const run = startRun(casePath("tiny"), "--dashboard", "--json", ...how);
    const [origin] = await run.printed(/http:\/\/127\.0\.0\.1:\d+/);
    await run.printed(/Press Ctrl-C/);
    expect((await fetch(origin)).status).toBe(200);
    process.kill(-run.child.pid, "SIGINT");
    const { status, stdout } = await run.ended;
    expect([status, JSON.parse(stdout).certified]).toEqual([0, true]);
    expect(groupOf(run.child)).toEqual([]);
  },
);
