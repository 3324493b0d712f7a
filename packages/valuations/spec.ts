/** From item to value. An item that is not listed is worth nothing. */
export type Weights = Readonly<Record<string, number>>;

export interface Group {
  readonly items: readonly string[];
  readonly capacity: number;
}

/** Past 2^53, where a number would lose digits, a string of them. */
export type Integer = number | string;

export type GraphNode = string | number;

interface Weighted<Kind extends string> {
  readonly kind: Kind;
  readonly weights: Weights;
}

/** A valuation as a file states it. A matroid values a bundle at its heaviest independent subset. */
export type ValuationSpec =
  | Weighted<"additive">
  | Weighted<"unit-demand">
  | (Weighted<"uniform"> & { readonly capacity: number })
  | (Weighted<"partition"> & { readonly groups: readonly Group[] })
  | (Weighted<"laminar"> & { readonly groups: readonly Group[] })
  | (Weighted<"graphic"> & { readonly edges: Readonly<Record<string, readonly [GraphNode, GraphNode]>> })
  | (Weighted<"transversal"> & { readonly slots: Readonly<Record<string, readonly string[]>> })
  | (Weighted<"linear"> & { readonly vectors: Readonly<Record<string, readonly Integer[]>>; readonly field?: Integer })
  | (Weighted<"paving"> & { readonly rank: number; readonly circuits: readonly (readonly string[])[] })
  | {
      readonly kind: "coverage";
      readonly elements: readonly { readonly weight: number; readonly items: readonly string[] }[];
    }
  | { readonly kind: "xor"; readonly bids: readonly { readonly items: readonly string[]; readonly value: number }[] }
  | (Weighted<"gsvm"> & { readonly capacity?: number })
  | (Weighted<"lsvm"> & { readonly grid: readonly (readonly string[])[]; readonly a: number; readonly b: number })
  | { readonly kind: "sum"; readonly terms: readonly ValuationSpec[] };

export const COMPLEMENT_KINDS = ["xor", "gsvm", "lsvm"] as const;

/** The kinds that state no complements, of which random markets are made. */
export type ValuationKind = Exclude<ValuationSpec["kind"], (typeof COMPLEMENT_KINDS)[number]>;

export type SpecOf<Kind extends ValuationSpec["kind"]> = Extract<ValuationSpec, { kind: Kind }>;

export const VALUATION_KINDS = [
  "additive",
  "unit-demand",
  "uniform",
  "partition",
  "laminar",
  "graphic",
  "transversal",
  "linear",
  "paving",
  "coverage",
  "sum",
] as const satisfies readonly ValuationKind[];
