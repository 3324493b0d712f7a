import { bidFromNode } from "#bidder";
import { ProtocolError, type Start } from "#bidder/core";
import { Matches } from "#bidder/matches.js";
import { truthOf } from "#bidder/strategies";
import type { Item } from "#bundles";
import { readValuation } from "#scenarios/read-data-file.js";
import { parseValuationFile } from "#scenarios/text";
import { InputError, messageOf, printable } from "#support";
import type { ValuationSpec } from "#valuations";
import { strategySeed } from "./answers-of.js";
import { printOutcome, showStatus } from "./bidder-output.js";
import { type ChosenStrategy, chooseStrategy } from "./bidder-strategy.js";
import { readSecretFile, tokenFrom } from "./secrets.js";

interface BidderFlags {
  readonly name?: string;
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

async function bidWith(strategy: ChosenStrategy, url: string, flags: BidderFlags): Promise<void> {
  const { name = process.env.CANDOR_NAME || strategy.name, valuation: path, seed } = flags;
  if (name === undefined) throw new InputError("Give --name NAME: the name to bid under.");
  if (path === undefined && !flags.dealt && strategy.name === undefined) {
    throw new InputError("Give --valuation FILE: what bundles are worth to you.");
  }
  const own = path === undefined ? undefined : readValuation(path);
  const ownFor = (items: readonly Item[]): ValuationSpec | undefined => {
    try {
      if (own) truthOf({ valuation: own, items });
      return own;
    } catch (error) {
      throw error instanceof InputError && path ? new InputError(`${printable(path)}: ${messageOf(error)}`) : error;
    }
  };
  const matches = new Matches(seed === undefined ? undefined : strategySeed(seed, name));
  let answerSeconds: number | undefined;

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
      onTimeouts(timeouts) {
        answerSeconds = timeouts.answerSeconds;
      },
      onStatus: showStatus(url, name, () => answerSeconds),
      onItems: ownFor,
      valuation: (start) =>
        strategy.sit(matches.begin(start, ownFor(start.items) ?? dealtValuation(start)), answerSeconds),
      keepsReceipts: true,
      onOutcome(outcome, receipt) {
        matches.end(outcome);
        printOutcome(name, outcome, receipt, flags.json);
      },
    });
    if (!outcome) throw new Error("The auctioneer closed without an auction.");
  } catch (error) {
    if (!leaving.signal.aborted) throw explained(error);
    process.exitCode = 130;
  }
}

export async function bidder(url: string, flags: BidderFlags): Promise<void> {
  const strategy = await chooseStrategy(flags.strategy ?? "truthful");
  await bidWith(strategy, url, flags).finally(() => strategy.stop?.());
}
