import { Chart, Legend } from "../shared/chart.js";
import { Card, Name } from "../shared/layout.js";
import { useRemembered } from "../shared/storage.js";
import { Table } from "../shared/table.js";
import { gainsChart, reportsChart, swatchOf, welfareChart } from "./board-charts.js";
import type { Board } from "./views.js";
import { money, signed, titleOf } from "./wording.js";
import "./board.css";

const LEADERS = 10;

function Leaderboard({ standings }: Pick<Board, "standings">) {
  const [hidesNames, setHidesNames] = useRemembered("hidesNames", false);
  return (
    <Card id="leaders" title="Leaderboard">
      <Table
        rows={standings.slice(0, LEADERS)}
        columns={[
          ["", ({ rank }) => rank],
          ["Bidder", ({ name }) => (hidesNames ? "•••" : <Name name={name} />), "name"],
          ["Earned", ({ earnings }) => money(earnings), "number"],
        ]}
      />
      <label>
        <input type="checkbox" checked={hidesNames} onChange={() => setHidesNames(!hidesNames)} /> Hide names
      </label>
    </Card>
  );
}

/** The lesson so far, on one screen. */
export function BoardView({ board }: { board: Board }) {
  const { mechanisms } = board;
  const captionOf = (row: number): string => {
    const { lies, liesThatGained, meanGain } = mechanisms[row];
    return lies === 0 ? "nobody lied" : `${liesThatGained} of ${lies} paid, mean ${signed(meanGain)}`;
  };
  // The gains take their room from the welfare, so that more mechanisms still fit.
  const gainsHeight = Math.max(200, 24 + 46 * mechanisms.length);
  const inputs = [JSON.stringify(board)];
  return (
    <div class="board">
      <Card id="reports" title="Reports against true values" lead="Each mechanism's latest auction. Dashes: the truth.">
        <Chart
          label="Each reported value against the true one"
          options={() => reportsChart(board, 430)}
          inputs={inputs}
        />
        <Legend entries={mechanisms.map(({ mechanism }) => [swatchOf(mechanism), titleOf(mechanism)] as const)} />
      </Card>
      <div class="stack">
        <Card id="gains" title="Did lying pay?" lead="Each lie's expected gain over the truth, and ◆ their mean.">
          <Chart
            label={mechanisms.map(({ mechanism }, row) => `${titleOf(mechanism)}: ${captionOf(row)}`).join(". ")}
            options={(width) => gainsChart(board, width, gainsHeight, captionOf)}
            inputs={inputs}
          />
        </Card>
        <Card
          id="welfare"
          title="Welfare against the best"
          lead="The true value of what is won, on average, by auction."
        >
          <Chart
            label="Expected welfare as a share of the best"
            options={() => welfareChart(board, 375 - gainsHeight)}
            inputs={inputs}
          />
        </Card>
      </div>
      <Leaderboard standings={board.standings} />
    </div>
  );
}
