import { timerMilliseconds } from "#support";

/** A page that is open and has missed so many auctions in a row is lying on a desk. */
const MOST_MISSES = 2;

interface Phone {
  pages: number;
  /** Auctions missed since it last bid or connected. */
  misses: number;
  leftAt: number;
}

/** Which phones an auction waits for, by their secrets' hashes. The others keep their seats, and may still bid. */
export class Attendance {
  readonly #phones = new Map<string | undefined, Phone>();
  readonly #patienceMs: number;
  #openedAt = Number.NEGATIVE_INFINITY;

  constructor(
    patienceSeconds: number,
    private readonly changed: () => void,
  ) {
    this.#patienceMs = timerMilliseconds(patienceSeconds);
  }

  isConnected(holder?: string): boolean {
    return this.#phoneOf(holder).pages > 0;
  }

  /** Phones are locked between auctions, so the time that one has been away counts from the opening at most. */
  isAwaited(holder?: string): boolean {
    const { pages, misses, leftAt } = this.#phoneOf(holder);
    if (pages > 0) return misses < MOST_MISSES;
    if (misses > 0 && leftAt <= this.#openedAt) return false;
    return Date.now() - Math.max(leftAt, this.#openedAt) < this.#patienceMs;
  }

  /** Returns what to call when the page has gone. */
  connect(holder: string): () => void {
    const phone = this.#phoneOf(holder);
    [phone.pages, phone.misses] = [phone.pages + 1, 0];
    this.changed();
    return () => {
      [phone.pages, phone.leftAt] = [phone.pages - 1, Date.now()];
      this.#lookAgain(phone.leftAt);
      this.changed();
    };
  }

  opened(): void {
    this.#openedAt = Date.now();
    this.#lookAgain(this.#openedAt);
  }

  bid(holder?: string): void {
    this.#phoneOf(holder).misses = 0;
  }

  missed(holder?: string): void {
    this.#phoneOf(holder).misses++;
  }

  #phoneOf(holder?: string): Phone {
    const phone = this.#phones.get(holder) ?? { pages: 0, misses: 0, leftAt: Date.now() };
    this.#phones.set(holder, phone);
    return phone;
  }

  /** Once the patience has run out. A timer can fire a little before the date says so. */
  #lookAgain(since: number): void {
    const left = since + this.#patienceMs - Date.now();
    if (left > 0) setTimeout(() => this.#lookAgain(since), left).unref();
    else this.changed();
  }
}
