import * as z from "zod";
import { csvOf } from "#csv";
import type { ExperimentResult, ExperimentRow } from "./result.js";

const figure = z.number().nullable();

/** In the order of the columns. */
export const rowSchema = z.object({
  market: z.string(),
  bidders: z.int(),
  items: z.int(),
  repeat: z.int(),
  seed: z.int(),
  mechanism: z.string(),
  expectedWelfare: figure,
  bestWelfare: z.number(),
  bestExact: z.boolean(),
  share: figure,
  expectedRevenue: figure,
  maxGain: figure,
  basis: z.enum(["exact", "deduced", "guessed", "sampled"]).nullable(),
  certified: z.boolean(),
  queries: figure,
  rounds: figure,
  seconds: figure,
  refusal: z.string().nullable(),
  lieFactor: figure.optional(),
  lieGain: figure.optional(),
}) satisfies z.ZodType<ExperimentRow>;

export function experimentCsv({ rows }: Pick<ExperimentResult, "rows">): string {
  const hasLies = rows.some(({ lieGain }) => lieGain !== undefined);
  return csvOf(rows, (hasLies ? rowSchema : rowSchema.omit({ lieFactor: true, lieGain: true })).keyof().options);
}
