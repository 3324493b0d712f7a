import type { Basis } from "#mechanism";
import { isBuiltIn, type MechanismName } from "#mechanism/core/settings.js";
import type { ComparedMechanism, Comparison } from "#studies/compare/compare.js";
import { unrepeatableNote } from "#studies/scoring/unrepeatable.js";
import { amount, printable, quote } from "#support";
import { formatColumns, paragraph } from "../output/columns.js";

const FIGURES = ["Welfare", "Of best", "Revenue", "A lie gains", "Basis", "Queries", "Rounds", "Seconds"];

const inPoints = (share: number): string => `${Math.max(0, 100 * share).toFixed(1)}%`;
/** Only the best is shown as 100%. */
const shareOf = (share: number): string => inPoints(share < 1 - 1e-12 ? Math.min(share, 0.999) : share);

function headline({ best, mechanisms }: Comparison): string {
  const outcome = mechanisms[0]?.mechanism === "public-projects" ? "set of projects" : "allocation";
  if (best.exact) return `The best ${outcome} is worth ${amount(best.welfare)}.`;
  return (
    `The integer program ran out of time: the best ${outcome} is worth between ${amount(best.found)} and ` +
    `${amount(best.welfare)}. Shares are of that upper bound, so the true ones may be higher. Raise --time-limit ` +
    "to narrow it."
  );
}

function figures(row: ComparedMechanism): string[] {
  const { maxGain, certified } = row;
  return [
    `${row.mechanism}${row.pricing === "core" ? ", core" : ""}${certified ? "" : " *"}`,
    amount(row.expectedWelfare),
    shareOf(row.share),
    amount(row.expectedRevenue),
    maxGain === undefined || !certified ? "no bound" : maxGain === 0 ? "0" : `≤ ${amount(maxGain)}`,
    (certified && row.basis) || "",
    row.queries.toLocaleString("en-US"),
    row.rounds.toLocaleString("en-US"),
    row.seconds.toFixed(2),
  ];
}

const BASES: Record<Basis, string> = {
  exact: "An exact bound rests on full tables of values, tested for what the mechanism assumes.",
  deduced: "A deduced bound follows from the answers, if valuations have diminishing returns.",
  guessed:
    "A guessed bound takes the bundles asked about to be typical, and the valuations to be of the class assumed.",
  sampled: "A sampled bound is an estimate, and takes the valuations to be of the class assumed.",
};

function basisNotes({ mechanisms }: Comparison): string[] {
  const notes = new Set(mechanisms.flatMap(({ certified, basis }) => (certified && basis ? BASES[basis] : [])));
  return notes.size > 0 ? [paragraph([...notes].join(" "))] : [];
}

function warning({ mechanism, violation, draws, unrepeatable }: ComparedMechanism): string {
  if (!isBuiltIn(mechanism)) {
    const means = draws ? ` It draws at random, so its figures are the means of ${draws} auctions.` : "";
    const luck = unrepeatable ? ` ${unrepeatableNote(mechanism)}` : "";
    return paragraph(`* ${mechanism} is not built in, so Candor does not vouch for its guarantee.${means}${luck}`);
  }
  const cause = violation
    ? `Bidder ${quote(violation.bidder)} is outside its assumptions: ${violation.message}`
    : mechanism === "submodular-vcg"
      ? "It used up its budget, which --query-budget raises"
      : "It did not reach its tolerance";
  return paragraph(`* ${mechanism} is not certified, so its guarantee does not hold here. ${cause}.`);
}

function costOfTruthfulness({ best, mechanisms }: Comparison): string {
  const find = (name: MechanismName) => mechanisms.find(({ mechanism }) => mechanism === name);
  const [wrapped, plain, greedy] = [find("wrapped-midr"), find("midr-vcg"), find("greedy-first-price")];
  const projects = find("public-projects");
  const free = [find("exact-vcg"), find("substitutes-vcg"), find("submodular-vcg")].flatMap((row) =>
    row?.certified && row.maxGain !== undefined ? row.mechanism : [],
  );
  if (best.welfare === 0) return "Nobody values anything here, so truthfulness costs nothing.";

  const givesUp = ({ mechanism, share }: ComparedMechanism) =>
    `${mechanism} gives up ${best.exact ? "" : "at most "}${inPoints(1 - share)} of the best welfare`;
  const sentences = [
    projects && `${givesUp(projects)}, because it draws its projects by lottery.`,
    wrapped &&
      plain &&
      `${givesUp(wrapped)}: ${inPoints(1 - plain.share)} to its lottery, which leaves items unsold or with lower ` +
        `bidders, and ${inPoints(plain.share - wrapped.share)} to its payment wrapper.`,
    greedy && `greedy-first-price reaches ${shareOf(greedy.share)}, but only while nobody lies, and lying pays there.`,
    free.length > 0 && `Here truthfulness need cost nothing: choose ${free.join(" or ")}.`,
  ];
  const text = sentences.filter(Boolean).join(" ");
  return text && `What truthfulness costs\n${paragraph(text)}`;
}

export function formatComparison(comparison: Comparison): string {
  const { mechanisms, skipped } = comparison;
  const columns = [{ title: "Mechanism" }, ...FIGURES.map((title) => ({ title, align: "right" as const }))];
  const guarantees = mechanisms.map(({ mechanism, guarantee }) => [mechanism, printable(guarantee)]);
  const reasons = skipped.map(({ mechanism, reason }) => [mechanism, printable(reason)]);
  return [
    paragraph(`${headline(comparison)} Welfare and revenue are expected values, with every bidder truthful.`),
    formatColumns(columns, mechanisms.map(figures)),
    ...basisNotes(comparison),
    ...mechanisms.filter(({ certified }) => !certified).map(warning),
    costOfTruthfulness(comparison),
    formatColumns([{ title: "Mechanism" }, { title: "Guarantee" }], guarantees),
    reasons.length > 0 && formatColumns([{ title: "Left out" }, { title: "Why" }], reasons),
  ]
    .filter(Boolean)
    .join("\n\n");
}
