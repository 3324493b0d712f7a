import type { Item, Query } from "#bundles";

/** A query as it enters a digest. Its packed values follow it there. */
export function queryBytes({ scope, count, toggles, masks }: Query): Uint8Array {
  const numbers = 3 + scope.length + toggles.length;
  const bytes = new Uint8Array(4 * numbers + masks.length);
  const head = new Uint32Array(bytes.buffer, 0, numbers);
  head.set([scope.length, count, toggles.length]);
  head.set(scope, 3);
  head.set(toggles, 3 + scope.length);
  bytes.set(masks, 4 * numbers);
  return bytes;
}

function fieldsOf(map: object): unknown[] {
  const sorted = Object.entries(map).sort(([first], [second]) => (first < second ? -1 : 1));
  return sorted
    .flat()
    .flatMap((one) => (one && typeof one === "object" ? [Object.keys(one).length, ...fieldsOf(one)] : one));
}

/** The items and settings as they enter the hash of the terms. Any language can write these bytes alike. */
export function termsBytes(items: readonly Item[], settings: object): Uint8Array {
  const fields = [items.length, ...items.flatMap(({ name, supply }) => [name, supply]), ...fieldsOf(settings)];
  const parts = fields.flatMap((field) => {
    const text = typeof field === "number" ? undefined : new TextEncoder().encode(String(field));
    return [...new Uint8Array(Float64Array.of(text ? -1 - text.length : Number(field)).buffer), ...(text ?? [])];
  });
  return Uint8Array.from(parts);
}
