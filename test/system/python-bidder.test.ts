import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { randomOf } from "#bidder/strategies/strategy.js";
import { namesOf } from "#bundles";
import { generateScenario, valuationsOf } from "#scenarios";
import { MODELS } from "#scenarios/option-choices.js";
import { indices } from "#support";
import { compileValuation, VALUATION_KINDS } from "#valuations";
import { ITEM_NAMES, valuationsByKind } from "#valuations/testing/arbitraries.js";
import { fileWith, readJson, startAuctioneer, startBidder } from "../helpers/auction.js";
import { candor, root, scratchFolder, startProcess } from "../helpers/candor.js";
import { PYTHON, PYTHON_CLIENT, pythonBidder } from "../helpers/python.js";

const SPECTRUM = join(root, "examples/spectrum.json");
const env = { ...process.env, CANDOR_TOKEN: "a join code for the test" };
const startPython = (script, url, options) => startProcess(PYTHON, [script, url, "--name", "ada"], options);

async function auctionWith(startAda) {
  const rivals = readJson(SPECTRUM).bidders.slice(0, 2);
  const { url, ended } = await startAuctioneer(SPECTRUM, ["--expect", "3", "--seed", "python"], { env });
  for (const rival of rivals) startBidder(url, rival, [], { env });
  const ada = await startAda(url).ended;
  expect(ada.status, ada.stderr).toBe(0);
  const { cost: _, ...result } = JSON.parse((await ended).stdout);
  return { result, printed: ada.stdout };
}

test("the Python and JavaScript examples give the result of candor bidder with the same valuation", async () => {
  const valuation = readJson(join(root, "examples/valuation.json"));
  const { result } = await auctionWith((url) => startBidder(url, { name: "ada", valuation }, [], { env }));
  const python = await auctionWith((url) => startPython(pythonBidder, url, { env }));
  const script = await auctionWith((url) => startProcess("node", ["examples/bidder.mjs", url, "ada"], { env }));

  const ada = result.bidders.find(({ name }) => name === "ada");
  expect(ada.expectedValue).toBeGreaterThan(0);
  expect(python.result).toEqual(result);
  expect(script.result).toEqual(result);
  expect(Number(/paid (\S+)/.exec(python.printed)[1])).toBeCloseTo(ada.payment, 2);
});

test("it stops with the auctioneer's reason when its token is wrong", async () => {
  const { url } = await startAuctioneer(SPECTRUM, ["--expect", "1"], { env });
  const { status, stderr } = await startPython(pythonBidder, url, { env: { ...env, CANDOR_TOKEN: "a wrong one" } })
    .ended;
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(/^The auctioneer.*unauthorized.*\n$/),
  });
});

test("it passes every check of check-bidder", async () => {
  const { stdout } = await candor(["check-bidder", "--json", "--timeout", "60", "--", PYTHON, pythonBidder]);
  expect(new Set(JSON.parse(stdout).checks.map(({ status }) => status))).toEqual(new Set(["passed"]));
});

test("pip installs the package, with its types, from the checkout", async () => {
  const [source, target] = [scratchFolder(), scratchFolder()];
  cpSync(PYTHON_CLIENT, source, { recursive: true });
  const offline = ["--no-index", "--no-deps", "--no-build-isolation"];
  const pip = await startProcess(PYTHON, ["-m", "pip", "install", ...offline, "--target", target, source]).ended;
  expect(pip.status, pip.stderr).toBe(0);
  expect(existsSync(join(target, "candor_bidder/py.typed"))).toBe(true);
  expect(await startProcess(PYTHON, ["-m", "candor_bidder", "--help"], { cwd: target }).ended).toMatchObject({
    status: 0,
  });
});

/** What a Python expression gives for each `case` of a list. */
async function evaluated(expression, cases) {
  const program = `import json, sys, itertools, candor_bidder
print(json.dumps([${expression} for case in json.load(open(sys.argv[1]))]))`;
  const { stdout, stderr } = await startProcess(PYTHON, ["-c", program, fileWith(cases)], { cwd: PYTHON_CLIENT }).ended;
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test.each(VALUATION_KINDS)("the kind %s gives every bundle the value that it has in TypeScript", async (kind) => {
  const valuations = fc.sample(valuationsByKind(fc.nat(40).map((quarters) => quarters / 4))[kind], 150);
  const bundles = indices(2 ** ITEM_NAMES.length).map((mask) =>
    indices(ITEM_NAMES.length).filter((item) => (mask >> item) & 1),
  );
  const named = JSON.stringify(bundles.map((bundle) => bundle.map((item) => ITEM_NAMES[item])));
  const compiled = valuations.map((valuation) => compileValuation(valuation, ITEM_NAMES));
  expect(await evaluated(`list(map(candor_bidder.compile_valuation(case), ${named}))`, valuations)).toEqual(
    compiled.map((valuation) => bundles.map((bundle) => valuation.value(bundle))),
  );
});

test("an xor valuation is worth the best bid that a bundle contains", async () => {
  const xor = JSON.stringify({
    kind: "xor",
    bids: [
      { items: ["a", "b"], value: 12 },
      { items: ["c"], value: 5 },
    ],
  });
  const bundles = ["", "a", "ac", "ab", "abc"].map((names) => [...names]);
  expect(await evaluated(`candor_bidder.compile_valuation(${xor})(case)`, bundles)).toEqual([0, 0, 5, 12, 12]);
});

test("seat.random draws the numbers that it draws in JavaScript", async () => {
  const seeds = ["", "a seed", 'é"\n😀'];
  expect(await evaluated("list(itertools.islice(candor_bidder.randomness.uniform_stream(case), 600))", seeds)).toEqual(
    seeds.map((seed) => indices(600).map(randomOf({ seed }))),
  );
});

test.each([
  ["waits", "lambda seat: seat.value", 2, /Joined.*\n/],
  ["computes", 'lambda seat: lambda bundle: print("thinking", flush=True) or time.sleep(600)', 1, /thinking/],
])("Ctrl-C while it %s leaves the auction cleanly", async (_, bid, expected, sign) => {
  const auctioneer = await startAuctioneer(SPECTRUM, ["--expect", String(expected), "--log"]);
  const flags = [
    "--strategy",
    fileWith(`import time\nbid = ${bid}`, "ada.py"),
    "--valuation",
    join(root, "examples/valuation.json"),
  ];
  const ada = startProcess(PYTHON, ["-m", "candor_bidder", auctioneer.url, ...flags], { cwd: PYTHON_CLIENT });
  await ada.printed(sign);
  ada.child.kill("SIGINT");
  expect(await ada.ended).toMatchObject({ status: 130, stderr: "Joined as 'ada'. Each answer is due within 30 s.\n" });
  await auctioneer.printed(/"code":"left"/);
});

test("join() bids from within an event loop, as in a notebook, and an interruption leaves cleanly", async () => {
  const cell = `import asyncio, sys
from candor_bidder import join
async def cell():
    valuation = {"kind": "additive", "weights": {"x": 3}}
    print(join(sys.argv[1], lambda seat: seat.value, name="ada", valuation=valuation, on_status=print).bundle)
asyncio.new_event_loop().run_until_complete(cell())`;
  const start = async (expected) => {
    const flags = ["--expect", expected, "--mechanism", "exact-vcg", "--log"];
    const auctioneer = await startAuctioneer(fileWith({ items: ["x"] }), flags);
    return [auctioneer, startProcess(PYTHON, ["-u", "-c", cell, auctioneer.url], { cwd: PYTHON_CLIENT })];
  };
  expect((await (await start("1"))[1].ended).stdout).toMatch(/'x'/);
  const [auctioneer, ada] = await start("2");
  await ada.printed(/Joined/);
  ada.child.kill("SIGINT");
  expect((await ada.ended).stderr).toMatch(/KeyboardInterrupt\n$/);
  await auctioneer.printed(/"code":"left"/);
});

test("it tries again after a proxy's 408 and 429, but not after a 404, and reaches loopback without http_proxy", async () => {
  const statuses = [408, 429, 502, 404];
  const server = createServer().on("upgrade", (_, socket) => socket.end(`HTTP/1.1 ${statuses.shift()} No\r\n\r\n`));
  server.on("connect", (_, socket) => socket.end("HTTP/1.1 403 No\r\n\r\n"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const address = `127.0.0.1:${server.address().port}`;
  const proxied = { PYTHONPATH: process.env.PYTHONPATH, http_proxy: `http://${address}` };
  const { status, stderr } = await startPython(pythonBidder, `ws://${address}`, { env: proxied }).ended;
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/Cannot reach .*404\n$/) });
});

test.each(MODELS)("the bidders of %s have the values that they have in TypeScript", async (model) => {
  const scenario = generateScenario({ model, seed: 101 });
  const bundles = fc.sample(fc.subarray(indices(scenario.items.length)), 200);
  const named = JSON.stringify(bundles.map((bundle) => namesOf(bundle, scenario.items)));
  const specs = scenario.bidders.map(({ valuation }) => valuation);
  expect(await evaluated(`list(map(candor_bidder.compile_valuation(case), ${named}))`, specs)).toEqual(
    valuationsOf(scenario).map((valuation) => bundles.map((bundle) => expect.closeTo(valuation.value(bundle), 9))),
  );
});
