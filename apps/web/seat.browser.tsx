import { useEffect } from "preact/hooks";
import type { SeatView } from "./classroom/views.js";
import { JoinForm } from "./seat/join-form.js";
import { Seat } from "./seat/seat.js";
import { Notice, Page } from "./shared/layout.js";
import { mount } from "./shared/mount.js";
import { takeSecret, useRemembered } from "./shared/storage.js";
import { useFeed } from "./shared/use-feed.js";
import "./seat/seat.css";

function Member({ secret, leave }: { secret: string; leave(): void }) {
  const { view, link } = useFeed<SeatView>("api/seat", secret);
  useEffect(() => {
    if (link === "refused") leave();
  }, [link]);
  const isLost = link === "lost" && !view?.isEnded;
  return (
    <>
      {isLost && (
        <Notice tone="warning">The connection is lost. Your place is kept, and this page keeps trying.</Notice>
      )}
      {view && <Seat view={view} secret={secret} />}
    </>
  );
}

function SeatPage({ code }: { code: string }) {
  const [secret, setSecret] = useRemembered<string | undefined>("seat", undefined);
  return (
    <Page narrow subtitle="Classroom">
      {secret ? (
        <Member secret={secret} leave={() => setSecret(undefined)} />
      ) : (
        <JoinForm code={code} joined={setSecret} />
      )}
    </Page>
  );
}

mount(<SeatPage code={takeSecret("code")} />);
