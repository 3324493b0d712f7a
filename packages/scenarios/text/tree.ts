import { LIMITS, quote } from "#support";
import { isMapping, keyword, type Path, TOO_DEEP } from "#valuations/schema";
import { errorAtOffset, type Source } from "./source.js";

/** Each sum takes an object and a list. The rest is the scenario around them and the valuation within. */
export const MOST_DEPTH = 2 * LIMITS.nesting + 8;

/** Hears a JSON or YAML document from start to end. */
export interface TreeListener {
  open(container: "list" | "table", offset: number): void;
  key(name: string, offset: number): void;
  value(value: unknown, offset: number): void;
  close(): void;
}

/** Plain data, and a way to hear its text again. */
export interface Document {
  readonly data: unknown;
  walk(listener: TreeListener): void;
}

/** A number as read, unless it is a whole one that has lost digits: then the digits themselves. */
export function exactNumber(value: number, written: string): number | string {
  return Number.isSafeInteger(value) || !/^[-+]?\d+$/.test(written) ? value : written.replace("+", "");
}

/** Builds plain data. Refuses a key that is there twice, where parsers would keep the last without a word. */
export class TreeBuilder implements TreeListener {
  data: unknown;
  private readonly stack: (unknown[] | Record<string, unknown>)[] = [];
  private lastKey = "";

  constructor(
    private readonly source: Source,
    /** YAML's key that takes in the entries of other tables. */
    private readonly mergeKey?: string,
  ) {}

  open(container: "list" | "table", offset: number): void {
    if (this.stack.length === MOST_DEPTH) throw errorAtOffset(this.source, offset, TOO_DEEP);
    const opened = container === "list" ? [] : {};
    this.value(opened);
    this.stack.push(opened);
  }

  key(name: string, offset: number): void {
    if (Object.hasOwn(this.stack[this.stack.length - 1], name)) {
      throw errorAtOffset(this.source, offset, `duplicate key: ${quote(name)} is here twice.`);
    }
    this.lastKey = name;
  }

  value(value: unknown): void {
    const parent = this.stack.at(-1);
    if (parent === undefined) this.data = value;
    else if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, this.lastKey, value);
  }

  close(): void {
    const table = this.stack.pop();
    if (this.mergeKey === undefined || !isMapping(table) || !Object.hasOwn(table, this.mergeKey)) return;
    const others = [table[this.mergeKey]].flat();
    if (!others.every(isMapping)) return;
    delete table[this.mergeKey];
    for (const [key, value] of others.flatMap(Object.entries))
      if (!Object.hasOwn(table, key)) setOwn(table, key, value);
  }
}

function setOwn(table: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") table[key] = value;
  else Object.defineProperty(table, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Finds where a path leads, or where its longest start that exists does. */
export class TreeLocator implements TreeListener {
  offset = 0;
  private bestFit = -1;
  /** For each open container: how well the path to it fits (−1 if it is off the path), and its next index. */
  private readonly stack: { fit: number; index?: number }[] = [];
  private fit = 0;

  constructor(private readonly path: Path) {}

  open(container: "list" | "table", offset: number): void {
    this.value(undefined, offset);
    this.stack.push({ fit: this.fit, index: container === "list" ? 0 : undefined });
  }

  key(name: string, offset: number): void {
    this.arrive(name, offset);
  }

  value(_: unknown, offset: number): void {
    const parent = this.stack.at(-1);
    if (parent === undefined) this.offset = offset;
    else if (parent.index !== undefined) this.arrive(parent.index++, offset);
  }

  close(): void {
    this.stack.pop();
  }

  private arrive(step: string | number, offset: number): void {
    const { fit } = this.stack[this.stack.length - 1];
    const wanted = this.path.at(this.stack.length - 1);
    this.fit = -1;
    if (fit < 0) return;
    // Paths hold keywords in lower case, whatever the file has. An exact match is the better one.
    if (step === wanted) this.fit = fit + 2;
    else if (typeof step === "string" && keyword(step) === wanted) this.fit = fit + 1;
    if (this.fit > this.bestFit) [this.bestFit, this.offset] = [this.fit, offset];
  }
}
