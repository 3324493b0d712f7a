import type { Random } from "#random";
import { indices, sum } from "#support";
import type { Profile } from "../core/profile.js";
import type { Task } from "../core/task.js";
import { LeaveOneOutSum } from "./leave-one-out-sum.js";
import { drawSamples, type Hits, Lottery } from "./lottery.js";
import { type PanelAnswers, Reweighting } from "./reweighting.js";
import { type Ballot, survey } from "./survey.js";

/** With more voters to a project than this, one leaving moves x little, and a set of answers for each would be dear. */
const CROWD = 16;

/** Samples of k − 1 draws from one point, with the voters' answers. */
export class Panel {
  readonly #voters: readonly Profile[];
  readonly #ballots: readonly Ballot[];
  readonly #centre: Float64Array;
  readonly #choose: number;
  readonly #samples: readonly Hits[];
  readonly #apart: PanelAnswers[] = [];
  #pooled?: { readonly reweighting: Reweighting; readonly sums: LeaveOneOutSum };

  constructor(voters: readonly Profile[], ballots: Ballot[], centre: Float64Array, choose: number, samples: Hits[]) {
    this.#voters = voters;
    this.#ballots = ballots;
    this.#centre = centre;
    this.#choose = choose;
    this.#samples = samples;
  }

  /** A set of answers for each voter stays good however far x moves on other projects. A crowd shares one. */
  answerSets(without?: number): PanelAnswers[] {
    const places = indices(this.#voters.length).filter((place) => this.#voters[place].bidder !== without);
    const voters = places.map((place) => this.#voters[place]);
    const projects = this.#centre.length;
    const isCrowd = sum(voters.map(({ support }) => support.length)) > CROWD * projects;
    if (!isCrowd) return places.map((place) => this.#answersOf(place));
    this.#pooled ??= {
      reweighting: new Reweighting(indices(projects), this.#centre, this.#choose, this.#samples),
      sums: new LeaveOneOutSum(this.#samples.length * (projects + 1), this.#ballots),
    };
    return [{ voters, reweighting: this.#pooled.reweighting, rows: this.#pooled.sums.without(without) }];
  }

  #answersOf(place: number): PanelAnswers {
    const voter = this.#voters[place];
    this.#apart[place] ??= {
      voters: [voter],
      reweighting: new Reweighting(voter.support, this.#centre, this.#choose, this.#samples),
      rows: this.#ballots[place].ownRows(),
    };
    return this.#apart[place];
  }
}

export function* askPanel(
  voters: readonly Profile[],
  centre: Float64Array,
  choose: number,
  size: number,
  random: Random,
): Task<Panel> {
  const samples = drawSamples(new Array(size).fill(new Lottery(centre, choose)), choose - 1, random);
  return new Panel(voters, yield* survey(voters, samples, indices(centre.length)), centre, choose, samples);
}
