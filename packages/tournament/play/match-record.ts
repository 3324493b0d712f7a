import * as z from "zod";

export const matchRecordSchema = z.object({
  /** Each seat's expected utility. */
  utilities: z.array(z.number()),
  /** For each seat, the smallest gain over this match that means anything. */
  resolutions: z.array(z.number()).optional(),
  welfare: z.number(),
  revenue: z.number(),
  certified: z.boolean(),
  /** The figures above are those of a replay in which these seats were truthful. */
  forfeits: z.array(z.object({ seat: z.int(), cause: z.enum(["error", "timeout", "absent"]), reason: z.string() })),
});

export type MatchRecord = z.infer<typeof matchRecordSchema>;
export type ForfeitRecord = MatchRecord["forfeits"][number];

/** The matches of the series played so far, by `keyOf(series)`. */
export type Played = ReadonlyMap<string, readonly MatchRecord[]>;
