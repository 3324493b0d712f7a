import * as z from "zod";
import { LIMITS, printable } from "#support";
import { decode, unpackValues } from "./codec.js";
import { PROTOCOL_VERSION, ProtocolError, WIRE_LIMITS } from "./constants.js";
import { isName, NAME_RULE } from "./names.js";

const credential = z.string().max(WIRE_LIMITS.credentialLength).nullish();
const hex = z.string().regex(/^[0-9a-f]{64}$/, "expected 64 hexadecimal digits in lower case");

const hello = z.object({
  type: z.literal("hello"),
  version: z.number(),
  name: z.string().refine(isName, `a name has ${NAME_RULE}`),
  token: credential,
  secret: credential,
  pledge: hex.nullish(),
});

const reveal = z.object({ type: z.literal("reveal"), nonce: hex });

/** NaN and the infinities pass here, so that they are reported as bad values and not as bad frames. */
function isValues(values: unknown): values is Uint8Array | number[] {
  if (values instanceof Uint8Array) return true;
  return Array.isArray(values) && values.every((value) => typeof value === "number");
}

const answer = z.object({
  type: z.literal("answer"),
  id: z.number(),
  values: z.custom<Uint8Array | number[]>(isValues, "expected binary or an array of numbers"),
});

const leave = z.object({ type: z.literal("leave"), reason: z.string().nullish() });

const bidderMessage = z.discriminatedUnion("type", [hello, reveal, answer, leave]);
const anyHello = hello.pick({ type: true, version: true });

export type Hello = z.infer<typeof hello>;
export type Answer = z.infer<typeof answer>;
export type BidderMessage = z.infer<typeof bidderMessage>;

/** Room for a full batch as a plain array, and for the message around it. */
const MOST_VALUES = WIRE_LIMITS.batchValues + 256;

/** Reads a stranger's frame. It throws nothing but a `ProtocolError`. */
export function decodeBidderMessage(frame: Uint8Array): BidderMessage {
  const data = decode(frame, MOST_VALUES);
  const parsed = bidderMessage.safeParse(data);
  if (parsed.success && parsed.data.type !== "hello") return parsed.data;

  // Another version's hello may have other fields, so the version comes first.
  const version = anyHello.safeParse(data).data?.version ?? PROTOCOL_VERSION;
  if (version !== PROTOCOL_VERSION) {
    throw new ProtocolError(
      "unsupported-version",
      `this auctioneer speaks version ${PROTOCOL_VERSION}, not ${version}`,
    );
  }
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const place = path.length > 0 ? `the field "${path.join(".")}"` : "the message";
  throw new ProtocolError("malformed-frame", `${place} is wrong: ${printable(message)}`);
}

export function checkValues(values: Float64Array, expected: number): void {
  if (values.length !== expected) {
    throw new ProtocolError("wrong-count", `it gave ${values.length} values where ${expected} were asked for`);
  }
  for (let index = 0; index < values.length; index++) {
    if (values[index] >= 0 && values[index] <= LIMITS.answer) continue;
    throw new ProtocolError("bad-value", `it answered ${values[index]}, and a value must lie from 0 to 1e24`);
  }
}

/** The values of an answer, checked. */
export function valuesOf({ values }: Answer, expected: number): Float64Array {
  if (values instanceof Uint8Array && values.length % 8 !== 0) {
    throw new ProtocolError("wrong-count", `it gave ${values.length} bytes, and a value takes 8`);
  }
  const numbers = values instanceof Uint8Array ? unpackValues(values) : Float64Array.from(values);
  checkValues(numbers, expected);
  return numbers;
}
