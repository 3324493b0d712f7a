import { expect, test } from "vitest";
import { generateScenario } from "#scenarios";
import { fileWith } from "../helpers/auction.js";
import { candorJson, candorPath } from "../helpers/candor.js";
import { makeHosts } from "../helpers/hosts.js";
import { PYTHON, pythonBidderWith } from "../helpers/python.js";

const URL = "ws://auctioneer:8765";
const env = { ...process.env, CANDOR_TOKEN: "a join code for the test" };
const scenario = generateScenario({ bidders: 3, items: 24, seed: "cut" });
const PATIENCE = { timeout: 120_000, interval: 100 };

const command = (...words) => [process.execPath, candorPath, ...words];
const BIDDERS = {
  typescript: ({ name, valuation }) => command("bidder", URL, "--name", name, "--valuation", fileWith(valuation)),
  python: ({ name, valuation }) => [PYTHON, pythonBidderWith(valuation), URL, "--name", name],
};

/** The first bidder, whose link is the one to be cut, is written in `language`. */
function startAuction(hosts, language) {
  const flags = "--host 0.0.0.0 --expect 3 --seed cut --json --log --answer-timeout 300 --reconnect-timeout 300";
  const items = fileWith({ items: scenario.items });
  const auctioneer = hosts.get("auctioneer").start(command("auctioneer", items, ...flags.split(" ")), { env });
  const bidders = scenario.bidders.map((bidder, index) =>
    hosts.get(bidder.name).start(BIDDERS[index === 0 ? language : "typescript"](bidder), { env }),
  );
  async function finished() {
    const endings = await Promise.all([auctioneer, ...bidders].map(({ ended }) => ended));
    for (const { status, stderr } of endings) expect(status, stderr).toBe(0);
    const { cost, ...result } = JSON.parse(endings[0].stdout);
    // A second paragraph has the commitment, whose salt is new each time.
    const [outcome] = endings[1].stdout.split("\n\n");
    return { result, queries: cost.queries, outcome };
  }
  return { auctioneer, victim: bidders[0], finished };
}

/** Rules for the traffic between the auctioneer and one bidder. */
function filter(auctioneer, bidder, { incoming, outgoing = "accept" }) {
  // One script is one transaction. Between two, the link would be whole for long enough to finish the auction.
  auctioneer.nft(`flush ruleset
  table ip link {
    chain incoming { type filter hook input priority 0; ip saddr ${bidder.address} ip protocol tcp ${incoming}; }
    chain outgoing { type filter hook output priority 0; ip daddr ${bidder.address} ${outgoing}; }
  }`);
  return () => Number(/counter packets \d+ bytes (\d+)/.exec(auctioneer.nft("list ruleset"))[1]);
}

const CUTS = {
  "a black hole": { incoming: "drop", outgoing: "drop" },
  "a reset": { incoming: "reject with tcp reset" },
};

test.each([
  ["typescript", "a black hole", /Lost the auctioneer \(the auctioneer fell silent/],
  ["typescript", "a reset", /Lost the auctioneer \((?!the auctioneer fell silent)/],
  ["python", "a black hole", /Joined.*\nNo connection to \S+ \(the auctioneer fell silent/],
  ["python", "a reset", /Joined.*\nNo connection to \S+ \((?!the auctioneer fell silent)/],
])("a bidder in %s comes through %s with the result unchanged", async (language, cut, complaint) => {
  const hosts = makeHosts(["auctioneer", ...scenario.bidders.map(({ name }) => name)]);
  const setRules = (rules) => filter(hosts.get("auctioneer"), hosts.get("b0"), rules);
  const bytesSent = setRules({ incoming: "counter" });
  const whole = await startAuction(hosts, language).finished();

  // Counting bytes, not seconds, puts the cut halfway through the bidder's answers however busy the machine is.
  const half = Math.floor(bytesSent() / 2);
  expect(half).toBeGreaterThan(10_000);
  const bytesLost = setRules({ incoming: `quota over ${half} bytes counter ${CUTS[cut].incoming}` });
  const { auctioneer, victim, finished } = startAuction(hosts, language);
  await expect.poll(bytesLost, PATIENCE).toBeGreaterThan(0);
  setRules(CUTS[cut]);
  await victim.printed(complaint);
  expect(auctioneer.output.stderr).toContain("the auction started");
  expect(auctioneer.output.stderr).not.toContain("the auction finished");

  setRules({ incoming: "accept" });
  expect(await finished()).toEqual(whole);
  expect(whole.result.dropped).toEqual([]);
  const arrivals = auctioneer.output.stderr.match(/"bidder":"b0","state":"connected"/g);
  expect(arrivals.length).toBeGreaterThan(1);

  if (language === "python") return;
  const local = await candorJson(["run", fileWith(scenario), "--in-process", "--seed", "cut"]);
  expect(local).toMatchObject(whole.result);
});
