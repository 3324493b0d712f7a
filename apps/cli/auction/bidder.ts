import { bidFromNode } from "#bidder";
import { ProtocolError, type Start } from "#bidder/core";
import { checkStrategyName } from "#bidder/strategies";
import type { Item, SetFunction } from "#bundles";
import { secretSeed } from "#random";
import { readValuation } from "#scenarios/read-data-file.js";
import { parseValuationFile } from "#scenarios/text";
import { InputError, messageOf, printable } from "#support";
import { compileValuation, type ValuationSpec } from "#valuations";
import { strategySeed } from "./answers-of.js";
import { Matches } from "./bidder-matches.js";
import { showOutcomes, showStatus } from "./bidder-output.js";
import { readSecretFile, tokenFrom } from "./secrets.js";

interface BidderFlags {
  readonly name: string;
  readonly valuation?: string;
  readonly dealt?: boolean;
  readonly strategy?: string;
  readonly seed?: string;
  readonly tokenFile?: string;
  readonly ca?: string;
  readonly retry?: number;
  readonly json?: boolean;
}

/** Refusals that the person at the keyboard can mend. */
const ADVICE = new Map([
  ["unauthorized", "Put the token in CANDOR_TOKEN, or in a file given with --token-file."],
  ["name-taken", "Choose another --name. If it was yours, the lobby frees it after 30 seconds away, by default."],
]);

function explained(error: unknown): unknown {
  if (!(error instanceof ProtocolError)) return error;
  const advice = ADVICE.get(error.code);
  const message = `Out of the auction (${printable(error.code)}): ${error.message}.`;
  return advice ? new InputError(`${message} ${advice}`) : new Error(message);
}

function readAuthority(path: string): string {
  const text = readSecretFile(path, "--ca");
  if (text.includes("-----BEGIN ") && text.includes("CERTIFICATE-----")) return text;
  throw new InputError(`${printable(path)} holds no certificate in PEM.`);
}

function dealtValuation({ valuation }: Start): ValuationSpec {
  if (valuation === undefined) throw new InputError("This auctioneer deals no valuations, so give --valuation FILE.");
  return parseValuationFile(new TextEncoder().encode(valuation), "dealt.json");
}

export async function bidder(url: string, flags: BidderFlags): Promise<void> {
  const { name, valuation: path, strategy = "truthful", seed = secretSeed() } = flags;
  if (path === undefined && !flags.dealt) throw new InputError("Give --valuation FILE: what bundles are worth to you.");
  checkStrategyName(strategy);
  const own = path === undefined ? undefined : readValuation(path);
  const compile = (valuation: ValuationSpec, items: readonly Item[]): SetFunction => {
    try {
      return compileValuation(
        valuation,
        items.map((item) => item.name),
      );
    } catch (error) {
      throw error instanceof InputError && path ? new InputError(`${printable(path)}: ${messageOf(error)}`) : error;
    }
  };
  const matches = new Matches(strategy, strategySeed(seed, name));
  const shown = showOutcomes(name, flags.json);

  // Saying goodbye frees the name, and spares the others the wait.
  const leaving = new AbortController();
  process.once("SIGINT", () => leaving.abort());
  try {
    const outcome = await bidFromNode({
      url,
      name,
      token: tokenFrom(flags.tokenFile),
      secret: process.env.CANDOR_SECRET || undefined,
      ca: flags.ca === undefined ? undefined : readAuthority(flags.ca),
      retrySeconds: flags.retry,
      signal: leaving.signal,
      onStatus: showStatus(url, name),
      onItems: (items) => own && compile(own, items),
      valuation: (start) => matches.begin(start, compile(own ?? dealtValuation(start), start.items)),
      onQuery: shown.onQuery,
      onOutcome(outcome) {
        matches.end(outcome);
        shown.onOutcome?.(outcome);
      },
    });
    if (!outcome) throw new Error("The auctioneer closed without an auction.");
  } catch (error) {
    if (!leaving.signal.aborted) throw explained(error);
    process.exitCode = 130;
  }
}
