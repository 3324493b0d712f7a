import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { candor, candorJson, root, scratchFolder, startCandor, startProcess } from "../helpers/candor.js";

const agentPath = join(root, "test/helpers/dealt-agent.js");
const additive = (name, weights) => ({ name, valuation: { kind: "additive", weights } });
const market = { items: ["lot", "trap"], bidders: [additive("a", { lot: 4, trap: 5 }), additive("b", { lot: 10 })] };
const SHORT = "--mechanism greedy-first-price --strategy shading --repeats 2 --rounds 1 --seed s --timeout 60".split(
  " ",
);

/** The arguments of a short tournament, in a folder that holds its market and `files`. */
function prepare(files = {}) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries({ "market.json": JSON.stringify(market), ...files })) {
    writeFileSync(join(cwd, name), text);
  }
  return { cwd, args: ["tournament", "market.json", ...SHORT] };
}

const standing = ({ standings }, name) => standings.find(({ strategy }) => strategy === name);
const reasonOf = ({ forfeits }, name) => forfeits.find(({ strategy }) => strategy === name)?.reason;
const command = (fault = "") => `"${process.execPath}" "${agentPath}" ${fault}`.trim();

test("a TypeScript module and a command score exactly as the built-in strategy that they copy", async () => {
  const { cwd, args } = prepare({
    "copy.ts": `const factor: number = 0.8;
      export default { name: "copy", bid: ({ value }) => (console.log("noise"), (bundle: string[]) => factor * value(bundle)) };`,
    "t.json": JSON.stringify({
      scenario: "market.json",
      entrants: [{ name: "agent", command: `unset CANDOR_URL; CANDOR_URL={url} ${command()}` }],
    }),
  });
  const result = await candorJson([...args.with(1, "t.json"), "--entrant", "copy.ts"], { cwd });
  expect(standing(result, "shading").gain).toBeCloseTo(1.5);
  for (const name of ["copy", "agent"])
    expect(standing(result, name)).toEqual({ ...standing(result, "shading"), strategy: name });
});

test("modules that go wrong forfeit those matches, rank last, and leave the others' standings alone", async () => {
  const wrong = (act) =>
    `export default { bid: ({ value }) => (bundle) => { if (value(["trap"])) { ${act} } return value(bundle) / 2; } };`;
  const files = {
    "throws.mjs": wrong('throw new Error("oops")'),
    "exits.mjs": wrong("process.exit(3)"),
    "nan.mjs": wrong("return NaN"),
    "text.mjs": wrong('return "3"'),
  };
  const { cwd, args } = prepare(files);
  const result = await candorJson([...args, ...Object.keys(files).flatMap((file) => ["--entrant", file])], { cwd });
  expect(result.standings.slice(0, 2).map(({ strategy }) => strategy)).toEqual(["shading", "truthful"]);
  expect(standing(result, "exits")).toMatchObject({ gain: 2.5, verdict: "forfeits", forfeits: 2, matches: 4 });
  expect(["throws", "exits", "nan", "text"].map((name) => reasonOf(result, name))).toEqual([
    "throws.mjs, line 1: oops",
    "exits.mjs: its process ended with status 3",
    expect.stringContaining("nan.mjs: answered NaN"),
    "text.mjs: answered with string, not a number",
  ]);
});

test("a module remembers within a series, and never beyond it", async () => {
  const { cwd, args } = prepare({
    "counts.cjs": `let played = 0;
      module.exports = { bid({ value, history }) { if (played++ !== history.length) throw 1; return value; } };`,
  });
  const result = await candorJson([...args, "--entrant", "counts.cjs", "--rounds", "3", "--workers", "1"], { cwd });
  expect(standing(result, "counts")).toMatchObject({ gain: 0, verdict: "ties", matches: 12 });
});

test("a module that always loops is waited for in the first repeat only", async () => {
  const { cwd, args } = prepare({ "loops.mjs": "export default { bid: () => () => { for (;;); } };" });
  const result = await candorJson([...args, "--entrant", "loops.mjs", "--timeout", "0.3", "--rounds", "3"], { cwd });
  expect(result.forfeits.map(({ cause, matches }) => [cause, matches])).toEqual([
    ["timeout", 6],
    ["absent", 6],
  ]);
});

test("a rival that forfeits is replaced by a truthful one", async () => {
  const { cwd, args } = prepare({ "throws.mjs": "export default { bid() { throw 1; } };" });
  const result = await candorJson([...args, "--entrant", "throws.mjs", "--rivals", "entrants"], { cwd });
  expect(standing(result, "shading")).toMatchObject({ gain: expect.closeTo(1.5), forfeits: 0 });
  expect(result.forfeits[0].matches).toBeGreaterThan(standing(result, "throws").matches);
});

test("commands that crash, break the protocol or do not exist forfeit with the reason", async () => {
  const { cwd, args } = prepare();
  const commands = [command("crash"), command("garble"), "no-such-command"];
  const result = await candorJson([...args, ...commands.flatMap((text) => ["--command", text])], { cwd });
  expect(commands.map((name) => standing(result, name).forfeits)).toEqual([2, 2, 4]);
  expect(reasonOf(result, commands[1])).toContain("malformed-frame");
  expect(reasonOf(result, commands[2])).toMatch(/status 127: .*not found/);
});

test("a command that hangs runs out of time", async () => {
  const { cwd, args } = prepare();
  const { stdout } = await candor([...args, "--command", command("hang"), "--timeout", "0.3"], { cwd });
  expect(stdout).toMatch(/forfeited\s+\d\s+of\s+4\s+matches[\s\S]*answer-timeout/);
});

test("an agent joins over the network, forfeits one match, comes back and plays the rest", async () => {
  const { cwd, args } = prepare();
  const env = { ...process.env, CANDOR_TOKEN: "a join code" };
  const tournament = startCandor([...args, "--expect", "1", "--json"], { cwd, env });
  const [url] = await tournament.printed(/ws:\/\/[\d.]+:\d+/);
  const agent = (name, ...fault) =>
    startProcess(process.execPath, [agentPath, ...fault], { env: { ...env, CANDOR_URL: url, CANDOR_NAME: name } })
      .ended;

  expect((await agent("shading")).stderr).toContain("name-taken");
  expect((await agent("ada", "garble")).stderr).toContain("malformed-frame");
  expect(await agent("ada")).toMatchObject({ status: 0, stderr: "" });
  const result = JSON.parse((await tournament.ended).stdout);
  expect(standing(result, "ada")).toMatchObject({ forfeits: 1, matches: 4, gain: expect.closeTo(1.25) });
});

test("a resumed tournament waits only for agents with matches left, and only until its deadline", async () => {
  const { cwd, args } = prepare();
  const flags = [...args, "--record", "record.jsonl"];
  async function playWithAda(...more) {
    const env = { ...process.env, CANDOR_TOKEN: "a join code", CANDOR_NAME: "ada" };
    const tournament = startCandor([...flags, ...more, "--json"], { cwd, env });
    const [url] = await tournament.printed(/ws:\/\/[\d.]+:\d+/);
    startProcess(process.execPath, [agentPath], { env: { ...env, CANDOR_URL: url } });
    return JSON.parse((await tournament.ended).stdout);
  }
  const whole = await playWithAda("--expect", "1");
  expect(await candorJson([...flags, "--resume"], { cwd })).toEqual(whole);

  const record = join(cwd, "record.jsonl");
  const withoutOneOfAdas = readFileSync(record, "utf8").replace(/^{"series":"0\/1\/2\/1\/trial".*\n/m, "");
  writeFileSync(record, withoutOneOfAdas);
  expect(await playWithAda("--resume")).toEqual(whole);
  writeFileSync(record, withoutOneOfAdas);
  const without = await candorJson([...flags, "--resume", "--deadline", "0.1"], { cwd });
  expect(without.forfeits).toMatchObject([{ strategy: "ada", cause: "absent", matches: 1 }]);
});

test("at its deadline a tournament starts without the agents that have not come", async () => {
  const { cwd, args } = prepare();
  expect(await candorJson([...args, "--expect", "3", "--deadline", "0.1"], { cwd })).toEqual(
    await candorJson(args, { cwd }),
  );
});
