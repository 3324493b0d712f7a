import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runChecks } from "#conformance/run-checks.js";
import { setupOf } from "#conformance/setup.js";
import { candor, candorPath, casePath, root, scratchFolder, startCandor } from "./helpers/candor.js";

const flawed = (flaw) => [process.execPath, join(root, "test/helpers/flawed-agent.js"), flaw];
const PATIENT = ["--timeout", "60"];

/** The checks that did not pass, and were not skipped. */
async function findingsOn(flaw) {
  const report = await runChecks({ command: flawed(flaw), setup: setupOf(undefined, false), timeout: 60 });
  return { ...report, findings: report.checks.filter(({ status }) => status === "failed" || status === "warning") };
}

async function check(flags, command) {
  const { status, stdout } = await candor(["check-bidder", "--json", ...flags, "--", ...command]);
  return { status, ...JSON.parse(stdout) };
}

test("a failed check has status 1 even if nobody reads its output", async () => {
  const { child, ended } = startCandor(["check-bidder", ...PATIENT, "--", ...flawed("complements")]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 1, stderr: "" });
});

/** A killed orphan can stay a zombie for good where nothing reaps it, as in a container. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync("/proc") || !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ");
  } catch {
    return false;
  }
}

describe("an agent with one flaw", () => {
  test.each([
    ["json", "greeting", /text, not binary/],
    ["version-2", "greeting", /version 1, not 2/],
    ["no-token", "greeting", /no token/],
    ["own-ids", "first-answer", /has the id 1,/],
    ["big-endian", "first-answer", /garbled/],
    ["nan", "first-answer", /answered NaN/],
    ["noisy", "repeatable", /two answers/],
    ["ignores-scope", "masks", /two values/],
    ["one-byte-masks", "wide-masks", /two values/],
    ["only-adds", "toggles", /two values/],
    ["counts-masks", "empty-scope", /gave 0 values where 2/],
    ["first-query-only", "batches", /gave 1 values where 12/],
    ["newest-first", "pipelining", /oldest open ask/],
    ["small-buffer", "large-asks", /gave 60 values where 64/],
    ["strict", "heartbeats", /ended with status 1/],
    ["entry-fee", "empty-bundle", /winning nothing/],
    ["clutter", "monotone", /lowered the value/],
    ["all-or-nothing", "diminishing-returns", /adds 0 to a bundle, but 500/],
    ["one-match", "outcomes", /ended with status 0/],
    ["never-ends", "end", /connected again/],
  ])("%s fails %s first", async (flaw, name, message) => {
    const { passed, findings } = await findingsOn(flaw);
    expect(passed).toBe(false);
    expect(findings[0]).toMatchObject({ name, status: "failed", message: expect.stringMatching(message) });
    expect(findings[0].advice).toBeTruthy();
  });

  test.each([
    ["stays-away", "reconnecting", /did not come back/],
    ["new-secret", "reconnecting", /without the name, token and secret/],
    ["indifferent", "first-answer", /everything at 0/],
  ])("%s passes with a warning", async (flaw, name, message) => {
    const { passed, findings } = await findingsOn(flaw);
    expect(passed).toBe(true);
    expect(findings).toMatchObject([{ name, status: "warning", message: expect.stringMatching(message) }]);
  });

  test("complements are shown by the smallest bundles", async () => {
    const [{ name, answers }] = (await findingsOn("complements")).findings;
    expect(name).toBe("diminishing-returns");
    expect(answers.map(({ bundle }) => bundle.length)).toEqual([0, 1, 1, 2]);
    expect(answers[3]).toEqual({ bundle: ["i4", "i11"], value: 117 });
  });

  test("rounding is told from complements", async () => {
    expect((await findingsOn("float32")).findings).toMatchObject([{ advice: expect.stringContaining("float64") }]);
  });
});

describe("candor check-bidder", () => {
  test("passes candor bidder with a valuation file, on a scenario's items", async () => {
    const bidder = [candorPath, "bidder", "{url}", "--name", "ada", "--valuation", "examples/valuation.json"];
    const report = await check([...PATIENT, "--scenario", "examples/spectrum.json"], bidder);
    expect(report).toMatchObject({ status: 0, passed: true });
    expect(report.checks.filter(({ status }) => status !== "passed")).toEqual([]);
  });

  test("passes a shell command as a tournament would run it, on every kind of valuation", async () => {
    const command = `'${candorPath}' bidder "$CANDOR_URL" --name "$CANDOR_NAME" --dealt`;
    const { checks } = await check([...PATIENT, "--scenario", casePath("every-kind"), "--dealt"], [command]);
    expect(checks.filter(({ status }) => status !== "passed")).toEqual([]);
  });

  test("passes the JavaScript example, and sees that it ignores what it is dealt", async () => {
    const flags = [...PATIENT, "--scenario", "examples/spectrum.json", "--dealt"];
    const { checks } = await check(flags, [process.execPath, "examples/bidder.mjs"]);
    expect(checks.filter(({ status }) => status !== "passed")).toMatchObject([{ name: "outcomes", status: "warning" }]);
  });

  test("shows a crashed agent's output, without its control characters", async () => {
    const { status, stdout } = await candor(["check-bidder", ...PATIENT, "--", ...flawed("crashes")]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/FAILED.*\n +Error: no such.*\n.*ended with status 1/);
    expect(stdout).toContain("Error: no such \\u001b[2Jitem");
    expect(stdout).not.toContain("\u001b");
  });

  test("gives up on an agent that never connects", async () => {
    const { status, checks } = await check(["--timeout", "0.1"], ["sleep", "600"]);
    expect(status).toBe(1);
    expect(checks[0].message).toMatch(/did not connect within 0.3 seconds/);
  });

  test.each([
    [["--", "no-such-program", "x"], /Cannot start the agent.*not found/],
    [["--", " "], /command is empty/],
    [["--scenario", "missing.json", "--", "true"], /missing.json/],
    [[], /missing required argument/],
  ])("refuses %j", async (args, message) => {
    const { status, stderr } = await candor(["check-bidder", ...args]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  });

  test.each(["SIGINT", "SIGKILL", "the agent's end"])("leaves no process behind after %s", async (cause) => {
    const file = join(scratchFolder(), "pids");
    const command = `sleep 600 & echo $$ $! > '${file}.new'; mv '${file}.new' '${file}'; wait`;
    const checker = startCandor(["check-bidder", ...PATIENT, "--", command]);
    await expect.poll(() => existsSync(file), { timeout: 60_000 }).toBe(true);
    const pids = readFileSync(file, "utf8").trim().split(" ").map(Number);
    expect(pids.filter(isRunning)).toHaveLength(2);
    if (cause.startsWith("SIG")) checker.child.kill(cause);
    else process.kill(pids[0]);
    await checker.ended;
    await expect.poll(() => pids.filter(isRunning), { timeout: 60_000 }).toEqual([]);
  });
});
