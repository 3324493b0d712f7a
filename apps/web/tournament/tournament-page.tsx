import type { ComponentChildren } from "preact";
import { isBuiltIn, sellsByLottery } from "#mechanism/core/settings.js";
import { LOTTERY_SCORES_ARE_BOUNDS } from "#mechanism/explain.js";
import { amount, counted, printable } from "#support";
import type { Standing, TournamentResult } from "#tournament";
import { UNDECIDED_MEANS, UTILITY_IS_NO_RANK } from "#tournament/explain.js";
import { Legend } from "../shared/chart.js";
import { Card, Definitions, Figures, Name, Notice, Page } from "../shared/layout.js";
import { MarketChart } from "./market-chart.js";
import { Standings } from "./standings.js";
import "./tournament.css";

function finding(standings: readonly Standing[]): string {
  const winners = (together: boolean) =>
    standings
      .filter(({ verdict, coalition }) => verdict === "pays" && coalition === together)
      .map(({ strategy }) => printable(strategy))
      .join(", ");
  const [alone, together] = [winners(false), winners(true)];
  const lone = alone ? `Better than the truth here: ${alone}.` : "No lone strategy was found to beat the truth.";
  return together ? `${lone} Bidders acting together gain: ${together}.` : lone;
}

function Forfeits({ forfeits }: Pick<TournamentResult, "forfeits">) {
  return forfeits.map(({ strategy, cause, reason, matches }) => (
    <Notice key={`${cause} ${strategy}`} tone="warning">
      <Name name={strategy} /> forfeited {counted(matches, "match", "matches")} ({cause}): <Name name={reason} />
    </Notice>
  ));
}

function Entrants({ entrants }: Pick<TournamentResult, "entrants">) {
  return (
    <Card title="The entrants">
      <Definitions
        entries={entrants.map(({ name, description, kind }) => ({
          term: name,
          remark: kind === "built-in" ? undefined : kind,
          meaning: description,
        }))}
      />
    </Card>
  );
}

interface Props {
  readonly result: TournamentResult;
  readonly subtitle?: string;
  readonly children?: ComponentChildren;
}

export function TournamentPage({ result, subtitle = "Tournament report", children }: Props) {
  const { market, mechanisms, standings } = result;
  const markets = market.generated ? "generated for each repeat" : "the same in every match";
  return (
    <Page subtitle={subtitle}>
      {children}
      {mechanisms.map(({ mechanism, certified }) => {
        const own = standings.filter((standing) => standing.mechanism === mechanism);
        return (
          <Card key={mechanism} id={mechanism} title={`Under ${mechanism}`} lead={finding(own)}>
            {!certified && isBuiltIn(mechanism) && (
              <Notice tone="warning">
                <strong>Not certified.</strong> Even with truthful bidders this mechanism could not vouch for its
                result, so its promises do not cover this market.
              </Notice>
            )}
            <Standings standings={own} />
            <Forfeits forfeits={result.forfeits.filter((forfeit) => forfeit.mechanism === mechanism)} />
          </Card>
        );
      })}
      <Notice>
        A <strong>gain</strong> is a strategy's expected utility less that of truthful bidding in the same seat. The
        intervals ({amount(result.comparisons)} in all) hold together with 95% confidence. A narrow one is hidden behind
        its mark, and is a tie if it includes 0. {standings.some(({ undecided }) => undecided) && `${UNDECIDED_MEANS} `}
        {result.rivals === "entrants" && `${UTILITY_IS_NO_RANK} `}
        {mechanisms.some(({ mechanism }) => sellsByLottery(mechanism)) && LOTTERY_SCORES_ARE_BOUNDS}
      </Notice>
      <Figures
        figures={[
          { label: "Entrants", value: amount(result.entrants.length), note: `the other seats: ${result.rivals}` },
          { label: "Bidders × items", value: `${market.bidders} × ${market.items}`, note: markets },
          {
            label: "Repeats",
            value: amount(result.repeats),
            note: `${counted(result.rounds, "match", "matches")} in each seat`,
          },
          { label: "Matches", value: amount(result.matches), note: result.seed && `seed ${printable(result.seed)}` },
        ]}
      />
      <Card id="market" title="Welfare and revenue" lead="Averages over the matches, under the true valuations.">
        <Legend
          entries={[
            ["blue", "everybody truthful"],
            ["faint", "with the entrants"],
          ]}
        />
        <div class="columns">
          <MarketChart mechanisms={mechanisms} figure="welfare" title="Welfare" />
          <MarketChart mechanisms={mechanisms} figure="revenue" title="Revenue" />
        </div>
      </Card>
      <Entrants entrants={result.entrants} />
    </Page>
  );
}
