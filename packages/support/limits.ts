export const LIMITS = {
  bidders: 1000,
  items: 4096,
  /** Of one weight. A bundle's value adds weights up, so it may be larger. */
  weight: 1e12,
  /** Of one answer: far above any honest sum of weights, and far below overflow. */
  answer: 1e24,
  /** Of one auction's answers and queries. It also keeps a record under the 2 GiB that can be read. */
  answerBytes: 2 ** 30,
  fileBytes: 64 * 2 ** 20,
  nesting: 32,
  nameLength: 200,
} as const;
