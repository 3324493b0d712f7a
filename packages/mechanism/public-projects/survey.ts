import type { Bundle } from "#bundles";
import { indices, sum } from "#support";
import type { Profile } from "../core/profile.js";
import { type Task, together } from "../core/task.js";
import type { Share } from "./leave-one-out-sum.js";
import { bundleOf, type Hits } from "./lottery.js";

const VALUES_PER_ROUND = 2 ** 23;

/** A voter's answers about some samples. It adds a row for each: what each project asked about adds, then the value. */
export interface Ballot extends Share {
  readonly values: Float64Array;
  /** The same rows, with only the projects that this voter values. */
  ownRows(): Float64Array;
}

/** Each distinct part of a sample that the voter cares about, and which of those each sample is. */
function distinctParts({ singletons }: Profile, bundles: readonly Bundle[]): { parts: Bundle[]; partOf: Int32Array } {
  const parts: Bundle[] = [];
  const places = new Map<string, number>();
  const partOf = Int32Array.from(bundles, (bundle) => {
    const part = bundle.filter((project) => singletons[project] > 0);
    const key = String.fromCharCode(...part);
    const place = places.get(key) ?? parts.push(part) - 1;
    places.set(key, place);
    return place;
  });
  return { parts, partOf };
}

/** A function of its own, so that a ballot does not keep the raw answers alive. */
function rowsOf(partOf: Int32Array, gains: Float32Array, values: Float64Array, columns: Bundle, projects: number) {
  const add = (total: Float64Array, sign: number, places: Bundle, last: number): Float64Array => {
    for (let sample = 0; sample < partOf.length; sample++) {
      const from = partOf[sample] * places.length;
      const to = sample * (last + 1);
      for (let at = 0; at < places.length; at++) total[to + places[at]] += sign * gains[from + at];
      total[to + last] += sign * values[sample];
    }
    return total;
  };
  const width = columns.length;
  return {
    addTo: (total: Float64Array, sign: number) => add(total, sign, columns, projects),
    ownRows: () => add(new Float64Array(partOf.length * (width + 1)), 1, indices(width), width),
  };
}

function* askBallot(profile: Profile, bundles: readonly Bundle[], projects: Bundle): Task<Ballot> {
  const columns = [...projects.keys()].filter((column) => profile.singletons[projects[column]] > 0);
  const toggles = columns.map((column) => projects[column]);
  const { parts, partOf } = distinctParts(profile, bundles);
  const answers = yield* profile.askAbout(parts, toggles);

  const width = toggles.length;
  const gains = new Float32Array(parts.length * width);
  let size = 0;
  for (const [index, part] of parts.entries()) {
    const start = index * (width + 1);
    size = Math.max(size, answers[start]);
    for (let at = 0, held = 0; at < width; at++) {
      while (held < part.length && part[held] < toggles[at]) held++;
      if (held < part.length && part[held] === toggles[at]) continue;
      gains[index * width + at] = answers[start + 1 + at] - answers[start];
      size = Math.max(size, answers[start + 1 + at]);
    }
  }
  const values = Float64Array.from(partOf, (part) => answers[part * (width + 1)]);
  return { voter: profile.bidder, size, values, ...rowsOf(partOf, gains, values, columns, projects.length) };
}

/** Asks voters what each sample is worth, and what each of `projects` would add to it. */
export function survey(voters: readonly Profile[], samples: readonly Hits[], projects: Bundle): Task<Ballot[]> {
  const bundles = samples.map(bundleOf);
  const meanRow = sum(voters.map(({ support }) => 1 + Math.min(support.length, projects.length))) / voters.length;
  const asking = voters.map((voter) => askBallot(voter, bundles, projects));
  return together(asking, Math.ceil(VALUES_PER_ROUND / (samples.length * (meanRow || 1))));
}
