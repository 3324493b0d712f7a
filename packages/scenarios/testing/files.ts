import { expect } from "vitest";
import { InputError } from "#support";
import { parseScenarioFile } from "../parse-file.js";

/** The scenario in a file of this name and content, and the notes that reading it gave. */
export function read(name, content, options = {}) {
  const notes = [];
  const scenario = parseScenarioFile(Buffer.from(content), name, { ...options, onNote: (note) => notes.push(note) });
  return { scenario, notes };
}

/** Each bidder's values by item, with its capacity if it has one; or its bids on bundles, by their items. */
export function bidsOf({ bidders }) {
  const plain = ({ kind, weights, capacity = kind === "unit-demand" ? 1 : undefined, bids }) =>
    bids?.map(({ items, value }) => `${items.join("+")}: ${value}`) ??
    (capacity === undefined ? weights : [weights, capacity]);
  return Object.fromEntries(bidders.map(({ name, valuation }) => [name, plain(valuation)]));
}

export const bidsIn = (name, content, options) => bidsOf(read(name, content, options).scenario);

export const suppliesOf = ({ items }) => Object.fromEntries(items.map(({ name, supply }) => [name, supply]));

export function refusalOf(name, content, options) {
  try {
    read(name, content, options);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  throw new Error(`${name} was accepted`);
}
