import { expect, test } from "vitest";
import { decode } from "#protocol";
import vectors from "../../../protocol/vectors.json" with { type: "json" };
import { connectAgent } from "../testing/agent.js";
import { host } from "../testing/host.js";
import { ada } from "../testing/market.js";
import { hashOf } from "./commitment.js";
import { digestOf } from "./hashes.js";

test("the commitment and the digest are those of the test vectors", () => {
  const { worked } = vectors;
  const [first, second] = decode(Buffer.from(worked.ask, "hex")).queries;
  const values = Float64Array.from(worked.values);
  const answers = [
    { query: first, values: values.subarray(0, 6) },
    { query: second, values: values.subarray(6) },
  ];
  expect(digestOf(answers)).toBe(worked.digest);
  expect(hashOf(worked)).toBe(worked.commitment);
});

test("a bidder can work out its digest from what crossed its socket, split rows included", async () => {
  const items = Array.from({ length: 40 }, (_, item) => `item ${item}`);
  const auction = await host({ items, expect: 1 });
  const agent = await connectAgent(auction.url, { name: "ada" }, { value: (bundle) => Math.min(bundle.length, 1) });
  const { digest } = await agent.hears("outcome");
  const queries = agent.heard.flatMap((message) => message.queries ?? []);
  expect(queries[0].toggles).toHaveLength(15);
  const valuesOf = (query) => Float64Array.from(agent.valuesFor({ queries: [query] }));
  expect(digest).toBe(digestOf(queries.map((query) => ({ query, values: valuesOf(query) }))));
});

test("two auctions with one seed have different commitments", async () => {
  const commitment = async () => {
    const agent = await connectAgent((await host({ expect: 1 })).url, { name: "ada" }, ada);
    return (await agent.hears("start")).commitment;
  };
  expect(await commitment()).not.toBe(await commitment());
});
