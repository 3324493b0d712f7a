/** A binary heap of items, least key first. An item may be in it more than once. */
export class ItemQueue {
  readonly #items: number[] = [];
  readonly #keys: number[] = [];

  push(item: number, key: number): void {
    let place = this.#items.length;
    for (; place > 0 && this.#keys[(place - 1) >> 1] > key; place = (place - 1) >> 1) {
      this.#move((place - 1) >> 1, place);
    }
    [this.#items[place], this.#keys[place]] = [item, key];
  }

  pop(): number | undefined {
    const keys = this.#keys;
    const last = keys.length - 1;
    if (last < 0) return undefined;
    const least = this.#items[0];
    let place = 0;
    for (let child = 1; child < last; place = child, child = 2 * child + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      this.#move(child, place);
    }
    this.#move(last, place);
    this.#items.pop();
    keys.pop();
    return least;
  }

  #move(from: number, to: number): void {
    this.#items[to] = this.#items[from];
    this.#keys[to] = this.#keys[from];
  }
}
