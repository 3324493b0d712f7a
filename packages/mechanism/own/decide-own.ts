import { namesOf } from "#bundles";
import { Random } from "#random";
import { InputError, messageOf, printable, quote, sum } from "#support";
import type { Auction, Decision } from "../core/mechanism.js";
import { checkSales } from "./check-sales.js";
import type { LoadedMechanism } from "./own-mechanism.js";
import { Questions } from "./questions.js";

const LONGEST_MESSAGE = 500;

function failureOf({ name, file }: LoadedMechanism, cause: unknown): InputError {
  const fileName = file?.path.split(/[\\/]/).at(-1);
  const after = cause instanceof Error && fileName ? cause.stack?.split(`${fileName}:`)[1] : undefined;
  const line = /^\d+/.exec(after ?? "");
  const place = line ? ` at line ${line[0]} of ${fileName}` : "";
  const message = messageOf(cause).slice(0, LONGEST_MESSAGE);
  return new InputError(printable(`The mechanism ${quote(name)} stopped${place}: ${message}`), { cause });
}

/** A bidder's fault is thrown by `endRound` and never reaches the mechanism, which therefore cannot swallow it. */
export async function decideOwn(
  own: LoadedMechanism,
  auction: Auction,
  endRound: () => Promise<void>,
): Promise<Decision> {
  const { items, bidders } = auction;
  const questions = new Questions(auction);
  const answering = async <Result>(work: Promise<Result>): Promise<Result> => {
    const done = work.then((result) => ({ result }));
    for (;;) {
      const ending = await Promise.race([done, questions.whenWaiting()]);
      if (ending) return ending.result;
      await questions.holdRound(endRound);
    }
  };

  let stream: Random | undefined;
  const random = (): number => {
    stream ??= new Random(auction.seed, "own");
    return stream.uniform();
  };
  const decide = async (): Promise<unknown> => {
    // Copies, since a mechanism may well count the supplies down.
    const context = { items: items.map((item) => ({ ...item })), bidders: [...bidders], ask: questions.ask, random };
    return own.decide(context);
  };
  auction.emit({ type: "phase", phase: "learning" });
  const given = await answering(decide().catch((error) => Promise.reject(failureOf(own, error))));
  let sales: ReturnType<typeof checkSales>;
  try {
    sales = checkSales(given, auction, questions.scale);
  } catch (error) {
    throw new InputError(`The mechanism ${quote(own.name)} ${messageOf(error)}`);
  }

  const valuing = sales.map(async ({ bundle, payment }, bidder) => {
    const known = bundle.length === 0 ? 0 : questions.answerAbout(bidder, bundle);
    const value = known ?? (await questions.ask(bidder, [namesOf(bundle, items)]))[0];
    return { bundle, value, payment, expectedPayment: payment };
  });
  const awards = await answering(Promise.all(valuing));
  const expectedWelfare = sum(awards.map(({ value }) => value));
  return { converged: false, expectedWelfare, awards, ...(stream && { oneDraw: true }) };
}
