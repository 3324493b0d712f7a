import type { IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import * as z from "zod";
import { type AuctionServer, isSameHash, sha256 } from "#auctioneer";
import { type Classroom, classCsv, resultOf } from "#classroom";
import { CLASS_LIMITS } from "#classroom/plan.js";
import { isName, NAME_RULE } from "#protocol";
import { InputError, LIMITS, printable } from "#support";
import type { Action } from "../classroom/views.js";
import { isLoopbackHost } from "../shared/loopback.js";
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
  }),
  z.object({ type: z.literal("clock"), seconds }),
  z.object({ type: z.literal("remove"), name: z.string() }),
  z.object({ type: z.enum(["close", "call-off", "end"]) }),
]);
const joinSchema = z.object({ name: z.string().refine(isName, `a name has ${NAME_RULE}`), token: z.string() });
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

/** What the projector and the phones may learn and do, each with its own secret. */
export class ClassPages extends Site {
  readonly #classroom: Classroom;
  readonly #secrets: { readonly lecturerToken: string; readonly joinCode?: string };
  /** The pages that each name has open. */
  readonly #open = new Map<string, number>();

  constructor(classroom: Classroom, secrets: { lecturerToken: string; joinCode?: string }) {
    super({ "/": ["Live view", "class"], "/bid": ["Bid", "seat"] });
    [this.#classroom, this.#secrets] = [classroom, secrets];
    classroom.watch(() => this.viewers.changed());
  }

  /** Returns the lecturer's link. */
  opened({ url, lobby, access }: AuctionServer): string {
    const [classroom, views] = [this.#classroom, new ClassViews(this.#classroom)];
    const { lecturerToken, joinCode } = this.#secrets;
    const forLecturer = behind(lecturerToken, "the lecturer's token");
    const lecturersView = () => {
      const programs = new Set(lobby.bidders.map(({ name }) => name));
      return views.forLecturer(
        linkTo(url, "/bid", "code", joinCode),
        (name) => programs.has(name) || !!this.#open.get(name),
      );
    };
    lobby.watch(() => this.viewers.changed());
    this.route({
      "GET /api/class": forLecturer(() => feedOf(lecturersView)),
      "POST /api/class": forLecturer(async (request) => void this.#act(await bodyOf(request, actionSchema))),
      "GET /api/class.csv": forLecturer(() => ({ type: "text/csv", body: classCsv(resultOf(classroom.lesson)) })),
      "POST /api/join": async (request) => void (await this.#join(request, access)),
      "GET /api/seat": (request, response) => {
        const name = this.#nameOf(request);
        this.#countPage(name, 1);
        response.on("close", () => this.#countPage(name, -1));
        return feedOf(() => views.forSeat(name));
      },
      "POST /api/seat": async (request) => {
        const [name, { auction, values }] = [this.#nameOf(request), await bodyOf(request, reportSchema)];
        if (!classroom.report(name, auction, values)) throw new InputError("Bidding has closed.");
      },
    });
    return linkTo(url, "/", "operator", lecturerToken);
  }

  #act(action: Action): void {
    const classroom = this.#classroom;
    if (action.type === "open") classroom.open(action);
    else if (action.type === "clock") classroom.setClock(action.seconds);
    else if (action.type === "remove") classroom.remove(action.name);
    else if (action.type === "close") void classroom.closeBidding();
    else if (action.type === "call-off") classroom.callOff();
    else classroom.end();
  }

  #nameOf(request: IncomingMessage): string {
    const holder = holderOf(request);
    for (const member of this.#classroom.lesson.members.values()) {
      if (member.kind === "person" && isSameHash(member.holder ?? "", holder)) return member.name;
    }
    throw lacking("a place in the class");
  }

  async #join(request: IncomingMessage, access: AuctionServer["access"]): Promise<void> {
    const [holder, { name, token }] = [holderOf(request), await bodyOf(request, joinSchema)];
    // Without tokens the host's name counts, or any site could point its own at 127.0.0.1 and join.
    const isAllowed = access.kind === "open" ? isLoopbackHost(request.headers.host ?? "") : access.allows(name, token);
    if (!isAllowed) throw lacking(access.kind === "roster" ? "your own token" : "the join code");
    this.#classroom.join({ name, kind: "person", holder }, access.kind === "roster");
  }

  #countPage(name: string, change: number): void {
    this.#open.set(name, (this.#open.get(name) ?? 0) + change);
    this.viewers.changed();
  }
}
