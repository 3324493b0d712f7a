import { type ClientOptions, WebSocket } from "ws";
import type { Connect } from "#bidder/core";
import { CLOSE_CODES, WIRE_LIMITS } from "#protocol";

const CERTIFICATE_FAULT = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/;
/** 408, 425, 429 and the 500s are a proxy's ways to say "later". */
const LASTING_STATUS = /^Unexpected server response: (?!408|425|429)[234]/;

/** Advice, for a failure that trying again cannot mend. */
function adviceFor({ code = "", message }: NodeJS.ErrnoException): string | undefined {
  if (CERTIFICATE_FAULT.test(code)) return "check the host's name, and give its certificate authority with --ca";
  if (code === "EPROTO" || code.startsWith("ERR_SSL")) return "if it has no certificate, use ws:// and not wss://";
  if (LASTING_STATUS.test(message)) return "this is not an auctioneer's address";
  return undefined;
}

function reasonFor({ code, message }: NodeJS.ErrnoException, url: string): string {
  if (code === "EPROTO") return "TLS failed";
  // A proxy whose server is not up yet hangs up too, so this one is worth trying again.
  if (message === "socket hang up" && url.startsWith("ws:")) return "it hung up; if it has a certificate, use wss://";
  return message || (code ?? "no connection");
}

/** `ca` takes the place of the system's certificate authorities. */
export function connectWith(ca?: string | Buffer): Connect {
  const options: ClientOptions & { closeTimeout: number } = {
    ca,
    perMessageDeflate: false,
    maxPayload: WIRE_LIMITS.auctioneerFrameBytes,
    closeTimeout: 2000,
  };
  return (url, events) => {
    const socket = new WebSocket(url, options);
    socket.on("open", () => events.opened());
    socket.on("message", (data: Buffer, isBinary) => events.received(isBinary ? data : undefined));
    socket.on("close", () => events.closed("the connection closed"));
    socket.on("error", (error: NodeJS.ErrnoException) => {
      const advice = adviceFor(error);
      const reason = reasonFor(error, url);
      events.closed(advice ? `${reason}; ${advice}` : reason, advice !== undefined);
    });
    return {
      send: (frame) => socket.send(frame),
      close: () => socket.close(CLOSE_CODES.end),
      abandon: () => socket.terminate(),
    };
  };
}
