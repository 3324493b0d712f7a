import type { ErrorCode } from "#protocol";
import { counted, printable, quote } from "#support";
import type { AgentEvent, AgentHarness } from "./agent-harness.js";
import { Breakdown } from "./finding.js";

/** The time that an agent gets to say why it hung up. */
const LAST_WORDS_SECONDS = 3;

const MENDS = new Map<ErrorCode, string>([
  ["malformed-frame", "Send each message as one binary frame that holds one MessagePack map, with text for its keys."],
  ["unsupported-version", "Send version: 1 in the hello."],
  ["nested-frame", "The values of an answer are one flat list."],
  ["oversized-frame", "Send only the values that were asked for."],
]);

export interface Wait {
  /** As in "while … was due". */
  readonly due: string;
  readonly seconds: number;
  /** For an agent that hangs, hangs up or ends. */
  readonly advice?: string;
}

/** Puts into words whatever came in place of the message that was due. */
export async function mishap(
  event: AgentEvent,
  harness: AgentHarness,
  { due, seconds, advice }: Wait,
): Promise<Breakdown> {
  const breakdown = (message: string, mend = advice): Breakdown => new Breakdown({ message, advice: mend });
  const gone = (deed: string, before: string): Breakdown => {
    const { exception, output } = harness.agent;
    // One that takes its leave speaks the protocol, and needs no advice on it.
    const mend = event.type === "leave" ? "" : advice;
    if (exception) return breakdown(`${printable(exception)}\nIt ${deed} before it ${before}.`, mend);
    return breakdown(`It ${deed} before it ${before}.${output.trim() ? " What it printed may say why." : ""}`);
  };
  switch (event.type) {
    case "fault": {
      const { code, message } = event.fault;
      return breakdown(`It sent a frame that an auctioneer refuses (${code}): ${printable(message)}.`, MENDS.get(code));
    }
    case "silence": {
      const lapse = harness.isConnected ? `did not send ${due}` : "did not connect";
      return breakdown(`It ${lapse} within ${counted(seconds, "second")}. If it is only slow, raise --timeout.`);
    }
    case "exited":
      return gone(event.how, harness.isConnected ? `sent ${due}` : "connected");
    case "closed": {
      const last = await harness.next(LAST_WORDS_SECONDS);
      return gone(last.type === "exited" ? last.how : "hung up", `sent ${due}`);
    }
    case "leave":
      if ((await harness.next(LAST_WORDS_SECONDS)).type === "closed") await harness.next(LAST_WORDS_SECONDS);
      return gone(event.reason ? `left, saying ${quote(event.reason)},` : "left", `sent ${due}`);
    default:
      return breakdown(
        `It sent ${event.type === "hello" ? "a second hello" : "an answer"} when ${due} was due.`,
        "Send one hello as soon as you connect, then one answer for each ask, and nothing else.",
      );
  }
}
