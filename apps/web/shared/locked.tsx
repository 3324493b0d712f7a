import { Card, Page } from "./layout.js";

export function Locked() {
  return (
    <Page narrow>
      <Card id="locked" title="This view is for the operator">
        <p>It reveals bids, so it opens only from the link that the auctioneer printed when it started.</p>
        <p>
          Here to bid? Go to the <a href="bid">bidding page</a>.
        </p>
      </Card>
    </Page>
  );
}
