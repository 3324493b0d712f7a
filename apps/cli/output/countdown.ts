import { counted } from "#support";
import { paragraph } from "./columns.js";
import { progressBar, type StatusLine } from "./status-line.js";

/** Starting up makes the first steps slow, so they do not count towards the pace. */
const WARM_UP_STEPS = 2;
const FORECAST_AFTER = { steps: 8, seconds: 4 };
const LONG_SECONDS = 45;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Shows work as a bar and the time left. Work that will be long is announced once, with `advice` on shortening it. */
export function countdown(line: StatusLine, unit: string, advice: string): (done: number, total: number) => void {
  let start: { readonly done: number; readonly at: number } | undefined;
  let steps = 0;
  let isAnnounced = false;
  return (done, total) => {
    if (steps++ === WARM_UP_STEPS) start = { done, at: performance.now() };
    const bar = `${progressBar(done, total)} ${unit}`;
    if (!start || steps <= FORECAST_AFTER.steps) return line.update(() => bar);
    const spent = (performance.now() - start.at) / 1000;
    const left = (spent * (total - done)) / (done - start.done);
    if (!isAnnounced && spent >= FORECAST_AFTER.seconds && left > LONG_SECONDS) {
      line.say(paragraph(`At this pace it will take about ${duration(left)} more. ${advice}`.trim()));
      isAnnounced = true;
    }
    line.update(() => `${bar}, about ${duration(left)} left`);
  };
}

/** The same for a study that can have a record. It begins by saying how much there is to do. */
export function studyCountdown(line: StatusLine, unit: "match" | "auction", record?: string, savings = "") {
  const [verb, units] = unit === "match" ? ["Playing", "matches"] : ["Running", "auctions"];
  const stopping =
    record === undefined
      ? "With --record FILE it could be stopped and resumed."
      : "You can stop it, and go on later by adding --resume.";
  const show = countdown(line, units, savings + stopping);
  let hasBegun = false;
  return (done: number, total: number): void => {
    const stored = done > 0 ? `, of which ${done.toLocaleString("en-US")} are in the record` : "";
    if (!hasBegun) line.say(`${verb} ${counted(total, unit, units)}${stored}.`);
    hasBegun = true;
    show(done, total);
  };
}
