import type { IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import * as z from "zod";
import { type AuctionServer, isSameHash, sha256 } from "#auctioneer";
import { type Classroom, SHEETS } from "#classroom";
import { plainForm } from "#classroom/names.js";
import { CLASS_LIMITS } from "#classroom/plan.js";
import { isName, NAME_RULE } from "#protocol";
import { InputError, LIMITS, printable } from "#support";
import type { Action } from "../classroom/views.js";
import { isLoopbackHost } from "../shared/loopback.js";
import { Refusal } from "../shared/requests.js";
import { ClassViews } from "./class-views.js";
import { feedOf } from "./feed.js";
import { behind, lacking, linkTo } from "./secrets.js";
import { Site } from "./site.js";

/** Room for the largest table. */
const MOST_BODY_BYTES = 2 ** 17;
const SEAT_SECRET = /^Bearer \S{16,256}$/;

const seconds = z.int().min(1).max(CLASS_LIMITS.clockSeconds);
const actionSchema: z.ZodType<Action> = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("open"),
    mechanism: z.string(),
    market: z.int().min(0),
    groupSize: z.int().min(CLASS_LIMITS.smallestGroup).max(CLASS_LIMITS.largestGroup),
    seconds: seconds.optional(),
    isPractice: z.boolean().optional(),
  }),
  z.object({ type: z.literal("clock"), seconds }),
  z.object({ type: z.enum(["remove", "restore"]), name: z.string() }),
  z.object({ type: z.literal("move"), name: z.string(), code: z.string(), isAllowed: z.boolean() }),
  z.object({ type: z.enum(["close", "call-off", "end"]) }),
]);
const nameSchema = z.object({
  name: z.string().refine((name) => isName(name) && plainForm(name) !== "", `a name has ${NAME_RULE}`),
});
const joinSchema = nameSchema.extend({ token: z.string() });
const reportSchema = z.object({ auction: z.string(), values: z.array(z.number().min(0).max(LIMITS.answer)) });

async function bodyOf<Body>(request: IncomingMessage, schema: z.ZodType<Body>): Promise<Body> {
  if (!(Number(request.headers["content-length"]) <= MOST_BODY_BYTES)) {
    throw new InputError("The request is too long, or does not state its length.");
  }
  const parsed = schema.safeParse(await json(request).catch(() => undefined));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`The request's ${path.join(".") || "JSON"} is wrong: ${printable(message)}.`);
}

function holderOf({ headers: { authorization = "" } }: IncomingMessage): string {
  if (!SEAT_SECRET.test(authorization)) throw lacking("a secret of 16 characters or more");
  return sha256(authorization);
}

interface Secrets {
  readonly lecturerToken: string;
  readonly joinCode?: string;
  readonly roster?: ReadonlyMap<string, string>;
}

/** What the projector and the phones may learn and do, each with its own secret. */
export class ClassPages extends Site {
  readonly #classroom: Classroom;
  readonly #secrets: Secrets;

  constructor(classroom: Classroom, secrets: Secrets) {
    super({ "/": ["Live view", "class"], "/bid": ["Bid", "seat"] });
    [this.#classroom, this.#secrets] = [classroom, secrets];
    classroom.watch(() => this.viewers.changed());
  }

  /** Returns the lecturer's link. */
  opened({ url, lobby }: AuctionServer): string {
    const [classroom, views] = [this.#classroom, new ClassViews(this.#classroom)];
    const { lesson, roll, attendance } = classroom;
    const { lecturerToken, joinCode, roster } = this.#secrets;
    const forLecturer = behind(lecturerToken, "the lecturer's token");
    const lecturersView = () => {
      const programs = new Set(lobby.bidders.map(({ name }) => name));
      return views.forLecturer(linkTo(url, "/bid", "code", joinCode), ({ name, kind, holder }) =>
        kind === "program" ? programs.has(name) : attendance.isConnected(holder),
      );
    };
    lobby.watch(() => this.viewers.changed());
    for (const [name, sheetOf] of Object.entries(SHEETS)) {
      this.route({ [`GET /api/${name}`]: forLecturer(() => ({ type: "text/csv", body: sheetOf(lesson) })) });
    }
    this.route({
      "GET /api/class": forLecturer(() => feedOf(lecturersView)),
      "POST /api/class": forLecturer(async (request) => void this.#act(await bodyOf(request, actionSchema))),
      "POST /api/join": async (request) => {
        const { name, holder } = await this.#applicant(request);
        roll.join({ name, kind: "person", holder }, roster !== undefined);
      },
      "POST /api/move": async (request) => {
        const { name, holder } = await this.#applicant(request);
        roll.askToMove(name, holder);
      },
      "POST /api/name": async (request) => {
        const [{ name: to }, name] = [await bodyOf(request, nameSchema), this.#nameOf(request)];
        if (roster) throw new InputError("This class takes its names from a roster.");
        roll.rename(name, to);
      },
      "POST /api/leave": (request) => void roll.leave(this.#nameOf(request)),
      "POST /api/return": (request) =>
        void roll.join({ name: this.#nameOf(request), kind: "person", holder: holderOf(request) }),
      "GET /api/seat": (request, response) => {
        const holder = holderOf(request);
        if (views.forSeat(holder).isUnseated) throw lacking("a place in the class");
        response.on("close", attendance.connect(holder));
        return feedOf(() => views.forSeat(holder));
      },
      "POST /api/seat": async (request) => {
        const { auction, values } = await bodyOf(request, reportSchema);
        if (!classroom.report(this.#nameOf(request), auction, values)) throw new InputError("Bidding has closed.");
      },
    });
    return linkTo(url, "/", "operator", lecturerToken);
  }

  #act(action: Action): void {
    const classroom = this.#classroom;
    if (action.type === "open") classroom.open(action);
    else if (action.type === "clock") classroom.setClock(action.seconds);
    else if (action.type === "remove") classroom.roll.remove(action.name);
    else if (action.type === "restore") classroom.roll.restore(action.name);
    else if (action.type === "move") classroom.roll.answerMove(action.name, action.code, action.isAllowed);
    else if (action.type === "close") void classroom.closeBidding();
    else if (action.type === "call-off") classroom.callOff();
    else classroom.end();
  }

  #nameOf(request: IncomingMessage): string {
    const person = this.#classroom.lesson.personOf(holderOf(request));
    if (person) return person.name;
    throw lacking("a place in the class");
  }

  /** Whoever asks for a name, and has the right to. A join code is typed from a projector, so its case does not count. */
  async #applicant(request: IncomingMessage): Promise<{ name: string; holder: string }> {
    const [holder, { name, token }] = [holderOf(request), await bodyOf(request, joinSchema)];
    const { joinCode, roster } = this.#secrets;
    const isSame = (given: string, wanted: string) => isSameHash(sha256(given), sha256(wanted));
    if (roster) {
      const [listed] = [...roster].find(([one, own]) => plainForm(one) === plainForm(name) && isSame(token, own)) ?? [];
      if (listed !== undefined) return { name: listed, holder };
      throw token ? new Refusal(401, "That token is wrong for this name.") : lacking("your own token");
    }
    // Without tokens the host's name counts, or any site could point its own at 127.0.0.1 and join.
    if (joinCode ? isSame(token.toLowerCase(), joinCode.toLowerCase()) : isLoopbackHost(request.headers.host ?? "")) {
      return { name, holder };
    }
    throw token ? new Refusal(401, "That join code is wrong.") : lacking("the join code");
  }
}
