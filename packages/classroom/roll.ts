import { randomInt } from "node:crypto";
import { isSameHash } from "#auctioneer";
import { ProtocolError } from "#protocol";
import { InputError, LIMITS, quote } from "#support";
import type { Entry, Member } from "./entries.js";
import type { Lesson } from "./lesson.js";
import { isRobotName } from "./names.js";

export const REMOVAL = new ProtocolError("lobby-closed", "the lecturer has removed you from the class");

const taken = (name: string) => new ProtocolError("name-taken", `the name ${quote(name)} belongs to another bidder`);

interface RollHost {
  readonly lesson: Lesson;
  /** Results are being worked out, under the names as they stood. */
  isSettling(): boolean;
  record(entry: Entry): void;
  /** With the name of whoever has come in, and may need a seat. */
  changed(arrival?: string): void;
}

/** Who is in the class, under which name, and from which browser. Each method refuses by throwing. */
export class Roll {
  /** The browsers that ask for a person's seat, by that person's name. The lecturer checks the code on the device. */
  readonly moves = new Map<string, { readonly holder: string; readonly code: string }>();
  /** Programs that have failed or stayed away. They get no seat until they join again. */
  readonly gone = new Set<string>();
  readonly #host: RollHost;
  readonly #lesson: Lesson;

  constructor(host: RollHost) {
    [this.#host, this.#lesson] = [host, host.lesson];
  }

  /** For a newcomer or a return. `isProven` says that a personal token, or the lecturer, vouches for the name. */
  join(member: Member, isProven = false): void {
    const lesson = this.#lesson;
    const { kind, holder } = member;
    const mayTakeOver = isProven || (kind === "program" && this.gone.has(member.name));
    const known = mayTakeOver ? lesson.everybody.get(member.name) : lesson.namesake(member.name);
    // A program goes by the name that it gave the lobby.
    const name = known && kind === "person" ? known.name : member.name;
    const isSame = known?.name === name && known.kind === kind && isSameHash(known.holder ?? "", holder ?? "");
    if (known && lesson.removed.has(known.name)) throw REMOVAL;
    if (!isSame && kind === "person") this.#checkUnseated(holder);
    if (!isSame && (known ? !mayTakeOver : isRobotName(name))) throw taken(name);
    if (!isSame || !lesson.members.has(name)) {
      this.#checkPlace(name);
      this.#host.record({ type: "joined", name, kind, holder });
    }
    this.gone.delete(name);
    this.#withdrawMoves(holder);
    this.#host.changed(name);
  }

  /** One who was removed for a name may mend it too, and stays removed. */
  rename(name: string, to: string): void {
    const { isEnded, members, removed } = this.#lesson;
    if (isRobotName(to) || (this.#lesson.namesake(to)?.name ?? name) !== name) throw taken(to);
    if (isEnded) throw new InputError("The class is over.");
    if (!members.has(name) && !removed.has(name)) throw new InputError("You have left the class.");
    if (this.#host.isSettling()) throw new InputError("The results are being worked out. Try again in a moment.");
    if (to !== name) this.#change({ type: "renamed", name, to });
  }

  /** A report that is in still counts, and the seat is there on a return. */
  leave(name: string): void {
    if (this.#lesson.members.has(name)) this.#change({ type: "left", name });
  }

  remove(name: string): void {
    const { everybody, removed } = this.#lesson;
    if (everybody.has(name) && !removed.has(name)) this.#change({ type: "removed", name });
  }

  restore(name: string): void {
    if (!this.#lesson.removed.has(name)) return;
    this.#checkPlace(name);
    this.#host.record({ type: "restored", name });
    this.#host.changed(name);
  }

  giveUpOn(name: string): void {
    if (this.#lesson.everybody.get(name)?.kind === "program") this.gone.add(name);
    this.#host.changed();
  }

  askToMove(wanted: string, holder: string): void {
    const { name = wanted, kind } = this.#lesson.namesake(wanted) ?? {};
    this.#checkUnseated(holder);
    this.#checkPlace(name);
    if (kind !== "person" || this.#lesson.removed.has(name)) throw new InputError(`No phone here is ${quote(name)}.`);
    this.#withdrawMoves(holder);
    this.moves.set(name, { holder, code: `${randomInt(1000, 10_000)}` });
    this.#host.changed();
  }

  answerMove(name: string, code: string, isAllowed: boolean): void {
    const move = this.moves.get(name);
    if (move?.code !== code) throw new InputError("That request has been withdrawn or replaced.");
    if (isAllowed) this.join({ name, kind: "person", holder: move.holder }, true);
    this.moves.delete(name);
    this.#host.changed();
  }

  #change(entry: Entry & { name: string }): void {
    this.#host.record(entry);
    if (entry.type !== "left") this.moves.delete(entry.name);
    this.#host.changed();
  }

  #withdrawMoves(holder?: string): void {
    for (const [name, move] of this.moves) if (move.holder === holder) this.moves.delete(name);
  }

  #checkPlace(name: string): void {
    const { isEnded, members } = this.#lesson;
    if (!isEnded && (members.size < LIMITS.bidders || members.has(name))) return;
    throw new ProtocolError("lobby-closed", `the class is ${isEnded ? "over" : "full"}`);
  }

  /** One browser holds one seat. */
  #checkUnseated(holder?: string): void {
    const own = this.#lesson.personOf(holder);
    if (!own) return;
    if (this.#lesson.removed.has(own.name)) throw REMOVAL;
    throw new ProtocolError("name-taken", `this browser has a seat already, as ${quote(own.name)}`);
  }
}
