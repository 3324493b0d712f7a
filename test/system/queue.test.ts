import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { Redis } from "ioredis";
import { expect, onTestFinished, test, vi } from "vitest";
import { candor, candorJson, casePath, root, scratchFolder, startCandor, startProcess } from "../helpers/candor.js";
import { folderWith, isRunning, SPINNING } from "../helpers/strategies.js";

const PASSWORD = "open-sesame";
const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;
const SHORT = ["tournament", casePath("tiny"), "--seed", "s", "--repeats", "2", "--strategy", "shading"];

const WAITING = "bull:candor-matches:wait";
const jobKeys = (redis) => redis.keys("bull:candor-matches:series-*");
const leftovers = async (redis) => [
  ...(await redis.lrange(WAITING, 0, -1)),
  ...(await jobKeys(redis)),
  ...(await redis.keys("*:tournament:*")),
];
const untilQueued = (redis) => vi.waitUntil(() => redis.llen(WAITING), 60_000);

async function silentServer() {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return server;
}

async function startRedis(...more) {
  const probe = await silentServer();
  const { port } = probe.address();
  await once(probe.close(), "close");
  const flags = ["--port", String(port), "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD];
  const server = startProcess("redis-server", [...flags, ...more], { cwd: scratchFolder() });
  await server.printed(/Ready to accept connections/);
  const redis = new Redis(urlOf(port), { lazyConnect: true }).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  return { port, url: urlOf(port), server, redis };
}

async function startWorker(url, ...flags) {
  const worker = startCandor(["worker", "--queue", url, "--workers", "1", ...flags]);
  await worker.printed(/Waiting for matches/);
  return worker;
}

test("two workers of which one is killed give the standings of a local run", async () => {
  const { url } = await startRedis();
  const record = join(scratchFolder(), "record.jsonl");
  const args = ["tournament", casePath("small"), "--seed", "s"];
  const victim = await startWorker(url);
  const queued = candorJson([...args, "--queue", url, "--record", record]);
  const lines = () => (existsSync(record) ? readFileSync(record, "utf8").split("\n").length : 0);
  const untilLines = (count) => vi.waitUntil(() => lines() > count, { timeout: 300_000, interval: 5 });
  // The victim plays some alone and then stands still, so that each has its share however the cores are divided.
  await untilLines(10);
  victim.child.kill("SIGSTOP");
  const survivor = await startWorker(url);
  await untilLines(lines() + 10);
  victim.child.kill("SIGCONT");
  await untilLines(lines() + 30);
  victim.child.kill("SIGKILL");

  const result = await queued;
  expect(result).toEqual(await candorJson(args));
  survivor.child.kill("SIGTERM");
  const { status, stderr } = await survivor.ended;
  expect(status).toBe(0);
  expect(Number(/([\d,]+) matches\.\n$/.exec(stderr)[1].replace(",", ""))).toBeLessThan(result.matches);
});

test("an interrupted tournament withdraws its jobs", async () => {
  const { url, redis } = await startRedis();
  const tournament = startCandor([...SHORT, "--queue", url]);
  await untilQueued(redis);
  tournament.child.kill("SIGINT");
  expect(await tournament.ended).toMatchObject({ signal: "SIGINT" });
  expect(await leftovers(redis)).toEqual([]);
});

test("a worker runs an entrant's code only when allowed to", async () => {
  const { url } = await startRedis();
  const args = [...SHORT, "--entrant", join(root, "examples/tournament/my-strategy.mjs")];
  const wary = await startWorker(url);
  expect(await candor([...args, "--queue", url])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--allow-entrants"),
  });
  wary.child.kill("SIGTERM");
  await wary.ended;
  await startWorker(url, "--allow-entrants");
  expect(await candorJson([...args, "--queue", url])).toEqual(await candorJson(args));
});

test("a Redis that refuses, dies, is gone or is silent ends the command, and the password is never shown", async () => {
  const { url, port, server } = await startRedis();
  const expectFailure = ({ status, stderr }, message) => {
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
    expect(stderr).not.toMatch(/sesame|\n\s+at /);
  };
  expectFailure(await candor([...SHORT, "--queue", urlOf(port, "shut-sesame")]), /WRONGPASS/);

  const waiting = startCandor([...SHORT, "--queue", url]);
  await waiting.printed(/No worker is connected/);
  server.child.kill("SIGKILL");
  expectFailure(await waiting.ended, /Lost Redis at redis:\/\/127/);
  expectFailure(await candor(["worker", "--queue", url]), /Cannot use Redis .*ECONNREFUSED/);
  expectFailure(await candor([...SHORT, "--queue", urlOf((await silentServer()).address().port)]), /no reply/);
});

test.each([
  ["is flushed", (redis) => redis.flushall()],
  ["evicts the jobs' data", async (redis) => redis.del(await jobKeys(redis))],
  ["evicts the list of jobs", (redis) => redis.del(WAITING)],
])("a tournament goes on if Redis %s", async (_, lose) => {
  const { url, redis } = await startRedis();
  const queued = candorJson([...SHORT, "--queue", url]);
  await untilQueued(redis);
  await lose(redis);
  await startWorker(url);
  expect(await queued).toEqual(await candorJson(SHORT));
});

test("a job does not hold the scenario", async () => {
  const { url, redis } = await startRedis();
  startCandor([...SHORT.with(1, casePath("medium")), "--queue", url]);
  await untilQueued(redis);
  expect(await redis.hstrlen((await jobKeys(redis))[0], "data")).toBeLessThan(300);
});

test("a Redis that fills up is named, and is left with no job", async () => {
  const { url, redis } = await startRedis();
  const args = ["tournament", casePath("medium"), "--queue", url];
  const filling = startCandor(args);
  await untilQueued(redis);
  // The lost job cannot be queued again.
  await redis.config("SET", "maxmemory", 1);
  await redis.del(`bull:candor-matches:${await redis.lpop(WAITING)}`);
  expect(await filling.ended).toMatchObject({ status: 1, stderr: expect.stringContaining("is full") });
  expect(await leftovers(redis)).toEqual([]);
});

test("a user without CLIENT LIST or INFO can play, and the workers of another database are not counted", async () => {
  const { url, port } = await startRedis("--user", "ada", "on", ">pass", "~*", "+@all", "-@dangerous");
  const restricted = `redis://ada:pass@127.0.0.1:${port}/2`;
  const queued = candorJson([...SHORT, "--queue", restricted]);
  await startWorker(`${url}/1`);
  const [count] = await startCandor([...SHORT, "--queue", url]).printed(/(No|\d+) workers? (is )?connected/);
  expect(count).toBe("No worker is connected");
  await startWorker(restricted);
  expect((await queued).forfeits).toEqual([]);
});

test.each(["rediss", "REDISS"])("%s:// begins with TLS, and names the server", async (scheme) => {
  const greeting = new Promise((resolve) => {
    const server = createTlsServer({ SNICallback: resolve }).on("tlsClientError", ({ code }) => resolve(code));
    onTestFinished(() => void server.close());
    server.listen(0, "localhost", () => {
      startCandor(["worker", "--queue", `${scheme}://:${PASSWORD}@localhost:${server.address().port}`]);
    });
  });
  expect(await greeting).toBe("localhost");
});

test("an experiment gives its local rows through the queue, where a worker may run its mechanism", async () => {
  const { url } = await startRedis();
  const mechanisms = ["--mechanism", "exact-vcg", "--mechanism", "examples/bundle-greedy.mjs"];
  const args = ["experiment", "--bidders", "2,3", "--items", "4", "--repeats", "3", "--seed", "s", ...mechanisms];
  const wary = await startWorker(url);
  expect((await candor([...args, "--queue", url])).stderr).toContain("needs --allow-entrants");
  wary.child.kill("SIGTERM");
  await wary.ended;
  await startWorker(url, "--allow-entrants");
  const untimed = ({ rows }) => rows.map(({ seconds, ...row }) => row);
  expect(untimed(await candorJson([...args, "--queue", url]))).toEqual(untimed(await candorJson(args)));
});

test("a worker runs each study's own helpers, and gives up a mechanism that spins when its study ends", async () => {
  const { url } = await startRedis();
  const worker = await startWorker(url, "--allow-entrants");
  const folder = folderWith({
    "spins.mjs": SPINNING,
    "mine.mjs": `import { price } from "./price.mjs";
export default { decide: ({ bidders }) => bidders.map(() => ({ bundle: [], payment: price })) };`,
  });
  const experiment = (file) => ["experiment", casePath("tiny"), "--mechanism", join(folder, file), "--queue", url];
  const hung = startCandor([...experiment("spins.mjs"), "--repeats", "4"]);
  const [, pid] = await worker.printed(/spins in (\d+)/);
  hung.child.kill("SIGINT");
  for (const price of [1, 40]) {
    writeFileSync(join(folder, "price.mjs"), `export const price = ${price};`);
    expect((await candorJson(experiment("mine.mjs"))).rows[0].expectedRevenue).toBe(2 * price);
  }
  expect(isRunning(pid)).toBe(false);
});

test("a worker refuses the study of another engine", async () => {
  const { url, redis } = await startRedis();
  const queued = startCandor([...SHORT, "--queue", url]);
  await untilQueued(redis);
  const [key] = await redis.keys("*:tournament:*");
  await redis.set(key, (await redis.get(key)).replace(/("candor":"[\d.]+)\+\d+/, "$1+2"));
  await startWorker(url);
  expect(await queued.ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the tournament has [\d.]+\+2/),
  });
});
