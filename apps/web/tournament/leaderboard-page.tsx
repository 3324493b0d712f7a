import { useEffect, useState } from "preact/hooks";
import { amount } from "#support";
import { bearing } from "../shared/bearer.js";
import { Card, Chips, Name, Notice, Page } from "../shared/layout.js";
import type { LeaderboardView } from "./leaderboard-view.js";
import { TournamentPage } from "./tournament-page.js";

const POLL_MS = 1000;

type Trouble = "refused" | "lost";

const isOver = ({ result, plannedRepeats }: LeaderboardView): boolean => result?.repeats === plannedRepeats;

async function follow(token: string, show: (view: LeaderboardView) => void, tell: (trouble?: Trouble) => void) {
  let shown: LeaderboardView | undefined;
  while (!shown || !isOver(shown)) {
    try {
      const response = await fetch("api/standings", { headers: bearing(token) });
      if (response.status === 401) return tell("refused");
      const view: LeaderboardView = await response.json();
      // The same standings keep their identity, so that the charts are not drawn again.
      shown = shown && view.result?.repeats === shown.result?.repeats ? { ...view, result: shown.result } : view;
      show(shown);
      tell();
    } catch {
      tell("lost");
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function Progress({ view: { done, total, result, plannedRepeats } }: { view: LeaderboardView }) {
  const standings = result
    ? `These standings are of ${result.repeats} of ${plannedRepeats} repeats, and may still change.`
    : "The standings appear after two repeats.";
  return (
    <Card id="progress" title={`${amount(done)} of ${amount(total)} matches played`} lead={standings}>
      <progress class="matches" aria-label="Matches played" value={done} max={total} />
    </Card>
  );
}

function BeforeStandings({ view }: { view: LeaderboardView }) {
  const { lobby, forfeits } = view;
  if (lobby) {
    return (
      <Card id="lobby" title={`${lobby.joined.length} of ${lobby.expected} agents have joined`}>
        <Chips names={lobby.joined} most={200} />
      </Card>
    );
  }
  return (
    <>
      <Progress view={view} />
      {forfeits.map(([entrant, reason]) => (
        <Notice key={entrant} tone="warning">
          <Name name={entrant} /> forfeits: <Name name={reason} />
        </Notice>
      ))}
    </>
  );
}

export function LeaderboardPage({ token }: { token: string }) {
  const [view, setView] = useState<LeaderboardView>();
  const [trouble, setTrouble] = useState<Trouble>();
  useEffect(() => void follow(token, setView, setTrouble), [token]);
  const notice = trouble && (
    <Notice tone="warning">
      {trouble === "lost"
        ? "The tournament does not answer. Trying again…"
        : "This page opens only from the link that the tournament printed when it started."}
    </Notice>
  );
  if (!view?.result) {
    return (
      <Page subtitle="Leaderboard">
        {notice}
        {view && <BeforeStandings view={view} />}
      </Page>
    );
  }
  return (
    <TournamentPage result={view.result} subtitle={isOver(view) ? "Final standings" : "Leaderboard"}>
      {notice}
      {!isOver(view) && <Progress view={view} />}
    </TournamentPage>
  );
}
