import { onTestFinished } from "vitest";
import { compileValuation } from "#valuations";
import { Classroom } from "../classroom.js";
import { Lesson } from "../lesson.js";
import { STORY_MARKETS } from "../markets.js";
import { nextChoice } from "../plan.js";
import { tableOf } from "../table.js";

/** A class that has begun, stored nowhere unless a `store` is given. */
export function openRoom(plan = {}, store = { lesson: new Lesson(), seed: "s", append() {} }) {
  const room = new Classroom(store, { markets: STORY_MARKETS, groupSize: 4, ...plan });
  onTestFinished(() => room.stop());
  room.begin();
  const { lesson } = room;
  const until = (isDone) =>
    new Promise((resolve) => {
      const look = () => isDone() && resolve();
      room.watch(look);
      look();
    });
  return {
    room,
    lesson,
    enter: (...names) => names.map((name) => room.roll.join({ name, kind: "person", holder: `hash of ${name}` })),
    start: (changes = {}) => room.open({ ...nextChoice(room.plan, lesson), ...changes }),
    bid(name, factor = 1) {
      const names = lesson.open.market.offer.items.map((item) => item.name);
      const truth = tableOf(compileValuation(lesson.seatOf(name).valuation, names), names.length);
      return room.report(
        name,
        lesson.open.id,
        truth.map((value) => factor * value),
      );
    },
    /** Resolves when so many auctions have been held. */
    held: (count) =>
      until(() => lesson.settled.length >= count && !room.isSettling).then(() => lesson.settled[count - 1]),
    /** A person's whole curve in the last auction. */
    async traced(name) {
      await until(() => !room.isSettling && !room.tracer.isTracing);
      return room.tracer.curves.get(lesson.last.seats.findIndex((seat) => seat.name === name));
    },
  };
}
