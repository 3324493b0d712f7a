import { counted, quote } from "#support";
import type { ImportOptions } from "../import-options.js";
import { faultOfValue, Market } from "../market.js";
import { distinctNames } from "../names.js";
import { firstOf, type Reading, type Reporter } from "../reading.js";
import type { Grid, Row } from "../spreadsheet/grid.js";
import { label } from "../spreadsheet/keywords.js";
import { splitList } from "../spreadsheet/list-cells.js";
import { askForRankWeights, describeRanks, rankWeights } from "../weights.js";

const TITLES = ["meta", "projects", "votes"];

/** The rows under one of the titles. The first of them is a header. */
class Section {
  readonly header: Row;
  readonly rows: Row[];

  constructor(
    private readonly grid: Grid,
    private readonly title: string,
  ) {
    const titleOf = ({ cells }: Row): string => (cells.slice(1).some(Boolean) ? "" : label(cells[0]));
    const start = grid.rows.findIndex((row) => titleOf(row) === label(title));
    const end = grid.rows.findIndex((row, at) => at > start && TITLES.includes(titleOf(row)));
    [this.header, ...this.rows] = start < 0 ? [] : grid.rows.slice(start + 1, end < 0 ? undefined : end);
    if (!this.header) throw grid.reporter.refusal(`a Pabulib file has a section ${title}, and this one has none.`);
  }

  /** −1 if there is none. */
  column(heading: string): number {
    return this.header.cells.map(label).indexOf(heading);
  }

  neededColumn(heading: string): number {
    const column = this.column(heading);
    if (column >= 0) return column;
    throw this.grid.refusal(this.header, undefined, `the header of ${this.title} has no ${quote(heading)}.`);
  }
}

/** The name of each project, by its id. */
function addProjects(grid: Grid, market: Market): Map<string, string> {
  const projects = new Section(grid, "PROJECTS");
  const [idColumn, nameColumn] = [projects.neededColumn("project_id"), projects.column("name")];
  const entries = projects.rows.map(({ cells }) => ({ id: cells[idColumn] ?? "", name: cells[nameColumn] }));
  const names = new Map<string, string>();
  distinctNames(entries).forEach((name, at) => {
    const [row, { id }] = [projects.rows[at], entries[at]];
    if (names.has(id)) throw grid.refusal(row, idColumn, `the project ${quote(id)} is here twice.`);
    market.addItem(name, grid.place(row), grid.refuser(row));
    names.set(id, name);
  });
  return names;
}

function pointsIn(grid: Grid, row: Row, column: number, count: number): number[] {
  const points = splitList(row.cells[column], ",");
  if (points.length !== count) {
    throw grid.refusal(row, column, `this vote has ${counted(count, "project")}, but points for ${points.length}.`);
  }
  return points.map((written) => {
    const fault = faultOfValue(Math.max(0, Number(written)));
    if (fault) throw grid.refusal(row, column, `${quote(written)} ${fault}`);
    return Number(written);
  });
}

/** A vote in participatory budgeting: a bidder for each voter, and an item for each project. */
export function readPabulib(grid: Grid, reporter: Reporter, options: ImportOptions): Reading {
  const market = new Market(reporter, options);
  const { header, rows } = new Section(grid, "META");
  const meta = new Map([header, ...rows].map(({ cells }) => [label(cells[0]), label(cells[1])]));
  const names = addProjects(grid, market);
  const votes = new Section(grid, "VOTES");
  const [voterColumn, voteColumn] = ["voter_id", "vote"].map((heading) => votes.neededColumn(heading));
  const weights = rankWeights(options);
  const isRanked = meta.get("vote_type") === "ordinal";
  const pointsColumn = isRanked ? -1 : votes.column("points");
  const ballots = votes.rows.map(({ cells }) => splitList(cells[voteColumn], ","));
  if (isRanked && !weights) {
    const longest = ballots.reduce((most, { length }) => Math.max(most, length), 0);
    throw reporter.refusal(`these votes are rankings, with no values. ${askForRankWeights(longest)}`);
  }
  if (!isRanked && options.weights) throw reporter.refusal("--weights is for rankings, and these votes are none.");

  votes.rows.forEach((row, at) => {
    if (row.cells.slice(votes.header.cells.length).some(Boolean)) {
      throw grid.refusal(row, undefined, "this row has more cells than the header of VOTES.");
    }
    const points = pointsColumn < 0 ? undefined : pointsIn(grid, row, pointsColumn, ballots[at].length);
    const values = new Map<string, number>();
    ballots[at].forEach((id, position) => {
      const name = names.get(id);
      if (name === undefined) throw grid.refusal(row, voteColumn, `there is no project ${quote(id)}.`);
      const earlier = values.get(name);
      const value = points ? (earlier ?? 0) + points[position] : (earlier ?? (weights ? (weights[position] ?? 0) : 1));
      const fault = faultOfValue(Math.max(0, value));
      if (fault) throw grid.refusal(row, pointsColumn, `the sum for ${quote(id)} ${fault}`);
      values.set(name, value);
    });
    const bidder = { name: row.cells[voterColumn] ?? "", valuation: market.bestOf(values) };
    market.addBidder(bidder, grid.place(row), grid.refuser(row, voterColumn));
  });

  const promised = Number(meta.get("num_votes"));
  if (promised > ballots.length) {
    reporter.note(`META says ${counted(promised, "vote")}, and ${ballots.length} follow. Check that none was lost.`);
  }
  const others = votes.header.cells.filter((cell, at) => cell && ![voterColumn, voteColumn, pointsColumn].includes(at));
  reporter.leaveOut("the costs and the budget");
  if (others.length > 0) reporter.leaveOut(`the voters' ${firstOf(others.map(quote))}`);
  reporter.note("a scenario has no costs or budget. To pick K projects, use --mechanism public-projects --choose K.");
  const unranked = pointsColumn < 0 ? "1 for each project in a vote" : "the points of each vote, where above 0";
  return {
    scenario: market.scenario(),
    shape: "a Pabulib file",
    naming: 'named by "voter_id"',
    values: weights ? describeRanks("ranks", weights) : unranked,
  };
}
