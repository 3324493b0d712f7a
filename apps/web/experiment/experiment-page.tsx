import { caveatsOf, certifiedText, estimateText, FIGURES, labelOf, methodOf } from "#studies/experiment/explain.js";
import type { ExperimentResult } from "#studies/experiment/result.js";
import { counted, printable } from "#support";
import { Legend } from "../shared/chart.js";
import { DownloadCsv } from "../shared/download.js";
import { Card, Name, Notice, Page, Scroller } from "../shared/layout.js";
import { SweepChart, swatchAt } from "./sweep-chart.js";

function Means({ summary }: Pick<ExperimentResult, "summary">) {
  return (
    <Scroller label="Means and intervals">
      <table>
        <thead>
          <tr>
            <th>Market</th>
            <th>Mechanism</th>
            {[...FIGURES.map(({ title }) => title), "Certified"].map((title) => (
              <th key={title} class="number">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {summary.map((entry, place) => (
            <tr key={place}>
              <th scope="row">{labelOf(entry)}</th>
              <td>
                <Name name={entry.mechanism} />
              </td>
              {FIGURES.map(({ key, format }) => (
                <td key={key} class="number">
                  {estimateText(entry[key], format)}
                </td>
              ))}
              <td class="number">{certifiedText(entry)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

export function ExperimentPage({ result, csv, caveat }: { result: ExperimentResult; csv: string; caveat?: string }) {
  const [welfare, ...others] = FIGURES;
  const subtitle = `Experiment · ${counted(result.rows.length, "auction")} · seed ${printable(result.seed)}`;
  return (
    <Page subtitle={subtitle}>
      {[...(caveat ? [caveat] : []), ...caveatsOf(result)].map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
      <Card id="charts" title="The mechanisms, market by market" lead={methodOf(result)}>
        <Legend entries={result.mechanisms.map(({ mechanism }, place) => [swatchAt(place), printable(mechanism)])} />
        <SweepChart result={result} figure={welfare} />
        <div class="columns">
          {others.map((figure) => (
            <SweepChart key={figure.key} result={result} figure={figure} />
          ))}
        </div>
      </Card>
      <Card id="means" title="The figures" lead="The CSV has a row for each auction.">
        <Means summary={result.summary} />
        <div>
          <DownloadCsv name="experiment.csv" csv={csv} />
        </div>
      </Card>
    </Page>
  );
}
