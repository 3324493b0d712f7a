import { type Bundle, maskBytes, namesOf, type Query, queryOf } from "#bundles";
import { WIRE_LIMITS } from "#protocol";
import { indices } from "#support";
import type { Check } from "../check.js";
import type { Finding } from "../finding.js";
import { bundlesOf, describeQuery, type MockAuctioneer, type OpenAsk } from "../mock-auctioneer.js";
import { randomFor, someBundles, tellingItems } from "./samples.js";

const BYTE = 8;
const GROWTH = 4;

/** Whatever the agent's valuation is, a bundle must get the value that it gets when it is asked for alone. */
async function disagreement(
  auctioneer: MockAuctioneer,
  ask: OpenAsk,
  values: Float64Array,
): Promise<Finding | undefined> {
  let at = 0;
  for (const query of ask.queries) {
    for (const [place, bundle] of bundlesOf(query).entries()) {
      const [alone, value] = [await auctioneer.value(bundle), values[at++]];
      if (Math.abs(value - alone) <= auctioneer.tolerance) continue;
      const names = namesOf(bundle, auctioneer.items);
      return {
        status: "failed",
        message: "It gave one bundle two values, depending on how it was asked.",
        answers: [
          { bundle: names, value: alone, asked: `for ${describeQuery(queryOf([bundle]))}` },
          { bundle: names, value, asked: `as value number ${place + 1} for ${describeQuery(query)}` },
        ],
      };
    }
  }
  return undefined;
}

/** Sends the asks one by one, each after the answer to the last. */
async function tryAsks(
  auctioneer: MockAuctioneer,
  asks: readonly Query[][],
  extras?: object,
): Promise<Finding | undefined> {
  for (const queries of asks) {
    const ask = auctioneer.put(queries, extras);
    const finding = await disagreement(auctioneer, ask, await auctioneer.hear(ask));
    if (finding) return finding;
  }
  return undefined;
}

/** Unlike `queryOf`, it leaves items in the scope that no bundle holds. */
function within(scope: Bundle, bundles: readonly Bundle[], toggles: Bundle = []): Query {
  const query = queryOf([scope, ...bundles], toggles);
  return { ...query, count: bundles.length, masks: query.masks.subarray(maskBytes(scope)) };
}

/** Queries of different scopes and lengths, with no toggles. */
async function variedQueries(auctioneer: MockAuctioneer, count: number): Promise<Query[]> {
  const [items, random] = [await tellingItems(auctioneer, BYTE), randomFor("varied")];
  return indices(count).map((index) => queryOf(someBundles(items, 1 + (index % 3), random)));
}

const masks: Check = {
  name: "masks",
  title: "Reads which items a mask holds",
  advice:
    "Bit t of a mask, counted from the lowest bit, stands for the item at position scope[t] of the start message's " +
    "items. With up to 8 items in the scope, each of the count masks is one byte.",
  needs: ["repeatable"],
  async run(auctioneer) {
    const scope = await tellingItems(auctioneer, BYTE);
    const singles = scope.map((item) => [within(scope, [[item]])]);
    return tryAsks(auctioneer, [...singles, [within(scope, someBundles(scope, 12, randomFor("masks")))]]);
  },
};

const wideMasks: Check = {
  name: "wide-masks",
  title: "Reads masks of more than 8 items",
  advice:
    "A mask has stride = ceil(length of scope / 8) bytes. Bundle b holds scope[t] if byte b × stride + t div 8 has " +
    "bit t mod 8 set.",
  needs: ["masks"],
  async run(auctioneer) {
    if (auctioneer.items.length <= BYTE) return { status: "skipped", message: "The scenario has too few items." };
    const asks: Query[][] = [];
    // Just over one byte, exactly two, and more than fit a 64-bit integer.
    for (const width of [9, 16, 70]) {
      const scope = await tellingItems(auctioneer, width);
      const singles = scope.slice(-BYTE).map((item) => [item]);
      asks.push([within(scope, [...singles, ...someBundles(scope, BYTE, randomFor("wide"))])]);
    }
    return tryAsks(auctioneer, asks);
  },
};

const emptyScope: Check = {
  name: "empty-scope",
  title: "Answers a query whose scope is empty",
  advice: "With an empty scope the masks have no bytes, but there are still count bundles, all of them empty.",
  needs: ["masks"],
  run: (auctioneer) => tryAsks(auctioneer, [[queryOf([[], []])]]),
};

const toggles: Check = {
  name: "toggles",
  title: "Toggles items into and out of a bundle",
  advice:
    "Give the bundle's own value, then one value for each toggle: without that item if the bundle holds it, and with " +
    "it if not. Start from the bundle itself each time. A toggle is an item's position, and need not be in the scope.",
  needs: ["masks"],
  async run(auctioneer) {
    const items = await tellingItems(auctioneer, BYTE);
    const [first, rest] = [items.slice(0, 1), items.slice(1)];
    const mixed = within(items.slice(-5), someBundles(items.slice(-5), 4, randomFor("toggles")), items);
    const queries = [
      queryOf([first], rest),
      queryOf([first], first),
      queryOf([items], items),
      queryOf([[]], items),
      mixed,
    ];
    return tryAsks(
      auctioneer,
      queries.map((query) => [query]),
    );
  },
};

const batches: Check = {
  name: "batches",
  title: "Answers several queries in one ask",
  advice: "Go through the ask's queries in order, and send all their values in one flat list.",
  needs: ["masks"],
  run: async (auctioneer) => tryAsks(auctioneer, [await variedQueries(auctioneer, 6)]),
};

const pipelining: Check = {
  name: "pipelining",
  title: "Answers asks that come without waiting",
  advice: "Four asks may be open at once. Take them one at a time, in order, and lose none while you compute.",
  needs: ["masks"],
  async run(auctioneer) {
    const asks = (await variedQueries(auctioneer, WIRE_LIMITS.openAsks)).map((query) => auctioneer.put([query]));
    const answers: Float64Array[] = [];
    for (const ask of asks) answers.push(await auctioneer.hear(ask));
    for (const [index, ask] of asks.entries()) {
      const finding = await disagreement(auctioneer, ask, answers[index]);
      if (finding) return finding;
    }
    return undefined;
  },
};

const largeAsks: Check = {
  name: "large-asks",
  title: "Answers asks that grow with its pace",
  advice: "A quick bidder is asked for up to 65,536 values at once, in a frame of up to 1 MiB.",
  needs: ["masks"],
  async run(auctioneer) {
    const bundles = someBundles(await tellingItems(auctioneer, BYTE), 15, randomFor("large"));
    for (let count = 64; count <= WIRE_LIMITS.batchValues; count *= GROWTH) {
      const query = queryOf(indices(count).map((index) => bundles[index % bundles.length]));
      const [sentAt, ask] = [performance.now(), auctioneer.put([query])];
      const values = await auctioneer.hear(ask);
      const isSlow = GROWTH * (performance.now() - sentAt) > (1000 * auctioneer.timeout) / 5;
      const finding = await disagreement(auctioneer, ask, values);
      if (finding || isSlow) return finding;
    }
    return undefined;
  },
};

const asides: Check = {
  name: "heartbeats",
  title: "Ignores heartbeats, and what it does not know",
  advice: "Do nothing for a heartbeat or a type that you do not know, and ignore fields that you do not know.",
  needs: ["masks"],
  async run(auctioneer) {
    const queries = await variedQueries(auctioneer, 1);
    auctioneer.harness.send({ type: "heartbeat" });
    auctioneer.harness.send({ type: "from-a-later-version" });
    return tryAsks(auctioneer, [queries], { fromALaterVersion: true });
  },
};

export const QUERY_CHECKS = [masks, wideMasks, emptyScope, toggles, batches, pipelining, largeAsks, asides];
