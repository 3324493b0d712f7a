import type { Finding } from "./finding.js";
import type { MockAuctioneer } from "./mock-auctioneer.js";

export interface Check {
  readonly name: string;
  /** What an agent that passes does. */
  readonly title: string;
  /** The likely cause of a failure, where the finding names none. */
  readonly advice?: string;
  /** It is skipped unless these have passed, since it would only repeat their findings. */
  readonly needs?: readonly string[];
  /** Undefined for a pass. */
  run(auctioneer: MockAuctioneer): Promise<Finding | undefined>;
}
