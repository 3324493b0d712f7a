import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, startAuctioneer, startBidder } from "../helpers/auction.js";
import { candor, casePath, scratchFolder, startCandor } from "../helpers/candor.js";

function makeCertificate(subjectAltName) {
  const folder = scratchFolder();
  const [cert, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=candor";
  const files = ["-keyout", key, "-out", cert, "-addext", `subjectAltName=${subjectAltName}`];
  execFileSync("openssl", [...request.split(" "), ...files], { stdio: "pipe" });
  return { cert, key };
}

test("over wss://, a bidder trusts the given authority and no other", async () => {
  const { cert, key } = makeCertificate("IP:127.0.0.1");
  const { url, ended } = await startAuctioneer(casePath("tiny"), ["--cert", cert, "--key", key]);
  expect(url).toMatch(/^wss:/);
  const { bidders } = readJson(casePath("tiny"));

  for (const [address, flags] of [
    [url, []],
    [url, ["--ca", makeCertificate("IP:127.0.0.1").cert]],
    [url.replace("127.0.0.1", "localhost"), ["--ca", cert]],
  ]) {
    const doubter = await startBidder(address, bidders[0], flags).ended;
    expect(doubter).toMatchObject({ status: 1, stderr: expect.stringContaining("--ca") });
  }

  const plain = await startBidder(url.replace("wss:", "ws:"), bidders[0], ["--retry", "0.1"]).ended;
  expect(plain).toMatchObject({ status: 1, stderr: expect.stringContaining("use wss://") });

  const trusting = await Promise.all(bidders.map((bidder) => startBidder(url, bidder, ["--ca", cert]).ended));
  expect(trusting.map(({ status }) => status)).toEqual([0, 0]);
  expect(JSON.parse((await ended).stdout)).toMatchObject({ certified: true, dropped: [] });
});

test("a tournament serves wss:// under its public URL", async () => {
  const { cert, key } = makeCertificate("DNS:localhost");
  const spare = createServer().listen(0, "127.0.0.1");
  await once(spare, "listening");
  const { port } = spare.address();
  await once(spare.close(), "close");
  const flags = `--strategy shading --repeats 2 --rounds 1 --timeout 60 --expect 1 --json --port ${port}`.split(" ");
  const tls = ["--cert", cert, "--key", key, "--public-url", `https://localhost:${port}`];
  const tournament = startCandor(["tournament", casePath("tiny"), ...flags, ...tls]);
  const [url] = await tournament.printed(/wss?:\S+/);
  expect(url).toBe(`wss://localhost:${port}`);

  const agent = ["bidder", url, "--name", "ada", "--dealt"];
  expect(await candor(agent)).toMatchObject({ status: 1, stderr: expect.stringContaining("--ca") });
  expect(await candor([...agent, "--ca", cert])).toMatchObject({ status: 0 });
  const { standings } = JSON.parse((await tournament.ended).stdout);
  expect(standings.find(({ strategy }) => strategy === "ada")).toMatchObject({ matches: 4, forfeits: 0 });
});
