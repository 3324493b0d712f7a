import type { AuctionResult } from "#auctioneer";
import { Card, Definitions } from "../shared/layout.js";

interface Term {
  readonly term: string;
  readonly meaning: string;
  isUsedBy(result: AuctionResult): boolean;
}

const hasLottery = ({ rangeValue }: AuctionResult) => rangeValue !== undefined;
const hasWrapper = ({ branch }: AuctionResult) => branch !== undefined;

const TERMS: readonly Term[] = [
  {
    term: "Bundle and welfare",
    meaning: "A bundle is a set of items. Welfare adds up what each bidder says that its own bundle is worth.",
    isUsedBy: () => true,
  },
  {
    term: "Lottery",
    meaning:
      "The best outcome is hard to find, and settling for a good one would reward lying. So the auctioneer takes " +
      "the best of a fixed family of lotteries. The highest value does not always win.",
    isUsedBy: hasLottery,
  },
  {
    term: "Gap",
    meaning: "How much better any lottery of that family could be. The smaller it is, the less a lie could gain.",
    isUsedBy: hasLottery,
  },
  {
    term: "Gap",
    meaning: "How much better any allocation could be. At 0 this one is the best.",
    isUsedBy: (result) => result.gap !== undefined && !hasLottery(result),
  },
  {
    term: "Wrapper",
    meaning:
      "A draw before the lottery. In the ordinary branch the lottery is held. In the grand-bundle branch one bidder " +
      "is offered one of every item, which gives even the smallest bidder a stake in the truth.",
    isUsedBy: hasWrapper,
  },
  {
    term: "Price and payment",
    meaning:
      "A price is owed on average over the draws. It is collected as a share of what the bidder wins, so a loser " +
      "pays nothing, and a winner whose answers are consistent pays no more than the value that it stated.",
    isUsedBy: ({ bidders }) => bidders.some(({ chargeShare }) => chargeShare !== undefined),
  },
  {
    term: "Utility",
    meaning: "What a bidder's bundle is worth to it, less what it pays.",
    isUsedBy: () => true,
  },
];

/** The words of the page, for somebody who has not read the paper. */
export function Glossary({ result }: { result: AuctionResult }) {
  return (
    <Card id="glossary" title="What the words mean">
      <Definitions entries={TERMS.filter((term) => term.isUsedBy(result))} />
    </Card>
  );
}
