import { caveatsOf, certifiedText, estimateText, figuresOf, labelOf, methodOf } from "#studies/experiment/explain.js";
import type { ExperimentResult } from "#studies/experiment/result.js";
import { printable } from "#support";
import { type Column, formatColumns, paragraph } from "../output/columns.js";

export function formatExperiment(result: ExperimentResult): string {
  const figures = figuresOf(result);
  const columns: Column[] = [
    { title: "Market" },
    { title: "Mechanism" },
    ...[...figures.map(({ title }) => title), "Certified"].map((title): Column => ({ title, align: "right" })),
  ];
  const lines = result.summary.map((entry, place) => [
    place % result.mechanisms.length === 0 ? labelOf(entry) : "",
    entry.mechanism,
    ...figures.map(({ key, format }) => estimateText(entry[key], format)),
    certifiedText(entry),
  ]);
  const [method, ...caveats] = [methodOf(result), ...caveatsOf(result)].map(paragraph);
  return [method, formatColumns(columns, lines), ...caveats, `Seed: ${printable(result.seed)}`].join("\n\n");
}
