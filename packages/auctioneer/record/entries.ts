import * as z from "zod";
import { maskBytes } from "#bundles";
import { LIMITS } from "#support";

export const SIGNATURE = Buffer.from("candor record 1\n");

/**
 * Raise it with any change that makes a mechanism ask other queries, or reach other figures, from the same seed and
 * answers. `engine.test.ts` fails until you do, and until the package's version has risen too.
 */
export const ENGINE_VERSION = 3;

const count = z.int().nonnegative();
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

/** A result has item names for keys, which JSON keeps as they are. */
const jsonText = z.string();

const opened = z.object({
  type: z.literal("opened"),
  engine: count,
  release: z.string(),
  items: z.array(z.object({ name: z.string(), supply: count.positive() })).max(LIMITS.items),
  settings: jsonText,
  seed: z.string(),
  nonce: z.string().optional(),
  // Engine 1 committed before it knew the seats.
  salt: z.string().optional(),
  commitment: z.string().optional(),
  market: z.string().optional(),
  takesNonces: z.boolean().optional(),
});

const started = z.object({
  type: z.literal("started"),
  seats: z
    .array(z.object({ name: z.string(), holder: z.string().optional(), pledge: z.string().optional() }))
    .max(LIMITS.bidders),
  salt: z.string().optional(),
  commitment: z.string().optional(),
});

const revealed = z.object({ type: z.literal("revealed"), bidder: count, nonce: z.string() });

/** Another engine goes on from here. */
const resumed = z.object({ type: z.literal("resumed"), engine: count, release: z.string() });

const query = z
  .object({
    scope: z.array(count.lt(LIMITS.items)),
    count: count.lt(2 ** 32),
    masks: bytes,
    toggles: z.array(count.lt(LIMITS.items)),
  })
  .refine(({ scope, count, masks }) => masks.length === count * maskBytes(scope));

/** The three lists run side by side, which keeps the entry within the depth that the decoder allows. */
const answers = z.object({
  type: z.literal("answers"),
  bidders: z.array(count),
  queries: z.array(z.union([count, query])),
  values: z.array(bytes.refine(({ length }) => length % 8 === 0)),
});

const dropped = z.object({ type: z.literal("dropped"), name: z.string(), code: z.string(), reason: z.string() });

const decided = z.object({ type: z.literal("decided"), result: jsonText });

const finished = z.object({ type: z.literal("finished"), result: jsonText, digests: z.array(z.string()) });

export const entrySchema = z.discriminatedUnion("type", [
  opened,
  started,
  revealed,
  resumed,
  answers,
  dropped,
  decided,
  finished,
]);

export type Entry = z.infer<typeof entrySchema>;

/** What every engine's decision has. Its other fields are passed on as they are. */
export const storedDecisionSchema = z.looseObject({
  version: z.literal(1),
  settings: z.looseObject({ mechanism: z.string() }),
  bidders: z.array(z.looseObject({ name: z.string(), bundle: z.array(z.string()), payment: z.number() })),
  unsold: z.array(z.unknown()),
  cost: z.looseObject({ queries: z.number(), rounds: z.number() }),
});

export const storedResultSchema = storedDecisionSchema.extend({
  dropped: z.array(z.object({ name: z.string(), code: z.string(), reason: z.string() })),
  cost: z.looseObject({ queries: z.number(), rounds: z.number(), bytes: z.number(), seconds: z.number() }),
});
