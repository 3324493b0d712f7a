import { queryOf } from "#bundles";
import { InputError, indices, printable, quote } from "#support";
import type { Check } from "../check.js";
import { Breakdown, shortList } from "../finding.js";
import { mishap } from "../mishaps.js";
import type { MockAuctioneer } from "../mock-auctioneer.js";
import { tellingItems } from "./samples.js";

/** The shell's statuses for a command that it cannot find or cannot run. */
const NOT_STARTED = [126, 127];
/** Round numbers come out below this when their bytes are read backwards. */
const GARBLED = 1e-200;

const NAME_ITEMS = "If it bids on items of its own, name them with --scenario FILE.";

const everything = (auctioneer: MockAuctioneer): number[] => indices(auctioneer.items.length);

export const greeting: Check = {
  name: "greeting",
  title: "Connects and says hello",
  advice:
    "Connect to the address in the environment variable CANDOR_URL, or put {url} in the command where the address " +
    'goes. Then send {type: "hello", version: 1, name, token} without waiting.',
  async run(auctioneer) {
    const { invitation, agent } = auctioneer.harness;
    const { name, token } = await auctioneer.hello().catch(async (error) => {
      await agent.stop();
      if (!NOT_STARTED.includes((await agent.exited).status ?? 0)) throw error;
      throw new InputError(`Cannot start the agent: ${printable(agent.output.trim())}`);
    });
    if (token !== invitation.token) {
      const message = `Its hello has ${token ? "the wrong" : "no"} token, so only an open auction would let it in.`;
      return { status: "failed", message, advice: "Send the environment variable CANDOR_TOKEN as the hello's token." };
    }
    if (name === invitation.name || auctioneer.setup.deals.length === 0) return undefined;
    return {
      status: "warning",
      message: `It calls itself ${quote(name)}. An auction allows that, but a tournament chooses its commands' names.`,
      advice: "To enter it as a command, send the environment variable CANDOR_NAME as the hello's name.",
    };
  },
};

export const firstAnswer: Check = {
  name: "first-answer",
  title: "Answers a query",
  async run(auctioneer) {
    const { items, isGenerated, deals } = auctioneer.setup;
    const onSale = `On sale: ${shortList(items.map(({ name }) => name))}.${isGenerated ? ` ${NAME_ITEMS}` : ""}`;
    auctioneer.advice =
      `Reply to each ask with {type: "answer", id, values}. ${onSale}` +
      (deals.length > 0 ? "" : " If it needs to be dealt a valuation, add --dealt.");
    auctioneer.admit();
    const [wanted] = await tellingItems(auctioneer, 1);
    const answers = [await auctioneer.statement([wanted]), await auctioneer.statement(everything(auctioneer))];
    if (answers.some(({ value }) => value > 0 && value < GARBLED)) {
      const advice = "Values sent as bytes are little-endian float64. A plain list of numbers will do too.";
      throw new Breakdown({ message: "Its values look garbled.", answers, advice });
    }
    if (answers.some(({ value }) => value > 0)) return undefined;
    return {
      status: "warning",
      message: "It values everything at 0, so the checks below prove little.",
      advice: onSale,
    };
  },
};

export const outcomes: Check = {
  name: "outcomes",
  title: "Takes an outcome, and plays the next match",
  advice:
    "An outcome's bundle lists names, and may be empty. Keep listening after it: until the end message, a tournament " +
    "may send another start, with another valuation, which may be of another kind.",
  async run(auctioneer) {
    const { deals } = auctioneer.setup;
    const items = await tellingItems(auctioneer, 8);
    const answers = new Set<string>();
    const matches = Math.max(2, deals.length);
    for (const match of indices(matches)) {
      if (match > 0) auctioneer.start(match);
      const values: number[] = [];
      for (const item of items) values.push(await auctioneer.value([item]));
      answers.add([...values, await auctioneer.value(everything(auctioneer))].join());
      await auctioneer.finish(match === 0 ? [] : items.slice(0, 2));
    }
    if (answers.size > 1 || new Set(deals.map((deal) => JSON.stringify(deal))).size < 2) return undefined;
    return {
      status: "warning",
      message: "Its answers stayed the same when it was dealt another valuation.",
      advice: "For a tournament, read the valuation of every start message: it is what your score is measured by.",
    };
  },
};

export const ending: Check = {
  name: "end",
  title: "Stops at the end",
  advice: "On the end message, close the connection, and end the program with status 0.",
  async run({ harness, timeout, advice }) {
    harness.end();
    // The process's end and its connection's can be noticed in either order.
    const events = [await harness.next(timeout)];
    if (["closed", "exited"].includes(events[0].type)) events.push(await harness.next(timeout));
    for (const event of events) {
      if (event.type === "silence") return { status: "warning", message: "It kept running after the end." };
      if (event.type === "exited") {
        if (event.status !== 0) throw new Breakdown({ message: `It ${event.how}.` });
      } else if (event.type === "hello") return { status: "failed", message: "It connected again after the end." };
      else if (event.type !== "closed") {
        throw await mishap(event, harness, { due: "nothing more", seconds: timeout, advice });
      }
    }
    if (!events.some((event) => event.type === "closed" && !event.isClean)) return undefined;
    const message = "It did not close the connection properly, so an auctioneer would wait for it to come back.";
    return { status: "warning", message };
  },
};

/** It needs an agent of its own, since one that does not come back is of no further use. */
export const reconnecting: Check = {
  name: "reconnecting",
  title: "Comes back after a lost connection (optional)",
  advice:
    "When the connection closes with no end or error, connect again and send the same hello. Forget the asks of the " +
    "old connection.",
  async run(auctioneer) {
    const query = queryOf([everything(auctioneer)]);
    const first = await auctioneer.hello();
    auctioneer.admit();
    await auctioneer.ask(query);
    auctioneer.put([query]);
    auctioneer.harness.cut();
    const second = await auctioneer.hello(auctioneer.timeout).catch((error) => {
      if (!(error instanceof Breakdown)) throw error;
      return undefined;
    });
    if (!second) return { status: "warning", message: "It did not come back, so a lost connection would drop it." };
    if (!first.secret || (["name", "token", "secret"] as const).some((field) => first[field] !== second[field])) {
      return {
        status: "warning",
        message: "It came back without the name, token and secret of its first hello, so it may be turned away.",
        advice: "Make up a random secret once, when the program starts, and send it in every hello.",
      };
    }
    auctioneer.admit();
    await auctioneer.ask(query);
    return undefined;
  },
};
