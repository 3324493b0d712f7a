import type { Deal } from "#bidder/strategies";
import type { OwnTerms, Turns } from "#mechanism/own/own-mechanism.js";
import type { AskedQuery } from "#protocol";

/** From a source, with its file's name, to the JavaScript that it becomes. */
export type Translations = ReadonlyMap<string, string>;

export type HostRequest =
  /** Evaluates the file and its helpers afresh. */
  | { readonly load: "strategy" | "mechanism"; readonly translations?: Translations }
  | { readonly deal: Deal }
  | { readonly query: AskedQuery }
  /** A mechanism's next turn. The first of a run has its `terms`, and ends the run before. */
  | { readonly run: number; readonly terms?: OwnTerms; readonly answers: Float64Array[] };

export interface HostReply {
  readonly name?: string;
  readonly description?: string;
  readonly guarantee?: string;
  /** The user's other files that it imported. */
  readonly helpers?: readonly string[];
  readonly translations?: Translations;
  readonly answers?: Float64Array;
  readonly turn?: Awaited<ReturnType<Turns["next"]>>;
  readonly error?: string;
  /** Of the file, where the error arose. */
  readonly line?: number;
  /** The error leaves the process of no further use. It may come unasked. */
  readonly isFatal?: boolean;
}
