import { indices, sum } from "#support";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import type { Task } from "../core/task.js";
import { type AllocationRule, search } from "../local-search/search.js";
import { ClauseBook } from "./clause-book.js";
import { ProjectLayout, ProjectPoint } from "./project-point.js";
import { Voters } from "./voters.js";

/** All voters see the same outcomes, so their noise adds up. Few voters can afford more of them. */
const OUTCOMES = { fewest: 1024, most: 8192, inAll: 2 ** 20 };

function allocationRule(auction: Auction): AllocationRule<ProjectPoint> {
  const { choose = 1 } = auction.settings;
  const projects = indices(auction.items.length);
  const voters = new Voters(auction, choose);
  return {
    learn: (profiles) => voters.learn(profiles),
    start(models) {
      const clauses = models.map((model) => voters.clausesOf(model));
      return ProjectPoint.start(new ProjectLayout(models, new ClauseBook(clauses, choose), projects.length, choose));
    },
    audiences: () => [{ bidders: indices(auction.bidders.length), scope: projects, coordinates: projects }],
    outcomeCount: Math.floor(
      Math.max(OUTCOMES.fewest, Math.min(OUTCOMES.most, OUTCOMES.inAll / auction.bidders.length)),
    ),
    drawOutcomes({ layout, p }, count, random) {
      const possible = projects.filter((project) => p[project] > 0);
      const chances = Float64Array.from(possible, (project) => p[project]);
      const outcomes = layout.lottery.draw("value", possible, chances, count, random);
      return auction.bidders.map(() => outcomes);
    },
  };
}

function* decide(auction: Auction): Task<Decision> {
  const { main, bidders, gap, basis, converged } = yield* search(auction, allocationRule(auction));
  const awards = bidders.map(({ profile, bundle, value, expectedValue, welfareWithout, price, tolerance }): Award => {
    const figures = { expectedValue, welfareWithout, price, maxGain: gap + tolerance + profile.slack };
    return { ...figures, bundle, value, payment: price, expectedPayment: price };
  });
  const rangeValue = sum(bidders.map(({ expectedValue }) => expectedValue));
  const projects = { chosen: bidders[0]?.bundle ?? [], weights: main.x.slice(0, auction.items.length) };
  return { rangeValue, gap, basis, expectedWelfare: rangeValue, converged, awards, projects };
}

export const publicProjects: Mechanism = {
  guarantee: "No lie gains more than maxGain in expectation, and welfare is at least 1 − 1/e of the best set's.",
  decide,
};
