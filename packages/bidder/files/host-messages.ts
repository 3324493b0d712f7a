import type { Deal } from "#bidder/strategies";
import type { AskedQuery } from "#protocol";

/** From a source, with its file's name, to the JavaScript that it becomes. */
export type Translations = ReadonlyMap<string, string>;

export type HostRequest =
  | { readonly load: string; readonly translations?: Translations }
  | { readonly deal: Deal }
  | { readonly query: AskedQuery };

export interface HostReply {
  readonly error?: string;
  /** Of the strategy's file, where the error arose. */
  readonly line?: number;
  readonly answers?: Float64Array;
  readonly name?: string;
  readonly description?: string;
  readonly translations?: Translations;
}
