import { isBuiltIn, sellsByLottery } from "#mechanism/core/settings.js";
import { LOTTERY_SCORES_ARE_BOUNDS } from "#mechanism/explain.js";
import { amount, counted, printable } from "#support";
import type { Standing, TournamentResult } from "#tournament";
import { shownVerdict, UNDECIDED_MEANS, UTILITY_IS_NO_RANK } from "#tournament/explain.js";
import { type Column, formatColumns, paragraph } from "../output/columns.js";
import { margin, NOT_CERTIFIED, signed } from "../output/gains.js";

const right = (title: string): Column => ({ title, align: "right" });
const matches = (count: number): string => counted(count, "match", "matches");

/** A command's name is its whole text, and commands tend to differ at the end. */
function shortName(name: string): string {
  return printable(name.length > 36 ? `${name.slice(0, 12)}…${name.slice(-23)}` : name);
}

function verdictOf(standing: Standing): string {
  const { forfeits, matches: played } = standing;
  const verdict = shownVerdict(standing);
  if (verdict === "forfeits") return `forfeited ${forfeits} of ${matches(played)}`;
  if (verdict === "ties") return "ties with the truth";
  return verdict === "baseline" ? "the baseline" : verdict;
}

function rowOf(standing: Standing, label = shortName(standing.strategy)): string[] {
  const { verdict, utility, gain } = standing;
  const isBaseline = verdict === "baseline";
  return [label, amount(utility), signed(gain), isBaseline ? "" : margin(standing), verdictOf(standing)];
}

function lessonOf(lone: readonly Standing[]): string {
  const named = (wanted: ReturnType<typeof shownVerdict>): string[] =>
    lone.filter((standing) => shownVerdict(standing) === wanted).map(({ strategy }) => shortName(strategy));
  const list = (names: string[]): string => new Intl.ListFormat("en-GB").format(names);
  const [paying, tying] = [named("pays"), named("ties")];
  const ties = tying.length > 0 ? ` As good as the truth: ${list(tying)}.` : "";
  if (paying.length === 0) return `No lone strategy was shown to beat the truth.${ties}`;
  return `Lying pays here: ${list(paying)} ${paying.length === 1 ? "does" : "do"} better than the truth.${ties}`;
}

function ringLesson({ verdict }: Standing): string {
  return verdict === "pays"
    ? "The ring's members gain together. No mechanism here promises anything against collusion."
    : "This ring was not shown to gain, but no mechanism here promises anything against collusion.";
}

function standingsUnder(
  result: TournamentResult,
  { mechanism, certified }: TournamentResult["mechanisms"][number],
): string {
  const standings = result.standings.filter((standing) => standing.mechanism === mechanism);
  const lone = standings.filter(({ coalition }) => !coalition);
  const rings = standings.filter(({ coalition }) => coalition);
  const columns = [{ title: "Strategy" }, right("Utility"), right("Gain"), right("95% interval"), { title: "Verdict" }];
  const apart = rings.flatMap((ring) => [columns.map(() => ""), rowOf(ring, `ring of ${result.ringSize}, jointly`)]);
  const grid = formatColumns(columns, [...lone.map((standing) => rowOf(standing)), ...apart]);
  const lessons = [
    lessonOf(lone),
    ...rings.map(ringLesson),
    ...(certified || !isBuiltIn(mechanism) ? [] : [NOT_CERTIFIED]),
  ];
  return `Under ${mechanism}\n${grid}\n\n${paragraph(lessons.join(" "))}`;
}

function formatMechanisms({ mechanisms }: TournamentResult): string {
  const titles = ["Welfare, all truthful", "with entrants", "Revenue, all truthful", "with entrants"];
  const rows = mechanisms.map(({ mechanism, welfare, revenue, withEntrants }) => [
    mechanism,
    ...[welfare, withEntrants.welfare, revenue, withEntrants.revenue].map(amount),
  ]);
  return formatColumns([{ title: "Mechanism" }, ...titles.map(right)], rows);
}

function formatForfeits({ forfeits }: TournamentResult): string[] {
  if (forfeits.length === 0) return [];
  const rows = forfeits.map(({ strategy, mechanism, matches: count, reason }) => [
    shortName(strategy),
    mechanism,
    String(count),
    printable(reason),
  ]);
  return [
    formatColumns([{ title: "Forfeits" }, { title: "Mechanism" }, right("Matches"), { title: "First reason" }], rows),
  ];
}

export function formatStandings(result: TournamentResult): string {
  const { market, repeats, comparisons } = result;
  const size = `${counted(market.bidders, "bidder")} and ${counted(market.items, "item")}`;
  const markets = market.generated ? `${repeats} generated markets` : "one market";
  const rivals = result.rivals === "truthful" ? "truthful rivals" : "the other entrants";
  const correction = comparisons > 1 ? ` The ${comparisons} intervals hold together with 95% confidence.` : "";
  const caveat = result.mechanisms.some(({ mechanism }) => sellsByLottery(mechanism))
    ? ` ${LOTTERY_SCORES_ARE_BOUNDS}`
    : "";
  const notes = [
    ...(result.standings.some(({ undecided }) => undecided) ? [UNDECIDED_MEANS] : []),
    ...(result.rivals === "entrants" ? [UTILITY_IS_NO_RANK] : []),
  ];
  return [
    paragraph(
      `${matches(result.matches)} on ${markets} of ${size}, against ${rivals}. ` +
        `A gain is in expected utility, over truthful bidding in the same seat.${correction}${caveat}`,
    ),
    ...result.mechanisms.map((summary) => standingsUnder(result, summary)),
    ...notes.map(paragraph),
    formatMechanisms(result),
    ...formatForfeits(result),
    `Seed: ${printable(result.seed)}`,
  ].join("\n\n");
}
