import { printable } from "#support";

export function unrepeatableNote(mechanism: string): string {
  return (
    `${printable(mechanism)} gave two outcomes for one seed, so its figures are means that will differ from run to ` +
    "run. Have it draw from context.random(), and keep no state between auctions."
  );
}
