import { expect, onTestFinished, test, vi } from "vitest";
import { sha256 } from "#auctioneer";
import { bidFromNode } from "#bidder";
import { answerQuery } from "#bundles";
import { hostClass } from "./host-class.js";
import { openRoom } from "./testing/room.js";

const PATIENT = { timeout: 60_000 };

async function hostRoom(plan) {
  const opened = openRoom(plan);
  const { server, close } = await hostClass(opened.room, {});
  onTestFinished(close);
  const connect = (name, options) => {
    const valuation = () => ({ value: ({ length }) => length });
    const ended = bidFromNode({ url: server.url, name, retrySeconds: 0, valuation, ...options });
    return ended.catch((error) => error);
  };
  return { ...opened, connect };
}

test("a program that misses the close finishes its answer before it is dealt other items", async () => {
  const { connect, room, lesson, start, held } = await hostRoom();
  let wake = () => {};
  const asleep = new Promise((resolve) => {
    wake = resolve;
  });
  const ask = vi.fn((query) => asleep.then(() => answerQuery({ value: ({ length }) => length }, query)));
  connect("slow", { valuation: () => ({ ask }) });
  await vi.waitUntil(() => lesson.members.has("slow"), PATIENT);
  start();
  await vi.waitUntil(() => ask.mock.calls.length > 0, PATIENT);
  await room.closeBidding();
  start({ market: 3 });
  wake();
  expect((await held(1)).missed).toEqual(["slow"]);
  expect((await held(2)).seats.find(({ robot }) => !robot).reportedValues).toEqual([1]);
});

test("a program that fails loses its seat to a robot, and a removed one is told", async () => {
  const { connect, room, lesson, start, held } = await hostRoom();
  const sound = connect("sound");
  connect("broken", { valuation: () => ({ value: () => -1 }) });
  await vi.waitUntil(() => lesson.members.size === 2, PATIENT);
  start();
  expect((await held(1)).missed).toEqual(["broken"]);
  start();
  expect((await held(2)).missed).toEqual([]);
  room.roll.remove("sound");
  expect((await sound).message).toMatch(/removed/);
});

test("an unattended class does not wait for ever once everybody has left", async () => {
  const { connect, room } = await hostRoom({ expect: 1, auctions: 2 });
  connect("broken", { valuation: () => ({ value: () => -1 }) });
  await expect(room.ended).rejects.toThrow(/Every bidder has left/);
});

test("a program that is away when the class ends still hears its outcome, and the end", async () => {
  const { room, lesson, start, bid, held } = openRoom({ auctions: 1 });
  room.roll.join({ name: "away", kind: "program", holder: sha256("its secret") });
  start();
  bid("away");
  const { id, seats } = await held(1);
  const { server, dismiss, close } = await hostClass(room, { reconnectSeconds: 600 });
  onTestFinished(close);
  const dismissed = dismiss();
  const valuation = () => ({ value: () => 0 });
  const outcome = await bidFromNode({ url: server.url, name: "away", secret: "its secret", valuation });
  const { bundle, payment } = seats.find(({ robot }) => !robot);
  expect([lesson.isEnded, outcome]).toMatchObject([true, { auction: id, bundle, payment }]);
  await dismissed;
});
