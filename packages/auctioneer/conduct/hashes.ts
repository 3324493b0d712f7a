import { createHash } from "node:crypto";
import { type AskedQuery, packValues, queryBytes } from "#protocol";

export function sha256(text: string | Uint8Array): string {
  return createHash("sha256").update(text).digest("hex");
}

export interface Answered {
  readonly query: AskedQuery;
  readonly values: Float64Array;
}

export function digestOf(answers: Iterable<Answered>): string {
  const hash = createHash("sha256");
  for (const { query, values } of answers) hash.update(queryBytes(query)).update(packValues(values));
  return hash.digest("hex");
}
