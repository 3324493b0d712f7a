import {
  type AliasEvent,
  CORE_SCHEMA,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from "js-yaml";
import { counted, printable, quote } from "#support";
import { TOO_DEEP } from "#valuations/schema";
import { errorAtOffset, fileError, type Source } from "./source.js";
import { type Document, exactNumber, MOST_DEPTH, TreeBuilder, type TreeListener } from "./tree.js";

/** Enough for every bidder to share one weight for each item. A few lines of aliases can ask for billions. */
const MOST_ALIASED = 10_000_000;

/** Enough for a line for each bidder and item. The parser holds some 250 bytes for each, and cannot be stopped. */
const MOST_ENTRIES = 5_000_000;

/** Counts the signs that can start an entry, which is quick and never finds too few. */
function checkEntryCount({ name, text }: Source): void {
  const sign = /[,[{:?]|-\s|^\.\.\./gm;
  for (let count = 1; sign.test(text); count++) {
    if (count <= MOST_ENTRIES) continue;
    const limit = counted(MOST_ENTRIES, "entry", "entries");
    throw fileError(name, `too large for YAML: the limit is about ${limit}. Save it as JSON, which has no such limit.`);
  }
}

function eventsOf(source: Source): Event[] {
  checkEntryCount(source);
  try {
    // Text copied from a web page has no-break spaces, which YAML would take for a part of a key.
    const text = source.text.replace(/(^|[:,-])[ \u00a0]+/gm, (gap) => gap.replaceAll("\u00a0", " "));
    return parseEvents(text, { maxDepth: 2 * MOST_DEPTH });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const reason = error.reason.includes("maxDepth") ? TOO_DEEP : `not valid YAML: ${printable(error.reason)}.`;
    throw errorAtOffset(source, error.mark?.position ?? 0, reason);
  }
}

/** For each alias, the index of the event at which its anchor's node starts. */
function resolveAliases(source: Source, events: readonly Event[]): Map<AliasEvent, number> {
  const targets = new Map<AliasEvent, number>();
  const anchors = new Map<string, { start: number; size: number }>();
  const open: { anchor: string; start: number; aliasedBefore: number }[] = [];
  let aliased = 0;
  events.forEach((event, index) => {
    const anchor =
      "anchorStart" in event && event.anchorStart >= 0 ? source.text.slice(event.anchorStart, event.anchorEnd) : "";
    if (event.type === EVENT_ID.ALIAS) {
      const refusal = (reason: string) => errorAtOffset(source, event.anchorStart - 1, reason);
      const target = anchors.get(anchor);
      if (!target) throw refusal(`the alias ${quote(anchor)} names no anchor that ends before it.`);
      targets.set(event, target.start);
      aliased += target.size;
      if (aliased > MOST_ALIASED)
        throw refusal(`aliases repeat too much: the limit is ${counted(MOST_ALIASED, "value")}.`);
    } else if (event.type === EVENT_ID.POP) {
      const node = open.pop();
      if (node?.anchor) anchors.set(node.anchor, { ...node, size: index - node.start + aliased - node.aliasedBefore });
    } else if (event.type === EVENT_ID.SCALAR) {
      if (anchor) anchors.set(anchor, { start: index, size: 1 });
    } else {
      anchors.delete(anchor);
      open.push({ anchor, start: index, aliasedBefore: aliased });
    }
  });
  return targets;
}

class YamlTree {
  private readonly targets: ReadonlyMap<AliasEvent, number>;

  constructor(
    private readonly source: Source,
    private readonly events: readonly Event[],
  ) {
    this.targets = resolveAliases(source, events);
  }

  /** Tells the listener of the node that starts at event `index`, and returns the index after it. */
  walk(index: number, listener: TreeListener): number {
    const event = this.events[index];
    if (event.type === EVENT_ID.ALIAS) this.walk(this.resolve(index), listener);
    if (event.type === EVENT_ID.SCALAR) listener.value(this.valueOf(event), event.valueStart);
    if (event.type !== EVENT_ID.MAPPING && event.type !== EVENT_ID.SEQUENCE) return index + 1;

    listener.open(event.type === EVENT_ID.MAPPING ? "table" : "list", event.start);
    let next = index + 1;
    while (this.events[next].type !== EVENT_ID.POP) {
      if (event.type === EVENT_ID.MAPPING) {
        const key = this.events[this.resolve(next++)];
        if (key.type !== EVENT_ID.SCALAR) throw errorAtOffset(this.source, event.start, "a key must be plain text.");
        // As written: the item 007 is not the item 7.
        listener.key(getScalarValue(this.source.text, key), key.valueStart);
      }
      next = this.walk(next, listener);
    }
    listener.close();
    return next + 1;
  }

  private resolve(index: number): number {
    const event = this.events[index];
    return (event.type === EVENT_ID.ALIAS && this.targets.get(event)) || index;
  }

  private valueOf(scalar: ScalarEvent): unknown {
    const written = getScalarValue(this.source.text, scalar);
    const tag = scalar.tagStart < 0 ? "" : this.source.text.slice(scalar.tagStart, scalar.tagEnd);
    if (!/^(!!(str|int|float))?$/.test(tag)) {
      throw errorAtOffset(this.source, scalar.tagStart, `the tag ${quote(tag)} has no meaning here.`);
    }
    if (tag === "!!str" || (tag === "" && scalar.style !== SCALAR_STYLE.PLAIN)) return written;
    const { value } = CORE_SCHEMA.resolveImplicitScalarTag(written);
    return typeof value === "number" ? exactNumber(value, written) : value;
  }
}

export function parseYaml(source: Source): Document {
  const events = eventsOf(source);
  const isBlank = (event: Event): boolean => event.type === EVENT_ID.SCALAR && event.valueStart < 0;
  const roots: number[] = [];
  events.forEach(({ type }, index) => {
    if (type === EVENT_ID.DOCUMENT && !isBlank(events[index + 1])) roots.push(index + 1);
  });
  if (roots.length === 0) throw fileError(source.name, "this file is empty but for comments.");
  if (roots.length > 1) {
    throw fileError(
      source.name,
      `this file holds ${roots.length} YAML documents, parted by "---". It may hold only one.`,
    );
  }
  const tree = new YamlTree(source, events);
  const builder = new TreeBuilder(source, "<<");
  tree.walk(roots[0], builder);
  return { data: builder.data, walk: (listener) => tree.walk(roots[0], listener) };
}
