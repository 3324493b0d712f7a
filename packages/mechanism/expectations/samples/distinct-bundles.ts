import { type Bundle, maskBytes, type Query } from "#bundles";
import { MaskIndex } from "./mask-index.js";
import { addItem, emptyBundles } from "./moving-draws.js";

export interface DistinctBundles {
  /** Each bundle once, in order of first appearance. */
  readonly query: Query;
  /** For each of the given bundles, its place in `query`. */
  readonly placeOf: Int32Array;
}

export function distinctBundles(given: Query): DistinctBundles {
  const stride = maskBytes(given.scope);
  const index = new MaskIndex(given.scope.length);
  const words = new Int32Array(index.words);
  const bytes = new Uint8Array(words.buffer);
  const masks = new Uint8Array(given.masks.length);
  const placeOf = new Int32Array(given.count);
  for (let at = 0; at < given.count; at++) {
    for (let byte = 0; byte < stride; byte++) bytes[byte] = given.masks[at * stride + byte];
    const place = index.intern(words, 0);
    for (let byte = 0; byte < stride; byte++) masks[place * stride + byte] = bytes[byte];
    placeOf[at] = place;
  }
  return { query: { ...given, count: index.size, masks: masks.subarray(0, index.size * stride) }, placeOf };
}

/** The same bundles and toggles, less all items but these. */
export function restrictedTo(given: Query, items: Bundle): Query {
  const isKept = new Set(items);
  const scope = given.scope.filter((item) => isKept.has(item));
  const toggles = given.toggles.filter((item) => isKept.has(item));
  if (scope.length === given.scope.length) return { ...given, toggles };
  const bits = given.scope.flatMap((item, bit) => (isKept.has(item) ? [bit] : []));
  const stride = maskBytes(given.scope);
  const query = { ...emptyBundles(scope, given.count), toggles };
  for (let at = 0; at < given.count; at++) {
    for (let place = 0; place < bits.length; place++) {
      if ((given.masks[at * stride + (bits[place] >> 3)] >> (bits[place] & 7)) & 1) addItem(query, at, place);
    }
  }
  return query;
}
