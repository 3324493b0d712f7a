import * as z from "zod";
import { csvOf } from "#csv";

const figure = z.number().nullable();

/** In the order of the columns. */
export const rowSchema = z.object({
  /** "random", a model, or a scenario's name. */
  market: z.string(),
  bidders: z.int(),
  items: z.int(),
  /** From 1. */
  repeat: z.int(),
  /** Of the market and of the auction. */
  seed: z.int(),
  mechanism: z.string(),
  expectedWelfare: figure,
  /** An upper bound, unless `bestExact`. */
  bestWelfare: z.number(),
  bestExact: z.boolean(),
  share: figure,
  expectedRevenue: figure,
  /** Null also where the mechanism has no bound that holds. */
  maxGain: figure,
  basis: z.enum(["exact", "deduced", "guessed", "sampled"]).nullable(),
  certified: z.boolean(),
  queries: figure,
  rounds: figure,
  seconds: figure,
  /** Why the mechanism gave no outcome. */
  refusal: z.string().nullable(),
  /** With `lies`: the best factor found for the bidder who pays most to scale its values by; 1 if the truth is best. */
  lieFactor: figure.optional(),
  /** What that gains over the truth, on another seed. */
  lieGain: figure.optional(),
  /** A mechanism of one's own gave two outcomes for one seed. */
  unrepeatable: z.literal(true).optional(),
});

/** One mechanism on one market. Its own figures are null where it refused. */
export type ExperimentRow = Readonly<z.infer<typeof rowSchema>>;

/** An optional field has a column only if some row has it. */
export function experimentCsv({ rows }: { readonly rows: readonly ExperimentRow[] }): string {
  const isThere = (key: keyof ExperimentRow) =>
    rowSchema.shape[key].type !== "optional" || rows.some((row) => key in row);
  return csvOf(rows, rowSchema.keyof().options.filter(isThere));
}
