import { Random } from "#random";
import { sizeOf } from "#scenarios";
import { indices } from "#support";
import { isCoalition, type Tournament, TRUTHFUL } from "./tournament.js";

/**
 * `rounds` matches in a row with the same bidders in the same seats. It is the unit of work: what a strategy learns
 * stays within it, so series can be played anywhere and in any order.
 */
export interface Series {
  readonly mechanism: number;
  readonly repeat: number;
  /** The entrant being scored, and its seat. */
  readonly entrant: number;
  readonly seat: number;
  /** The entrant's seats bid truthfully, against the rivals that the entrant meets. */
  readonly control: boolean;
}

export function keyOf({ mechanism, repeat, entrant, seat, control }: Series): string {
  return [mechanism, repeat, entrant, seat, control ? "control" : "trial"].join("/");
}

/** The series in which everybody is truthful. */
export function allTruthful(mechanism: number, repeat: number): Series {
  return { mechanism, repeat, entrant: TRUTHFUL, seat: -1, control: true };
}

/** An entrant's series in one seat, and the series to measure it against. */
export function pairOf(tournament: Tournament, place: Omit<Series, "control">): { trial: Series; control: Series } {
  const control =
    tournament.rivals === "truthful" ? allTruthful(place.mechanism, place.repeat) : { ...place, control: true };
  return { trial: place.entrant === TRUTHFUL ? control : { ...place, control: false }, control };
}

/** The seats that are scored: the entrant's own and, for a coalition, those after it. */
export function seatsOf(tournament: Tournament, { entrant, seat }: Series): number[] {
  if (seat < 0) return [];
  const members = isCoalition(tournament.entrants[entrant]) ? tournament.ringSize : 1;
  return indices(members).map((member) => (seat + member) % sizeOf(tournament.market).bidders);
}

/** One order for all entrants, so that they meet the same rivals as nearly as can be. */
function rivalsOf({ rivals, entrants, seed }: Tournament, { entrant, repeat, seat }: Series): number[] {
  if (rivals === "truthful" || seat < 0) return [];
  const order = new Random(seed, "rivals", repeat, seat).shuffle(indices(entrants.length));
  return order.filter((rival) => rival !== entrant && !isCoalition(entrants[rival]));
}

/** The entrant in each seat. No rival sits twice; truthful bidders fill the seats that are left. */
export function lineupOf(tournament: Tournament, series: Series): number[] {
  const { bidders } = sizeOf(tournament.market);
  const lineup = new Array<number>(bidders).fill(TRUTHFUL);
  const own = seatsOf(tournament, series);
  if (!series.control) for (const seat of own) lineup[seat] = series.entrant;
  const rivals = rivalsOf(tournament, series).slice(0, bidders - own.length);
  for (const [place, rival] of rivals.entries()) lineup[(series.seat + own.length + place) % bidders] = rival;
  return lineup;
}

/** Every series of one repeat, once. Slow and quick entrants alternate, so that the first few set the pace for all. */
export function scheduleOf(tournament: Tournament, repeat: number): Series[] {
  const mechanisms = indices(tournament.mechanisms.length);
  const schedule = mechanisms.map((mechanism) => allTruthful(mechanism, repeat));
  for (const seat of indices(sizeOf(tournament.market).bidders)) {
    for (const mechanism of mechanisms) {
      for (const entrant of tournament.entrants.keys()) {
        schedule.push(...Object.values(pairOf(tournament, { mechanism, repeat, entrant, seat })));
      }
    }
  }
  return [...new Map(schedule.map((series) => [keyOf(series), series])).values()];
}

/** Every series of every repeat. */
export function wholeSchedule(tournament: Tournament): Series[] {
  return indices(tournament.repeats).flatMap((repeat) => scheduleOf(tournament, repeat));
}
