// What one log promises for all four kinds of record.
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { verifyRecord } from "#auctioneer";
import { Random } from "#random";
import { indices } from "#support";
import { decided } from "../../packages/auctioneer/testing/market.js";
import { recordPath, storedValues } from "../../packages/auctioneer/testing/records.js";
import { candor, casePath, scratchFolder, startCandor } from "../helpers/candor.js";

const words = (text) => text.split(" ");
const sizeOf = (path) => statSync(path, { throwIfNoEntry: false })?.size ?? -1;

/** All that the file held stays, but for one torn entry, and nothing is stored twice. */
function expectAppended(record, held, { bytes }) {
  const kept = held.subarray(0, -4096);
  expect(readFileSync(record).subarray(0, kept.length).equals(kept)).toBe(true);
  expect(sizeOf(record)).toBeLessThan(1.02 * bytes.length);
}

const KINDS = {
  auction: {
    args: ["run", casePath("medium"), "--processes", "2"],
    moments: 9,
    figuresOf: decided,
    async expectKept(record, _, { figures: { cost } }) {
      // Whatever was asked again would be stored again.
      expect([storedValues(record), (await verifyRecord(record)).status]).toEqual([cost.queries, "valid"]);
    },
  },
  class: {
    args: words("classroom --port 0 --expect 1 --auctions 40 --mechanism greedy-first-price"),
    figuresOf: ({ rows }) => rows,
    async join({ printed }) {
      const [url] = await printed(/ws:\/\/\S+/);
      const env = { ...process.env, CANDOR_SECRET: "the long secret of ada" };
      return startCandor(["bidder", url, ...words("--name ada --dealt --strategy shading")], { env });
    },
  },
  tournament: {
    args: ["tournament", casePath("small"), ...words("--strategy noisy --strategy learning --repeats 12 --rounds 2")],
    figuresOf: (result) => result,
  },
  experiment: {
    args: words("experiment --repeats 100 --mechanism wrapped-midr"),
    figuresOf: ({ rows }) => rows.map(({ seconds, ...row }) => row),
  },
};

describe.each(Object.entries(KINDS))("the record of a(n) %s", (_, kind) => {
  const { args, moments = 4, figuresOf, expectKept = expectAppended } = kind;
  const start = (record, ...more) => {
    const run = startCandor([...args, "--seed", "s", "--json", "--record", record, ...more], { detached: true });
    const joining = kind.join?.(run).catch(() => {});
    const ended = run.ended.finally(async () => (await joining)?.child.kill("SIGKILL"));
    const grownTo = (size) =>
      vi.waitUntil(() => sizeOf(record) >= size || run.child.exitCode !== null, { timeout: 300_000, interval: 1 });
    return { child: run.child, ended, grownTo };
  };
  const figuresAfter = async ({ ended }) => {
    const { status, stdout, stderr } = await ended;
    expect(status, stderr).toBe(0);
    return figuresOf(JSON.parse(stdout));
  };

  const whole = {};
  const uninterrupted = async () => {
    const record = recordPath();
    whole.figures ??= await figuresAfter(start(record));
    whole.bytes ??= readFileSync(record);
    return { ...whole, size: whole.bytes.length };
  };
  const expectResumes = async (record) => {
    const held = readFileSync(record);
    expect(await figuresAfter(start(record, "--resume"))).toEqual(whole.figures);
    await expectKept(record, held, whole);
  };

  test("killed at seeded moments, some in mid-write, it resumes to the same result", async () => {
    const [{ size }, random] = [await uninterrupted(), new Random("moments")];
    for (const moment of indices(moments)) {
      const record = recordPath();
      const { child, ended, grownTo } = start(record);
      await grownTo(moment === 0 ? 0 : random.uniform() ** 2 * size);
      // The whole process group, or the command alone.
      if (child.exitCode === null) process.kill(moment % 2 ? child.pid : -child.pid, "SIGKILL");
      await ended;
      if (moment % 3 === 1) truncateSync(record, Math.max(0, sizeOf(record) - 1 - random.below(200)));
      await expectResumes(record);
    }
  });

  test("a full disk gives a clear error, and it resumes once there is room", async () => {
    const [{ size }, disk] = [await uninterrupted(), scratchFolder()];
    execFileSync("mount", ["-t", "tmpfs", "-o", `size=${Math.round(size / 2)}`, "tmpfs", disk]);
    onTestFinished(() => void execFileSync("umount", ["--lazy", disk]));
    const record = join(disk, "record");
    const message = expect.stringMatching(/the disk is full.*--resume/);
    expect(await start(record).ended).toMatchObject({ status: 1, stdout: "", stderr: message });
    execFileSync("mount", ["-o", `remount,size=${2 * size}`, disk]);
    await expectResumes(record);
  });

  test("a second writer is refused, and the first is none the worse", async () => {
    const [{ size, figures }, record] = [await uninterrupted(), recordPath()];
    const first = start(record);
    await first.grownTo(size / 8);
    process.kill(-first.child.pid, "SIGSTOP");
    const second = await start(record, "--resume").ended;
    process.kill(-first.child.pid, "SIGCONT");
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("being written by another process") });
    expect(await figuresAfter(first)).toEqual(figures);
    await expectResumes(record);
  });

  test("one changed digit is noticed", async () => {
    const [{ bytes, size }, record] = [await uninterrupted(), recordPath()];
    const digit = bytes.findIndex((byte, at) => at > size / 2 && byte >= 0x32 && byte <= 0x39);
    writeFileSync(record, bytes.with(digit, bytes[digit] ^ 1));
    const refusal = { status: 2, stderr: expect.stringContaining("damaged") };
    expect(await start(record, "--resume").ended).toMatchObject(refusal);
    expect(await candor(["report", record])).toMatchObject(refusal);
  });
});
