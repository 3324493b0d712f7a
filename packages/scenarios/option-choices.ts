// Apart from the options' schema, so that the command line can list these without loading it.

export const DECIMAL_MARKS = ["point", "comma"] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const SHAPES = ["matrix", "bids", "choices", "lists", "bundles"] as const;

export type Shape = (typeof SHAPES)[number];

/** The field's standard markets. */
export const MODELS = ["gsvm", "lsvm"] as const;

export type Model = (typeof MODELS)[number];
