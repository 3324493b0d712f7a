import type { Bundle } from "./bundle.js";

/**
 * Asks for a row of values for each of `count` bundles: the bundle's own value, then its value with each of
 * `toggles` toggled in turn. The answer is those rows end to end.
 */
export interface Query {
  /** The items that the bundles are made from, ascending. */
  readonly scope: Bundle;
  readonly count: number;
  /** One mask of `maskBytes(scope)` bytes a bundle. Bit t, from the low bit of the first byte, is `scope[t]`. */
  readonly masks: Uint8Array;
  /** Distinct items, ascending, in or out of the scope. */
  readonly toggles: Bundle;
}

/** A bidder as a mechanism knows it. Several queries may be open at once. */
export interface Oracle {
  readonly name: string;
  ask(query: Query): Promise<Float64Array>;
}

export function maskBytes(scope: Bundle): number {
  return (scope.length + 7) >> 3;
}

export function rowLength(query: Query): number {
  return 1 + query.toggles.length;
}

export function answerLength(query: Query): number {
  return query.count * rowLength(query);
}

export function queryOf(bundles: readonly Bundle[], toggles: Bundle = []): Query {
  // For each item, first whether it is used, and then its bit.
  const bits: number[] = [];
  for (const bundle of bundles) {
    while (bits.length <= bundle[bundle.length - 1]) bits.push(0);
    for (let k = 0; k < bundle.length; k++) bits[bundle[k]] = 1;
  }
  const scope: number[] = [];
  for (let item = 0; item < bits.length; item++) if (bits[item] === 1) bits[item] = scope.push(item) - 1;

  const stride = maskBytes(scope);
  const masks = new Uint8Array(bundles.length * stride);
  for (let index = 0; index < bundles.length; index++) {
    const bundle = bundles[index];
    for (let k = 0; k < bundle.length; k++)
      masks[index * stride + (bits[bundle[k]] >> 3)] |= 1 << (bits[bundle[k]] & 7);
  }
  return { scope, count: bundles.length, masks, toggles };
}

export function bundleAt({ scope, masks }: Query, index: number): Bundle {
  const stride = maskBytes(scope);
  const bundle: number[] = [];
  for (let byte = 0; byte < stride; byte++) {
    for (let bits = masks[index * stride + byte]; bits !== 0; bits &= bits - 1) {
      bundle.push(scope[8 * byte + 31 - Math.clz32(bits & -bits)]);
    }
  }
  return bundle;
}

/** The same question about bundles `start` up to `end` only. */
export function sliceQuery(query: Query, start: number, end: number): Query {
  const stride = maskBytes(query.scope);
  return { ...query, count: end - start, masks: query.masks.subarray(start * stride, end * stride) };
}

/** About what the objects around one query take. */
const QUERY_BYTES = 512;

/** The memory for a query and its answers. */
export function bytesToKeep(query: Query): number {
  return QUERY_BYTES + query.masks.length + 4 * (query.scope.length + query.toggles.length) + 8 * answerLength(query);
}
