export { type JoinOptions, joinAuction, type StrategyJoinOptions } from "./join-auction.js";
export { bidFromNode } from "./node-bid.js";
