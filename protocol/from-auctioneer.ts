import { answerLength, type Item, maskBytes, type Query } from "#bundles";
import { sum } from "#support";
import { decode } from "./codec.js";
import { type ErrorCode, ProtocolError, WIRE_LIMITS } from "./constants.js";

export interface Timeouts {
  /** How long a connected bidder may go without answering what is open. */
  readonly answerSeconds: number;
  /** How long a bidder may stay away, and how long its outcome waits for it. */
  readonly reconnectSeconds: number;
}

/** How an earlier match went for a bidder, averaged over the mechanism's draw. */
export interface PastMatch {
  /** The true value of what it won. */
  readonly value: number;
  readonly payment: number;
  /** Value less payment. */
  readonly utility: number;
}

/** What a bidder learns when an auction starts. */
export interface Start {
  /** Tells this auction from others on the same connection. */
  readonly auction: string;
  readonly items: readonly Item[];
  readonly settings: { readonly mechanism: string };
  /** A hash of the seed, which the auction's record opens. */
  readonly commitment?: string;
  /** The bidder's own, where the commitment binds it. The bidder then reveals its nonce. */
  readonly pledge?: string;
  /** In a tournament, the valuation that the bidder is dealt: JSON text in the scenario format. */
  readonly valuation?: string;
  /** The number of other bidders. */
  readonly opponents?: number;
  /** In a tournament, the seed of the bidder's own randomness. It tells nothing about the auction's. */
  readonly strategySeed?: string;
  /** In a tournament, the earlier matches of this series, oldest first. */
  readonly history?: readonly PastMatch[];
}

/** What a bidder learns when an auction ends. */
export interface Outcome {
  readonly auction: string;
  /** The names of the items won. */
  readonly bundle: readonly string[];
  /** What the bidder said that they are worth. */
  readonly value: number;
  readonly payment: number;
  /** Under `public-projects`, the projects chosen. */
  readonly chosen?: readonly string[];
  readonly commitment?: string;
  /** A hash of the bidder's own answers, as the auctioneer holds them. */
  readonly digest?: string;
  // The bidder's own side adds these three: they are not on the wire.
  /** Its nonce, if the draw took it. */
  readonly nonce?: string;
  /** A hash of the items and settings that it was told. */
  readonly terms?: string;
  /** The auctioneer's digest is that of the answers that it gave. */
  readonly digestConfirmed?: boolean;
  /** Under a lottery over the items, the chance of each that the bidder had. Zeros are left out. */
  readonly chances?: readonly { readonly item: string; readonly chance: number }[];
  /** Under `wrapped-midr`, the chance that it had of one of every item, outside the lottery. */
  readonly grandBundleChance?: number;
}

export interface AskedQuery extends Query {
  /** It goes on with the bundle of the query before, whose row was too long for one ask. */
  readonly continues?: boolean;
}

export interface Ask {
  readonly type: "ask";
  readonly id: number;
  readonly queries: readonly AskedQuery[];
}

export type AuctioneerMessage =
  | ({ readonly type: "welcome"; readonly version: number; readonly items?: readonly Item[] } & Partial<Timeouts>)
  | ({ readonly type: "start" } & Start)
  | Ask
  | ({ readonly type: "outcome" } & Outcome)
  | { readonly type: "heartbeat" }
  | { readonly type: "end" }
  | { readonly type: "error"; readonly code: ErrorCode; readonly reason: string };

// These checks do without zod, which would double the time that a bidder process takes to start.

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => typeof value === "number";
const isCount: Check = (value) => Number.isInteger(value) && Number(value) >= 0;
const isBinary: Check = (value) => value instanceof Uint8Array;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);

function mapOf(fields: Record<string, Check>): Check {
  const checks = Object.entries(fields);
  return (value) =>
    typeof value === "object" && value !== null && checks.every(([key, check]) => check(Reflect.get(value, key)));
}

const areItems = listOf(mapOf({ name: isText, supply: isCount }));
const isQuery = mapOf({ scope: listOf(isCount), count: isCount, masks: isBinary, toggles: listOf(isCount) });

const SHAPES: Record<AuctioneerMessage["type"], Check> = {
  welcome: mapOf({
    version: isCount,
    items: optional(areItems),
    answerSeconds: optional(isNumber),
    reconnectSeconds: optional(isNumber),
  }),
  start: mapOf({
    auction: isText,
    items: areItems,
    settings: mapOf({ mechanism: isText }),
    commitment: optional(isText),
    pledge: optional(isText),
    valuation: optional(isText),
    opponents: optional(isCount),
    strategySeed: optional(isText),
    history: optional(listOf(mapOf({ value: isNumber, payment: isNumber, utility: isNumber }))),
  }),
  ask: mapOf({ id: isCount, queries: listOf(isQuery) }),
  outcome: mapOf({
    auction: isText,
    bundle: listOf(isText),
    value: isNumber,
    payment: isNumber,
    chosen: optional(listOf(isText)),
    commitment: optional(isText),
    digest: optional(isText),
    chances: optional(listOf(mapOf({ item: isText, chance: isNumber }))),
    grandBundleChance: optional(isNumber),
  }),
  heartbeat: mapOf({}),
  end: mapOf({}),
  error: mapOf({ code: isText, reason: isText }),
};

const isTagged = mapOf({ type: isText });

/** Undefined for a type that this version does not know, which a bidder ignores. */
export function decodeAuctioneerMessage(frame: Uint8Array): AuctioneerMessage | undefined {
  const data = decode(frame);
  if (!isTagged(data)) throw new ProtocolError("malformed-frame", "the message has no type");
  const message = data as AuctioneerMessage;
  if (!Object.hasOwn(SHAPES, message.type)) return undefined;
  if (SHAPES[message.type](message)) return message;
  throw new ProtocolError("malformed-frame", `the "${message.type}" message has a missing or wrong field`);
}

/** How many values an `ask` wants. Throws where it is too large, or speaks of items that are not on sale. */
export function valuesAskedFor({ queries }: Ask, itemCount: number): number {
  const areOnSale = (items: readonly number[]): boolean =>
    items.every((item, place) => item < (items[place + 1] ?? itemCount));
  const isSound = ({ scope, count, masks, toggles }: Query): boolean =>
    areOnSale(scope) && areOnSale(toggles) && masks.length === count * maskBytes(scope);
  const values = sum(queries.map(answerLength));
  if (values <= WIRE_LIMITS.batchValues && queries.every(isSound)) return values;
  throw new ProtocolError("malformed-frame", "a query does not fit the items on sale or the limits");
}
