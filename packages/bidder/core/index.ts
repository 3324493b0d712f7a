export { type Outcome, ProtocolError, type Start } from "#protocol";
export { bid, newSecret } from "./bid.js";
export { evaluatorOf } from "./evaluator.js";
export { type Nonce, newNonce } from "./nonce.js";
export type { BidderStatus, BidOptions, Connect } from "./options.js";
export type { Receipt } from "./receipt.js";
export { connectStandard } from "./standard-socket.js";
