import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AgentProcess } from "#bidder/agent-process.js";
import { candor, candorJson, casePath, root, scratchFolder } from "./helpers/candor.js";
import { folderWith } from "./helpers/strategies.js";

const SHORT = ["tournament", casePath("tiny"), ..."--strategy truthful --repeats 2 --rounds 1 --timeout 60".split(" ")];
const HONEST = "export default { bid: (seat) => seat.value };";

test("a folder enters its strategy files, and says what it leaves out", async () => {
  const cwd = folderWith({
    "class/bob.ts": HONEST,
    "class/ada.mjs": Buffer.from(`\ufeff${HONEST}`, "utf16le"),
    "class/_helper.mjs": "export const factor = 1;",
    "class/._ada.mjs": "\0",
    "class/cyd.mjs.txt": HONEST,
  });
  const { stdout, stderr } = await candor([...SHORT, "--entrant", "class", "--json"], { cwd });
  expect(JSON.parse(stdout).entrants.map(({ name }) => name)).toEqual(["truthful", "ada", "bob"]);
  expect(stderr).toContain('Not entered from "class", being no strategy files: "cyd.mjs.txt".');
});

test("an entrant's code is never cached on disk", async () => {
  const [cwd, TMPDIR] = [folderWith({ "ada.ts": HONEST }), scratchFolder()];
  await candorJson([...SHORT, "--entrant", "ada.ts"], { cwd, env: { ...process.env, TMPDIR } });
  expect([...readdirSync(TMPDIR), ...readdirSync(cwd)]).toEqual(["ada.ts"]);
});

test("files that cannot load are all refused before any match, each with its line", async () => {
  const cwd = folderWith({
    "class/good.mjs": HONEST,
    "class/syntax.mjs": "\nexport default {{ };",
    "class/throws.ts": 'type Unused = string;\n\nthrow new Error("at the top");',
  });
  const { status, stderr } = await candor([...SHORT, "--entrant", "class", "--record", "record.jsonl"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /^candor: Cannot load class\/syntax.mjs, line 2: .*Unexpected token\nCannot load class\/throws.ts, line 3: at the top\n.*--skip-broken.\n$/,
  );
  expect(readdirSync(cwd)).toEqual(["class"]);
  const skipping = await candor([...SHORT, "--entrant", "class", "--skip-broken", "--json"], { cwd });
  expect(JSON.parse(skipping.stdout).entrants.map(({ name }) => name)).toEqual(["truthful", "good"]);
  expect(skipping.stderr).toMatch(/^Left out .*syntax.mjs.*\nLeft out .*throws.ts/);
  for (const command of [["check-bidder"], ["bidder", "ws://127.0.0.1:1", "--strategy"]]) {
    const refusal = await candor([...command, "class/throws.ts"], { cwd });
    expect(refusal).toMatchObject({ status: 2, stderr: "candor: Cannot load class/throws.ts, line 3: at the top\n" });
  }
});

test("check-bidder passes the template, and shows the line at which a strategy fails", async () => {
  const template = join(root, "examples/tournament/my-strategy.mjs");
  const { checks } = await candorJson(["check-bidder", "--timeout", "60", template]);
  expect(new Set(checks.map(({ status }) => status))).toEqual(new Set(["passed"]));

  const cwd = folderWith({ "my file.mjs": "export default {\n  bid: () => (bundle) => bundle.worth(),\n};" });
  const failed = await candor(["check-bidder", "--timeout", "60", "my file.mjs"], { cwd });
  expect(failed).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED.*\n +my file.mjs, line 2: bundle.worth is not/),
  });
});

test("nothing that an entrant keeps in a helper or a global outlasts its series, and helpers run as in Node", async () => {
  const entrant = (imports, lists) => `${imports}
export default { bid(seat) {
  for (const list of [${lists}]) if (list.push(0) !== seat.history.length + 1) throw new Error("it remembers");
  return seat.value;
} };`;
  const cwd = folderWith({
    "package.json": '{ "imports": { "#mapped": "./_mapped.mjs" } }',
    "_mapped.mjs": "export const seen = [];",
    "_live.mjs": "export let count = 0;\nexport const raise = () => count++;\nexport const seen = await [];",
    "_module.mjs": `import { count, raise } from "./_live.mjs";
for (let tries = 0; tries < 5 && count < 3; tries++) raise();
if (count !== 3) throw new Error("a binding is not live");
export { seen } from "./_live.mjs";`,
    "_common.cjs": "sloppy = [];\nmodule.exports = { seen: [] };",
    "_data.json": "[]",
    "_once.mjs": 'Object.defineProperty(Array.prototype, "sum", { value() {} });',
    "helped.mjs": entrant(
      `import { seen } from "./_module.mjs"; import * as mapped from "#mapped";
import common from "./_common.cjs"; import data from "./_data.json";`,
      "seen, mapped.seen, common.seen, data",
    ),
    "global.mjs": entrant("", "(globalThis.seen ??= [])"),
    "once.mjs": entrant('import "./_once.mjs";', ""),
  });
  const entrants = ["helped.mjs", "global.mjs", "once.mjs"].flatMap((file) => ["--entrant", file]);
  const flags = ["--rounds", "2", "--workers", "1", "--mechanism", "greedy-first-price"];
  expect(await candorJson([...SHORT, ...entrants, ...flags], { cwd })).toMatchObject({ matches: 28, forfeits: [] });
});

test("an edited helper stops a record from resuming, and a tournament under way", async () => {
  const cwd = folderWith({
    "_helper.mjs": "export const factor = 1;",
    "mine.mjs": `import "./_helper.mjs";\n${HONEST}`,
    "editor.mjs": `import { appendFileSync } from "node:fs";
export default { bid: (seat) => appendFileSync("_helper.mjs", " ") ?? seat.value };`,
  });
  const args = [...SHORT, "--workers", "1", "--entrant", "mine.mjs"];
  await candorJson([...args, "--record", "record"], { cwd });
  expect(await candor([...args, "--entrant", "editor.mjs"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"_helper.mjs" has changed'),
  });
  expect((await candor([...args, "--record", "record", "--resume"], { cwd })).stderr).toContain("differs: helpers");
});

test("a user's code is not handed our secrets", async () => {
  const tell = 'console.log("sees", Object.keys(process.env).filter((name) => /^CANDOR|^KEPT/.test(name)).join());';
  const decide = "export default { decide: ({ bidders }) => bidders.map(() => ({ bundle: [], payment: 0 })) };";
  const cwd = folderWith({ "entrant.mjs": tell + HONEST, "mechanism.mjs": tell + decide });
  const env = { PATH: process.env.PATH, KEPT: "1", CANDOR_TOKEN: "the join code", CANDOR_SECRET: "s" };
  const files = ["--entrant", "entrant.mjs", "--mechanism", "mechanism.mjs"];
  const { stderr } = await candor([...SHORT, ...files], { cwd, env: { ...env, CANDOR_QUEUE: "redis://:secret@" } });
  expect(new Set(stderr.match(/sees .*/g))).toEqual(new Set(["sees KEPT"]));
});

test("a command is told to reach loopback without a proxy", async () => {
  const agent = new AgentProcess(['echo "$no_proxy"'], { url: "", name: "", token: "" });
  await agent.exited;
  expect(agent.output).toMatch(/(^\*|127\.0\.0\.1)\n$/);
});

test("candor report reads a tournament's record, finished or not", async () => {
  const cwd = scratchFolder();
  const flags = [
    "--strategy",
    "noisy",
    "--repeats",
    "3",
    "--workers",
    "1",
    "--record",
    "r.jsonl",
    "--report",
    "direct.html",
  ];
  await candorJson([...SHORT, ...flags], { cwd });
  const read = (file) => readFileSync(join(cwd, file), "utf8");
  const reportOf = (text) => {
    writeFileSync(join(cwd, "part.jsonl"), text);
    return candor(["report", "part.jsonl"], { cwd });
  };
  const record = read("r.jsonl");
  expect(await reportOf(`\ufeff${record}\r\n`)).toMatchObject({ status: 0, stdout: "Wrote part.html.\n" });
  expect(read("part.html") === read("direct.html")).toBe(true);

  const without = (repeat) => record.replace(new RegExp(`^{"series":"0/${repeat}/.*\\n`, "m"), "");
  expect(await reportOf(without(2))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("2 of its 3 repeats"),
  });
  expect(read("part.html").includes(JSON.parse(record.split("\n")[0]).tournament.seed)).toBe(false);
  expect(await reportOf(without(1))).toMatchObject({ status: 2, stderr: expect.stringContaining("--resume") });
  expect(await reportOf(record.replace('"market"', '"m"'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("damaged"),
  });
});
