import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { joinAuction } from "#bidder";
import { startAuctioneer } from "../helpers/auction.js";
import { candor, candorJson, candorPath, casePath, root, startCandor, startProcess } from "../helpers/candor.js";
import { PYTHON, PYTHON_CLIENT } from "../helpers/python.js";
import { folderWith, TWINS } from "../helpers/strategies.js";

const env = { ...process.env, CANDOR_PYTHON: PYTHON };
const SHORT = [casePath("tiny"), ..."--strategy truthful --repeats 2 --rounds 1 --seed s --timeout 60".split(" ")];

test("one strategy in both languages gets the same standings from a folder, as a command and over the network", async () => {
  const commands = {
    "js command": `"${process.execPath}" "${candorPath}" bidder {url} --strategy twin.mjs`,
    "py command": `${PYTHON} -m candor_bidder --strategy twin.py`,
  };
  const cwd = folderWith({
    ...TWINS,
    "class/js.mjs": TWINS["twin.mjs"].replace('"twin"', '"js folder"'),
    "class/py folder.py": TWINS["twin.py"],
    "t.json": JSON.stringify({
      generate: { bidders: 2, items: 5 },
      mechanisms: ["wrapped-midr", "greedy-first-price"],
      entrants: Object.entries(commands).map(([name, command]) => ({ name, command })),
    }),
  });
  const flags = ["--rounds", "3", "--entrant", "class", "--expect", "4", "--json"];
  const tournament = startCandor(["tournament", "t.json", ...SHORT.slice(1), ...flags], { cwd, env });
  const [url] = await tournament.printed(/ws:\/\/[\d.]+:\d+/);
  const options = { cwd, env: { ...env, PYTHONPATH: PYTHON_CLIENT } };
  const agents = [
    startCandor(["bidder", url, "--strategy", "twin.mjs", "--name", "js network"], options),
    startCandor(["bidder", url, "--strategy", "twin.py", "--name", "py network"], options),
    startProcess(PYTHON, ["-m", "candor_bidder", url, "--strategy", "twin.py", "--name", "py package"], options),
  ];
  // A program is not evaluated afresh for each series, so it counts its matches by the history.
  const source = TWINS["twin.mjs"].replace("++played", "(history.length + 1)");
  const { default: strategy } = await import(join(folderWith({ "program.mjs": source }), "program.mjs"));
  await joinAuction({ ...strategy, url, name: "js library" });

  const { standings, forfeits } = JSON.parse((await tournament.ended).stdout);
  expect(forfeits).toEqual([]);
  for (const { ended } of agents) expect((await ended).status).toBe(0);
  for (const mechanism of ["wrapped-midr", "greedy-first-price"]) {
    const twins = standings.filter((one) => one.mechanism === mechanism && one.strategy !== "truthful");
    expect(Math.abs(twins[0].gain)).toBeGreaterThan(0.1);
    expect(twins.map(({ strategy: _, ...figures }) => figures)).toEqual(
      Array(8).fill({ ...twins[0], strategy: undefined }),
    );
  }
});

test("a Python entrant needs nothing installed, may print and import a helper, and leaves no files", async () => {
  const cwd = folderWith({
    // Without the site module, Python finds no package at all.
    python: `#!/bin/sh\nexec ${PYTHON} -S "$@"`,
    "class/_helper.py": "FACTOR = 0.8",
    "class/ada.py":
      'import _helper\nname = "Ada"\nprint("noise")\nbid = lambda seat: lambda b: _helper.FACTOR * seat.value(b)',
    "class/json.py": Buffer.from("\ufeffimport json\r\nbid = json.loads and (lambda seat: seat.value)", "utf16le"),
  });
  chmodSync(join(cwd, "python"), 0o755);
  const options = { cwd: join(cwd, "class"), env: { ...env, CANDOR_PYTHON: join(cwd, "python") } };
  const { standings } = await candorJson(["tournament", ...SHORT, "--strategy", "shading", "--entrant", "."], options);
  const gains = Object.fromEntries(standings.map(({ strategy, gain }) => [strategy, gain]));
  expect(gains).toEqual({ truthful: 0, json: 0, shading: gains.shading, Ada: expect.closeTo(gains.shading, 9) });
  expect(readdirSync(options.cwd)).toEqual(["_helper.py", "ada.py", "json.py"]);
});

test("nothing that a Python entrant keeps in its helpers outlasts its series", async () => {
  const cwd = folderWith({
    "_helper.py": "seen = []",
    "_folder/deep.py": "seen = []",
    "mine.py": `import numpy
import _helper
def bid(seat):
    from _folder import deep
    for seen in (_helper.seen, deep.seen):
        assert len(seen) == len(seat.history), "it remembers"
        seen.append(numpy.zeros(1))
    return seat.value`,
  });
  const flags = ["--entrant", "mine.py", "--rounds", "2", "--workers", "1"];
  expect(await candorJson(["tournament", ...SHORT, ...flags], { cwd, env })).toMatchObject({
    matches: 12,
    forfeits: [],
  });
});

test("a Python entrant's forfeit gives the file and line, as a command's does", async () => {
  const answering = (act) => `import sys\ndef bid(seat):\n    def answer(bundle):\n        ${act}\n    return answer`;
  const cwd = folderWith({
    "class/divides.py": answering("return 1 / 0"),
    "class/exits.py": answering("sys.exit(3)"),
    "class/forgets.py": answering("pass"),
    "class/misnames.py": answering('return seat.value(["nothing"])'),
    "class/reads.py": answering("return input()"),
  });
  const command = `${PYTHON} -m candor_bidder --strategy class/divides.py`;
  const { forfeits } = await candorJson(["tournament", ...SHORT, "--entrant", "class", "--command", command], {
    cwd,
    env,
  });
  expect(forfeits.map(({ reason }) => reason)).toEqual([
    "divides.py, line 4: ZeroDivisionError: division by zero",
    "exits.py, line 4: SystemExit: 3",
    "forgets.py: TypeError: answered with NoneType, not a number",
    "misnames.py, line 4: ValueError: 'nothing' is not an item on sale",
    "reads.py, line 4: EOFError: EOF when reading a line",
    expect.stringContaining("divides.py, line 4: ZeroDivisionError"),
  ]);
});

test("Python files that cannot load are refused, and so is a Python that is not there", async () => {
  const cwd = folderWith({
    "class/colon.py": "\ndef bid(seat)\n",
    "class/empty.py": "",
    "class/needs.py": "import absent",
  });
  expect(await candor(["tournament", ...SHORT, "--entrant", "class"], { cwd, env })).toMatchObject({
    status: 2,
    stderr: `candor: Cannot load class/colon.py, line 2: SyntaxError: expected ':'
Cannot load class/empty.py: TypeError: it must define a function bid(seat)
Cannot load class/needs.py, line 1: ModuleNotFoundError: No module named 'absent'
`,
  });
  const without = await candor(["check-bidder", "class/empty.py"], { cwd, env: { ...env, CANDOR_PYTHON: "/absent" } });
  expect(without).toMatchObject({ status: 2, stderr: expect.stringContaining("CANDOR_PYTHON") });
});

test("the Python template passes check-bidder, and bids in an auction with a valuation of its own", async () => {
  const template = join(root, "examples/tournament/my_strategy.py");
  const { checks } = await candorJson(["check-bidder", "--timeout", "60", template], { env });
  expect(new Set(checks.map(({ status }) => status))).toEqual(new Set(["passed"]));

  const { url } = await startAuctioneer("examples/spectrum.json", [
    "--expect",
    "1",
    "--mechanism",
    "greedy-first-price",
  ]);
  const outcome = await candorJson(["bidder", url, "--strategy", template, "--valuation", "examples/valuation.json"], {
    env,
  });
  expect(outcome).toMatchObject({ name: "my_strategy", payment: (95 + 80) / 2, digestConfirmed: true });
});
