import { useEffect, useState } from "preact/hooks";
import type { SeatView } from "./classroom/views.js";
import { browserSecret, JoinForm } from "./seat/join-form.js";
import { Membership } from "./seat/membership.js";
import { Seat } from "./seat/seat.js";
import { Card, Name, Notice, Page } from "./shared/layout.js";
import { mount } from "./shared/mount.js";
import { takeSecret, useRemembered } from "./shared/storage.js";
import { useFeed } from "./shared/use-feed.js";
import "./seat/seat.css";

function Place({ view, secret, cancel }: { view: SeatView; secret: string; cancel(): void }) {
  if (view.moveCode) {
    return (
      <Card id="move" title="Show this to the lecturer">
        <p class="code">{view.moveCode}</p>
        <p>
          If the lecturer allows it, you go on here as <Name name={view.name} />.
        </p>
        <button type="button" onClick={cancel}>
          Cancel
        </button>
      </Card>
    );
  }
  if (!view.isRemoved && !view.hasLeft) return <Seat view={view} secret={secret} />;
  return (
    <>
      {view.isRemoved && (
        <Card
          id="removed"
          title="The lecturer has removed you from this class"
          lead="The lecturer can let you back in."
        />
      )}
      <Membership view={view} secret={secret} />
    </>
  );
}

/** `unseated` is told why, where the page has seen the seat go. */
function Member({ secret, unseated }: { secret: string; unseated(why?: string): void }) {
  const { view, link } = useFeed<SeatView>("api/seat", secret);
  const [wasMoving, setWasMoving] = useState(false);
  useEffect(() => {
    if (view?.isUnseated) unseated(wasMoving ? "The move was not allowed." : "Your seat has moved to another device.");
    else if (link === "refused") unseated();
    else setWasMoving(view?.moveCode !== undefined);
  }, [link, view]);
  return (
    <>
      {link === "lost" && !view?.isEnded && (
        <Notice tone="warning">The connection is lost. Your place is kept, and this page keeps trying.</Notice>
      )}
      {view && !view.isUnseated && <Place view={view} secret={secret} cancel={() => unseated()} />}
    </>
  );
}

function SeatPage({ code, secret }: { code: string; secret: string }) {
  const [hasJoined, setHasJoined] = useRemembered("hasJoined", false, "localStorage");
  const [why, setWhy] = useState<string>();
  const unseated = (reason?: string) => {
    setWhy(reason);
    setHasJoined(false);
  };
  return (
    <Page narrow subtitle="Classroom">
      {!hasJoined && why && <Notice tone="warning">{why}</Notice>}
      {hasJoined ? (
        <Member secret={secret} unseated={unseated} />
      ) : (
        <JoinForm code={code} secret={secret} joined={() => setHasJoined(true)} />
      )}
    </Page>
  );
}

mount(<SeatPage code={takeSecret("code")} secret={browserSecret()} />);
