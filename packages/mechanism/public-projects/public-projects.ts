import { bundleAt, queryOf } from "#bundles";
import { Random } from "#random";
import { indices, sum } from "#support";
import type { Auction, Award, Decision, Mechanism } from "../core/mechanism.js";
import { type Task, together } from "../core/task.js";
import { formulasOf } from "../expectations/bidder-model.js";
import { Prediction } from "../expectations/formulas/prediction.js";
import { askAboutDraws } from "../expectations/samples/draws.js";
import { type AllocationRule, type BidderOutcome, search } from "../local-search/search.js";
import { ClauseBook } from "./clause-book.js";
import { ProjectLayout, ProjectPoint } from "./project-point.js";
import { Voters } from "./voters.js";

/** All voters see the same outcomes, so their noise adds up. Few voters can afford more of them. */
const OUTCOMES = { fewest: 1024, most: 8192, inAll: 2 ** 20 };
/** The chosen set hides among so many. Prices are flat, so the answers about them change nothing. */
const DECOYS = 64;

function allocationRule(auction: Auction): AllocationRule<ProjectPoint> {
  const { choose = 1 } = auction.settings;
  const projects = indices(auction.items.length);
  const voters = new Voters(auction, choose);
  return {
    learn: (profiles) => voters.learn(profiles),
    start(models) {
      const clauses = models.map((model) => voters.clausesOf(model));
      return ProjectPoint.start(
        new ProjectLayout(models, new ClauseBook(clauses, choose), projects.length, choose, auction.tuning),
      );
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
  const rule = allocationRule(auction);
  const { main, bidders, ...verdict } = yield* search(auction, rule);

  auction.emit({ type: "phase", phase: "draw" });
  const random = new Random(auction.seed, "draw", 0);
  const count = bidders.some(({ rehearsal }) => rehearsal) ? DECOYS : 1;
  const [draws = queryOf([[]])] = rule.drawOutcomes(main, count, random);
  const outcome = random.below(draws.count);
  const chosen = bundleAt(draws, outcome);
  function* awardTo({ model, rehearsal, expectedValue, welfareWithout, price, allowance }: BidderOutcome): Task<Award> {
    const value = rehearsal
      ? (yield* askAboutDraws(model.profile, draws)).values[outcome]
      : new Prediction(formulasOf(model), auction.items.length).value(chosen);
    const figures = { expectedValue, welfareWithout, price, maxGain: verdict.gap + allowance + model.profile.slack };
    return { ...figures, bundle: chosen, value, payment: price, expectedPayment: price };
  }
  const awards = yield* together(bidders.map(awardTo));
  const rangeValue = sum(bidders.map(({ expectedValue }) => expectedValue));
  const projects = { chosen, weights: main.x.slice(0, auction.items.length) };
  return { rangeValue, ...verdict, expectedWelfare: rangeValue, awards, projects };
}

export const publicProjects: Mechanism = {
  guarantee: "No lie gains more than maxGain in expectation, and welfare is at least 1 − 1/e of the best set's.",
  decide,
};
