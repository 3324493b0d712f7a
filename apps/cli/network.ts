import type { NetworkOptions } from "#auctioneer";
import { InputError } from "#support";
import { readRoster, readSecretFile, tokenFrom } from "./auction/secrets.js";

/** The flags of every command that others join over the network. */
export interface NetworkFlags {
  readonly expect?: number;
  readonly deadline?: number;
  readonly port?: number;
  readonly host?: string;
  readonly publicUrl?: string;
  readonly tokenFile?: string;
  readonly roster?: string;
  readonly cert?: string;
  readonly key?: string;
}

/** Those on the roster may join if there is one, and otherwise whoever has the join code. */
export function networkOf({ port, host, publicUrl, tokenFile, roster, cert, key }: NetworkFlags): NetworkOptions {
  const access = roster === undefined ? { joinCode: tokenFrom(tokenFile) } : { roster: readRoster(roster) };
  const network = { port, host, publicUrl, ...access };
  if (cert === undefined && key === undefined) return network;
  if (cert === undefined || key === undefined) throw new InputError("--cert and --key go together.");
  return { ...network, tls: { cert: readSecretFile(cert, "--cert"), key: readSecretFile(key, "--key") } };
}

/** A placeholder stands for the token, since standard error often ends up in a log. */
export function joinCommand(url: string, { joinCode, roster, tls }: NetworkOptions, flags: string): string {
  const token = roster ? "CANDOR_TOKEN=YOUR_TOKEN " : joinCode ? "CANDOR_TOKEN=JOIN_CODE " : "";
  const address = url.includes("[") ? `'${url}'` : url;
  const authority = tls ? "\nIf the certificate is not from a public authority, they add --ca FILE." : "";
  return `\n\n  ${token}candor bidder ${address} --name NAME ${flags}\n${authority}`;
}
