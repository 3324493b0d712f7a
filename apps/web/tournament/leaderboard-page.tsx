import { useMemo } from "preact/hooks";
import { amount } from "#support";
import { Card, Chips, Name, Notice, Page } from "../shared/layout.js";
import { useFeed } from "../shared/use-feed.js";
import type { LeaderboardView } from "./leaderboard-view.js";
import { TournamentPage } from "./tournament-page.js";

const isOver = ({ result, plannedRepeats }: LeaderboardView): boolean => result?.repeats === plannedRepeats;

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
  const { view, link } = useFeed<LeaderboardView>("api/leaderboard", token, { isLast: isOver });
  // The same standings keep their identity, so that the charts are not drawn again.
  const result = useMemo(() => view?.result, [view?.result?.repeats]);
  const notice = (link === "lost" || link === "refused") && (
    <Notice tone="warning">
      {link === "lost"
        ? "The tournament does not answer. Trying again…"
        : "This page opens only from the link that the tournament printed when it started."}
    </Notice>
  );
  if (!view || !result) {
    return (
      <Page subtitle="Leaderboard">
        {notice}
        {view && <BeforeStandings view={view} />}
      </Page>
    );
  }
  return (
    <TournamentPage result={result} subtitle={isOver(view) ? "Final standings" : "Leaderboard"}>
      {notice}
      {!isOver(view) && <Progress view={view} />}
    </TournamentPage>
  );
}
