import type { ClassResult } from "#classroom";
import { percent, printable } from "#support";
import { alignedAmounts, formatColumns } from "../output/columns.js";

const LEADERS = 10;

const right = (...titles: string[]) => titles.map((title) => ({ title, align: "right" as const }));

export function formatClass({ auctions, mechanisms, standings }: ClassResult): string {
  if (auctions.length === 0) return "No auction was held.";
  const revenues = alignedAmounts(auctions.map(({ revenue }) => revenue));
  const gains = alignedAmounts(mechanisms.map(({ meanGain }) => meanGain));
  const leaders = standings.toSorted((a, b) => a.expectedRank - b.expectedRank).slice(0, LEADERS);
  const expected = alignedAmounts(leaders.map((leader) => leader.expectedEarnings));
  const earnings = alignedAmounts(leaders.map((leader) => leader.earnings));
  return [
    formatColumns(
      [...right("Auction"), { title: "Mechanism" }, ...right("Expected share of the best welfare", "Revenue")],
      auctions.map(({ auction, mechanism, expectedWelfare, bestWelfare }, row) => [
        `${auction}`,
        mechanism,
        percent(bestWelfare > 0 ? expectedWelfare / bestWelfare : 1),
        revenues[row],
      ]),
    ),
    formatColumns(
      [{ title: "Mechanism" }, ...right("Bids", "Lies", "Lies that beat the truth", "Mean gain over the truth")],
      mechanisms.map(({ mechanism, bids, lies, liesThatGained }, row) => [
        mechanism,
        ...[bids, lies, liesThatGained].map(String),
        gains[row],
      ]),
    ),
    formatColumns(
      [...right("Place"), { title: "Bidder" }, ...right("Earned on average", "As drawn")],
      leaders.map(({ expectedRank, name }, row) => [`${expectedRank}`, printable(name), expected[row], earnings[row]]),
    ),
  ].join("\n\n");
}
