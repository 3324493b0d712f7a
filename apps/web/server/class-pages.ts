import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import * as z from "zod";
import { type AuctionServer, isSameHash, sha256 } from "#auctioneer";
import type { Pages } from "#auctioneer/server/auction-server.js";
import { type Classroom, classCsv, resultOf } from "#classroom";
import { CLASS_LIMITS } from "#classroom/plan.js";
import { isName, NAME_RULE, ProtocolError } from "#protocol";
import { InputError, LIMITS, printable } from "#support";
import { type Action, BEAT_SECONDS } from "../classroom/views.js";
import { isLoopbackHost } from "../shared/loopback.js";
import { ClassViews } from "./class-views.js";
import { Feed } from "./feed.js";
import { bears, linkTo, refuse } from "./secrets.js";
import { begin, page, StaticFiles } from "./static-files.js";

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

/** A view is sent whole, and only where its text has changed. */
function feedOf(look: () => object): Feed<string> {
  return new Feed(
    () => JSON.stringify(look()),
    (_, text) => text,
  );
}

/** What the projector and the phones may learn and do, each with its own secret. */
export class ClassPages implements Pages {
  readonly #classroom: Classroom;
  readonly #secrets: { readonly lecturerToken: string; readonly joinCode?: string };
  readonly #files = new StaticFiles({ "/": page("Live view", "class"), "/bid": page("Bid", "seat") });
  readonly #views: ClassViews;
  readonly #seats = new Map<string, Feed<string>>();
  #open?: { readonly server: AuctionServer; readonly lecturer: Feed<string>; readonly beat: NodeJS.Timeout };

  constructor(classroom: Classroom, secrets: { lecturerToken: string; joinCode?: string }) {
    [this.#classroom, this.#secrets, this.#views] = [classroom, secrets, new ClassViews(classroom)];
    classroom.watch(() => {
      for (const feed of this.#feeds()) feed.changed();
    });
  }

  /** Returns the lecturer's link. */
  opened(server: AuctionServer): string {
    const joinLink = linkTo(server.url, "/bid", "code", this.#secrets.joinCode);
    const lecturer = feedOf(() => {
      const programs = new Set(server.lobby.bidders.map(({ name }) => name));
      return this.#views.forLecturer(joinLink, (name) => programs.has(name) || !!this.#seats.get(name)?.isWatched);
    });
    server.lobby.watch(() => lecturer.changed());
    const beat = setInterval(() => {
      for (const feed of this.#feeds()) feed.beat();
    }, 1000 * BEAT_SECONDS);
    this.#open = { server, lecturer, beat };
    return linkTo(server.url, "/", "operator", this.#secrets.lecturerToken);
  }

  serve(request: IncomingMessage, response: ServerResponse): boolean {
    const [path] = (request.url ?? "").split("?");
    if (this.#files.serve(path, request, response)) return true;
    const route = `${request.method} ${path}`;
    const isLecturers = ["GET /api/class", "POST /api/class", "GET /api/class.csv"].includes(route);
    if (!isLecturers && !["POST /api/join", "GET /api/seat", "POST /api/seat"].includes(route)) return false;
    const served = isLecturers
      ? this.#serveLecturer(route, request, response)
      : this.#servePhone(route, request, response);
    served.then(
      () => response.headersSent || begin(response, 204, "text/plain").end(),
      (error) => {
        if (error instanceof InputError) begin(response, 400, "text/plain").end(`${error.message}\n`);
        else if (error instanceof ProtocolError) begin(response, 409, "text/plain").end(`Sorry, ${error.message}.\n`);
        else response.destroy();
      },
    );
    return true;
  }

  close(): void {
    clearInterval(this.#open?.beat);
    for (const feed of this.#feeds()) feed.close();
  }

  #feeds(): Feed<string>[] {
    return this.#open ? [this.#open.lecturer, ...this.#seats.values()] : [];
  }

  async #serveLecturer(route: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const classroom = this.#classroom;
    if (!bears(request, this.#secrets.lecturerToken)) return refuse(response, "the lecturer's token");
    if (route === "GET /api/class") return this.#open?.lecturer.add(begin(response, 200, "application/x-ndjson"));
    if (route === "POST /api/class") return this.#act(await bodyOf(request, actionSchema));
    begin(response, 200, "text/csv").end(classCsv(resultOf(classroom.lesson)));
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

  async #servePhone(route: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { authorization = "" } = request.headers;
    if (!SEAT_SECRET.test(authorization)) return refuse(response, "a secret of 16 characters or more");
    const holder = sha256(authorization);
    if (route === "POST /api/join") return this.#join(holder, request, response);
    const { name } =
      [...this.#classroom.lesson.members.values()].find(
        (member) => member.kind === "person" && isSameHash(member.holder ?? "", holder),
      ) ?? {};
    if (name === undefined) return refuse(response, "a place in the class");
    if (route === "GET /api/seat") return this.#follow(name, response);
    const { auction, values } = await bodyOf(request, reportSchema);
    if (!this.#classroom.report(name, auction, values)) throw new InputError("Bidding has closed.");
  }

  async #join(holder: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { name, token } = await bodyOf(request, joinSchema);
    const access = this.#open?.server.access;
    // Without tokens the host's name counts, or any site could point its own at 127.0.0.1 and join.
    const isAllowed =
      access?.kind === "open" ? isLoopbackHost(request.headers.host ?? "") : access?.allows(name, token);
    if (!isAllowed) return refuse(response, access?.kind === "roster" ? "your own token" : "the join code");
    this.#classroom.join({ name, kind: "person", holder }, access?.kind === "roster");
  }

  #follow(name: string, response: ServerResponse): void {
    const feed = this.#seats.get(name) ?? feedOf(() => this.#views.forSeat(name));
    this.#seats.set(name, feed);
    feed.add(begin(response, 200, "application/x-ndjson"));
    this.#open?.lecturer.changed();
    response.on("close", () => this.#open?.lecturer.changed());
  }
}
