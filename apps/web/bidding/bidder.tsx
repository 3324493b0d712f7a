import { useEffect, useMemo, useState } from "preact/hooks";
import type { ValuationSpec } from "#valuations";
import { Card, Name, Notice } from "../shared/layout.js";
import { useRemembered } from "../shared/storage.js";
import { BidForm } from "./bid-form.js";
import { Bidding } from "./bidding.js";
import { areSameItems, fetchCatalogue } from "./catalogue.js";
import { EMPTY_DRAFT, fittedTo } from "./draft.js";
import { type Entry, forgetProgress, hasOutcome, type Venue } from "./use-bidder.js";

const LOOK_AGAIN_MS = 2000;

/** So that somebody who is still typing hears of the start. */
function useLatestCatalogue({ catalogue, code, replace }: Venue, isWanted: boolean): void {
  useEffect(() => {
    if (!isWanted) return;
    const look = async () => {
      const latest = await fetchCatalogue(code).catch(() => undefined);
      if (typeof latest !== "object") return;
      if (latest.id !== catalogue.id || latest.hasStarted !== catalogue.hasStarted) replace(latest);
    };
    const timer = setInterval(look, LOOK_AGAIN_MS);
    return () => clearInterval(timer);
  }, [catalogue, isWanted]);
}

/** The form until the person joins, and the auction after that. */
export function Bidder(venue: Venue) {
  const { catalogue, code } = venue;
  const { id, items, hasRoster, hasStarted } = catalogue;
  const [saved, edit] = useRemembered("draft", EMPTY_DRAFT);
  const draft = useMemo(() => fittedTo(saved, items), [saved, items]);
  const [entry, setEntry] = useRemembered<Entry | undefined>("entry", undefined);
  const [refusal, setRefusal] = useState<string>();
  const join = (name: string, valuation: ValuationSpec) => {
    forgetProgress();
    setEntry({ auction: id, items, name, token: (hasRoster ? draft.token.trim() : code) || undefined, valuation });
    scrollTo(0, 0);
  };
  const withdraw = (reason?: string) => {
    setRefusal(reason);
    setEntry(undefined);
  };
  const hasOtherItems = entry !== undefined && !areSameItems(entry.items, items);
  // An auctioneer that was resumed from its record has a new id, and has started.
  const isStillOn = entry?.auction === id || (hasStarted && !hasOutcome());
  const isIn = entry !== undefined && isStillOn && !hasOtherItems;
  useLatestCatalogue(venue, !isIn);
  if (isIn) return <Bidding entry={entry} venue={venue} withdraw={withdraw} />;
  // On a roster, somebody who has a seat can take it up again from a new tab.
  if (hasStarted && !hasRoster) {
    return (
      <Card id="missed" title="You missed the start">
        <p>This auction has started, and takes no new bidders. If another opens here, this page will show it.</p>
      </Card>
    );
  }
  return (
    <>
      {hasOtherItems && (
        <Notice tone="warning">
          The items on offer have changed, so you are not in this auction yet. Check your values, and join again.
        </Notice>
      )}
      {saved.file && !draft.file && (
        <Notice tone="warning">
          <Name name={saved.file.name} /> does not fit these items. Load another file, or type your values.
        </Notice>
      )}
      {refusal && <Notice tone="warning">{refusal}</Notice>}
      {hasStarted && <Notice tone="warning">This auction has started, and takes no new bidders.</Notice>}
      <BidForm items={items} needsToken={hasRoster} draft={draft} edit={edit} join={join} />
    </>
  );
}
