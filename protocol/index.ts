export { decode, encode, packValues, unpackValues } from "./codec.js";
export {
  CLOSE_CODES,
  type ErrorCode,
  HEARTBEAT_SECONDS,
  PROTOCOL_VERSION,
  ProtocolError,
  WIRE_LIMITS,
} from "./constants.js";
export { queryBytes, termsBytes } from "./digest.js";
export {
  type Ask,
  type AskedQuery,
  type AuctioneerMessage,
  decodeAuctioneerMessage,
  type Outcome,
  type PastMatch,
  type Start,
  type Timeouts,
  valuesAskedFor,
} from "./from-auctioneer.js";
export {
  type Answer,
  type BidderMessage,
  checkValues,
  decodeBidderMessage,
  type Hello,
  valuesOf,
} from "./from-bidder.js";
export { isName, NAME_RULE } from "./names.js";
