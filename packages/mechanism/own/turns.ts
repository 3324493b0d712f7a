import { namesOf } from "#bundles";
import { Random } from "#random";
import { counted, LIMITS, messageOf, sum } from "#support";
import { checkSales } from "./check-sales.js";
import type { OwnMechanism, OwnTerms, Turns } from "./own-mechanism.js";
import { Questions } from "./questions.js";

/** Runs `decide` from one round of questions to the next. All that goes in and out is data, so it can run elsewhere. */
export async function* turnsOf(own: Pick<OwnMechanism, "decide">, terms: OwnTerms): Turns {
  const { items, bidders, seed } = terms;
  const questions = new Questions(terms);
  let stream: Random | undefined;
  const random = (): number => {
    stream ??= new Random(seed, "own");
    return stream.uniform();
  };

  const decision = (async () => {
    // Copies, since a mechanism may well count the supplies down.
    const copies = { items: items.map((item) => ({ ...item })), bidders: [...bidders], options: { ...terms.options } };
    const given = await own.decide({ ...copies, ask: questions.ask, random });
    let sales: ReturnType<typeof checkSales>;
    try {
      sales = checkSales(given, terms, questions.scale);
    } catch (error) {
      return { fault: messageOf(error) };
    }
    const valuing = sales.map(async ({ bundle, payment }, bidder) => {
      const known = bundle.length === 0 ? 0 : questions.answerAbout(bidder, bundle);
      const value = known ?? (await questions.ask(bidder, [namesOf(bundle, items)]))[0];
      return { bundle, value, payment, expectedPayment: payment };
    });
    const awards = await Promise.all(valuing);
    const expectedWelfare = sum(awards.map(({ value }) => value));
    return { converged: false as const, expectedWelfare, awards, ...(stream && { oneDraw: true as const }) };
  })();

  let hasEnded = false;
  const end = (): void => {
    hasEnded = true;
    questions.wake();
  };
  decision.then(end, end);
  for (let rounds = 0; ; rounds++) {
    if (!hasEnded) await questions.whenWaiting();
    if (hasEnded) return await decision;
    if (questions.bytes > LIMITS.answerBytes) {
      const limit = `${LIMITS.answerBytes / 2 ** 30} GiB`;
      return {
        fault: `asks more than fits in the limit of ${limit}, after ${counted(rounds, "round")}. Does it ever stop?`,
      };
    }
    const round = questions.takeRound();
    const answers = yield round.map(({ bidder, query }) => ({ bidder, query }));
    // They are handed over in the order of asking, however they arrived.
    for (const [place, { deliver }] of round.entries()) deliver(answers[place]);
  }
}
