import { useEffect, useState } from "preact/hooks";
import {
  type BidderStatus,
  bid,
  type Nonce,
  newNonce,
  newSecret,
  type Outcome,
  ProtocolError,
  type Receipt,
} from "#bidder/core";
import type { Item } from "#bundles";
import { messageOf } from "#support";
import { compileValuation, type ValuationSpec } from "#valuations";
import { recall, remember } from "../shared/storage.js";
import type { Catalogue } from "./catalogue.js";
import { itemGuard, OtherItems } from "./item-guard.js";
import { NO_QUESTIONS, type Questions, withAnswers } from "./questions.js";

const REDRAW_MS = 100;

/** Refusals that another name or token may mend. */
const MENDABLE = ["name-taken", "unauthorized", "bad-hello"];

/** A person's entry in one auction. */
export interface Entry {
  /** The catalogue's id. */
  readonly auction: string;
  /** What the person saw on offer. */
  readonly items: readonly Item[];
  readonly name: string;
  readonly token?: string;
  readonly valuation: ValuationSpec;
}

/** The auction that the page shows, and the way to it. */
export interface Venue {
  readonly catalogue: Catalogue;
  /** The join link's. */
  readonly code: string;
  replace(catalogue: Catalogue): void;
}

export interface Progress {
  readonly status: BidderStatus;
  readonly questions: Questions;
  readonly outcome?: Outcome;
  readonly receipt?: Receipt;
  readonly nonce: Nonce;
  readonly failure?: string;
}

export function hasOutcome(): boolean {
  return recallProgress().outcome !== undefined;
}

export function forgetProgress(): void {
  remember("progress", undefined);
}

function recallProgress(): Progress {
  const { questions = NO_QUESTIONS, outcome, receipt, nonce = newNonce() } = recall<Progress>("progress") ?? {};
  return { status: "connecting", questions, outcome, receipt, nonce };
}

/** It proves, after a reload, that the name is still this tab's. */
function tabSecret(): string {
  const secret = recall<string>("secret") ?? newSecret();
  remember("secret", secret);
  return secret;
}

function takePart(entry: Entry, venue: Venue, leaving: AbortController, show: (progress: Progress) => void) {
  const { name, token, valuation } = entry;
  const { signal } = leaving;
  let progress = recallProgress();
  let redraw: ReturnType<typeof setTimeout> | undefined;
  const save = () => signal.aborted || remember("progress", progress);
  const update = (change: Partial<Progress>) => {
    clearTimeout(redraw);
    redraw = undefined;
    progress = { ...progress, ...change };
    save();
    show(progress);
  };
  addEventListener("pagehide", save, { signal });
  return bid({
    url: new URL(".", location.href).href.replace(/^http/, "ws"),
    name,
    token,
    signal,
    secret: tabSecret(),
    ...itemGuard(venue.catalogue, venue.code, (reason) => leaving.abort(reason)),
    valuation: ({ items }) =>
      compileValuation(
        valuation,
        items.map((item) => item.name),
      ),
    onStatus: (status) => update({ status }),
    nonce: progress.nonce,
    onReveal: (nonce) => update({ nonce }),
    keepsReceipts: true,
    // After a reload the outcome comes again, to a page that has seen none of the answers.
    onOutcome: (outcome, receipt) => progress.outcome?.auction === outcome.auction || update({ outcome, receipt }),
    onQuery(query, answers) {
      progress = { ...progress, questions: withAnswers(progress.questions, query, answers) };
      redraw ??= setTimeout(() => update({}), REDRAW_MS);
    },
  });
}

/** Bids for as long as the component is on the page, and leaves the auction when it is taken off. */
export function useBidder(entry: Entry, venue: Venue, refused: (reason: string) => void, missed: () => void): Progress {
  const [progress, setProgress] = useState(recallProgress);
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    if (hasOutcome()) return;
    const leaving = new AbortController();
    takePart(entry, venue, leaving, setProgress).then(
      (outcome) => outcome || setFailure("The auctioneer closed without an auction."),
      (error) => {
        if (error instanceof OtherItems) venue.replace(error.catalogue);
        else if (error instanceof ProtocolError && error.code === "lobby-closed") missed();
        else if (error instanceof ProtocolError && MENDABLE.includes(error.code)) refused(error.message);
        else setFailure(messageOf(error));
      },
    );
    return () => leaving.abort();
  }, [entry]);
  return { ...progress, failure };
}
