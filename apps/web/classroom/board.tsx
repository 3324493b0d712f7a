import { counted, percent, sum } from "#support";
import { Chart, Legend } from "../shared/chart.js";
import { Card, Name, Notice } from "../shared/layout.js";
import { useRemembered } from "../shared/storage.js";
import { Table } from "../shared/table.js";
import { gainsChart, reportsChart, swatchOf, welfareChart } from "./board-charts.js";
import type { Board } from "./views.js";
import { money, titleOf } from "./wording.js";
import "./board.css";

const LEADERS = 10;

function Leaderboard({ standings }: Pick<Board, "standings">) {
  const [hidesNames, setHidesNames] = useRemembered("hidesNames", false);
  const [countsLuck, setCountsLuck] = useRemembered("countsLuck", false);
  const [rank, earned] = countsLuck ? (["rank", "earnings"] as const) : (["expectedRank", "expectedEarnings"] as const);
  return (
    <Card
      id="leaders"
      title="Leaderboard"
      lead={countsLuck ? "With the luck of the draws." : "On average, without the luck."}
    >
      <Table
        rows={[...standings].sort((a, b) => a[rank] - b[rank]).slice(0, LEADERS)}
        columns={[
          ["", (standing) => standing[rank]],
          ["Bidder", ({ name }) => (hidesNames ? "•••" : <Name name={name} />), "name"],
          ["Earned", (standing) => money(standing[earned]), "number"],
        ]}
      />
      <div class="options">
        <label>
          <input type="checkbox" checked={countsLuck} onChange={() => setCountsLuck(!countsLuck)} /> Count luck
        </label>
        <label>
          <input type="checkbox" checked={hidesNames} onChange={() => setHidesNames(!hidesNames)} /> Hide names
        </label>
      </div>
    </Card>
  );
}

/** What the lottery costs and why it exists, once the room has seen both it and exact VCG. */
function moralOf({ auctions }: Board): string | undefined {
  const [exact, lottery] = ["exact-vcg", "wrapped-midr"].map((mechanism) => {
    const held = auctions.filter((auction) => auction.mechanism === mechanism);
    const best = sum(held.map(({ bestWelfare }) => bestWelfare));
    return (
      best > 0 && percent(Math.round((100 * sum(held.map(({ expectedWelfare }) => expectedWelfare))) / best) / 100)
    );
  });
  if (!exact || !lottery) return undefined;
  return (
    `Exact VCG reached ${exact} of the best welfare, and the lottery ${lottery}. Why have a lottery? Exact VCG asks ` +
    "about every bundle, and 40 items make a trillion. At that size the lottery asks about a tiny share of them, and lying still does not pay."
  );
}

/** The lesson so far, on one screen. */
export function BoardView({ board }: { board: Board }) {
  const { mechanisms } = board;
  const captionOf = (row: number): string => {
    const { lies, liesThatGained } = mechanisms[row];
    return lies === 0 ? "nobody lied" : `${liesThatGained} of ${counted(lies, "lie")} beat the truth`;
  };
  const moral = moralOf(board);
  const height = moral ? 338 : 400;
  // The gains take their room from the welfare, so that a few more mechanisms still fit.
  const gainsHeight = Math.max(height / 2, 24 + 54 * mechanisms.length);
  const inputs = [JSON.stringify(board)];
  return (
    <div class="board">
      <Card id="reports" title="Reports against true values" lead="Each mechanism's latest auction. Dashes: the truth.">
        <Chart
          label="Each reported value against the true one"
          options={() => reportsChart(board, height + 55)}
          inputs={inputs}
        />
        <Legend entries={mechanisms.map(({ mechanism }) => [swatchOf(mechanism), titleOf(mechanism)] as const)} />
      </Card>
      <div class="stack">
        <Card id="gains" title="Did lying pay?" lead="Each lie's expected gain over the truth, and ◆ their median.">
          <Chart
            label={mechanisms.map(({ mechanism }, row) => `${titleOf(mechanism)}: ${captionOf(row)}`).join(". ")}
            options={(width) => gainsChart(board, width, gainsHeight, captionOf)}
            inputs={inputs}
          />
        </Card>
        <Card id="welfare" title="Welfare and revenue" lead="On average, against the best welfare. Solid: revenue.">
          <Chart
            label="Each auction's expected welfare and revenue, as shares of the best welfare"
            options={() => welfareChart(board, Math.max(110, height - gainsHeight))}
            inputs={inputs}
          />
        </Card>
      </div>
      <Leaderboard standings={board.standings} />
      {moral && <Notice>{moral}</Notice>}
    </div>
  );
}
