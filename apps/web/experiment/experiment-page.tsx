import { caveatsOf, certifiedText, estimateText, figuresOf, labelOf, methodOf } from "#studies/experiment/explain.js";
import type { ExperimentResult } from "#studies/experiment/result.js";
import { counted, printable } from "#support";
import { Legend } from "../shared/chart.js";
import { DownloadCsv } from "../shared/download.js";
import { Card, Name, Notice, Page } from "../shared/layout.js";
import { type Column, Table } from "../shared/table.js";
import { SweepChart, swatchAt } from "./sweep-chart.js";

type Mean = ExperimentResult["summary"][number];

const columnsOf = (result: ExperimentResult): Column<Mean>[] => [
  ["Market", labelOf, "name"],
  ["Mechanism", ({ mechanism }) => <Name name={mechanism} />],
  ...figuresOf(result).map(
    ({ title, key, format }): Column<Mean> => [title, (mean) => estimateText(mean[key], format), "number"],
  ),
  ["Certified", certifiedText, "number"],
];

export function ExperimentPage({ result, csv, caveat }: { result: ExperimentResult; csv: string; caveat?: string }) {
  const figures = figuresOf(result);
  const wide = figures.length % 2;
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
        {wide > 0 && <SweepChart result={result} figure={figures[0]} />}
        <div class="columns">
          {figures.slice(wide).map((figure) => (
            <SweepChart key={figure.key} result={result} figure={figure} />
          ))}
        </div>
      </Card>
      <Card id="means" title="The figures" lead="The CSV has a row for each auction.">
        <Table label="Means and intervals" columns={columnsOf(result)} rows={result.summary} />
        <div>
          <DownloadCsv name="experiment.csv" csv={csv} />
        </div>
      </Card>
    </Page>
  );
}
