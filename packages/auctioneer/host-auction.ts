import { InputError, LIMITS } from "#support";
import { type KnownBidders, openTranscript } from "./open-transcript.js";
import type { AuctionResult } from "./result.js";
import { AuctionServer } from "./server/auction-server.js";
import { type HostOptions, SingleAuction, type SingleAuctionOptions } from "./single-auction.js";

export interface HostedAuction {
  /** Where bidders connect. */
  readonly url: string;
  readonly result: Promise<AuctionResult>;
  /** Resolves when every bidder has its outcome or has had its time to fetch it. The port is then closed. */
  readonly ended: Promise<void>;
  /** Starts with the bidders who are present. */
  start(): void;
  /** Stops at once, and frees the port. */
  close(): Promise<void>;
}

/** With `known`, those bidders take part in that order, and nobody else. */
export async function openAuction(options: SingleAuctionOptions, known?: KnownBidders): Promise<SingleAuction> {
  const { roster, joinCode, dashboard, deadlineSeconds, expect = roster?.size } = options;
  const most = roster?.size ?? LIMITS.bidders;
  if (expect !== undefined && !(Number.isInteger(expect) && expect >= 0 && expect <= most)) {
    const bound = `${most.toLocaleString("en-US")}${roster ? ", the size of the roster" : ""}`;
    throw new InputError(`--expect must be a whole number from 0 to ${bound}, not ${expect}.`);
  }
  if (deadlineSeconds !== undefined && !(deadlineSeconds >= 0)) {
    throw new InputError(`--deadline must be 0 seconds or more, not ${deadlineSeconds}.`);
  }
  const transcript = await openTranscript(options, expect ?? 1, known);
  const { items, settings } = transcript.terms;
  const seated = transcript.seats?.map(({ name }) => name) ?? known?.names;
  const expected = seated?.length ?? expect ?? Math.min(most, Math.floor(settings.wrapperScale ?? most));
  let server: AuctionServer | undefined;
  try {
    server = new AuctionServer({ ...options, items, seated, pages: dashboard });
    await server.open();
    const access = known ? "private" : server.access.kind;
    dashboard?.opened({ items, settings, url: server.url, expected, access, joinCode, start: server.lobby.start });
    return new SingleAuction(server, transcript, options, expected);
  } catch (error) {
    transcript.store?.close(true);
    await server?.close();
    throw error;
  }
}

/** Opens a lobby on a port. It resolves as soon as bidders can connect. */
export async function hostAuction(options: HostOptions): Promise<HostedAuction> {
  const auction = await openAuction(options);
  const { url, result, ended, start } = auction;
  return { url, result, ended, start, close: () => auction.close() };
}
