/** A feed sends a line at least this often, so that a page can tell a quiet one from a dead one. */
export const BEAT_SECONDS = 3;

/** Secrets travel in this header, never in an address, which logs and browsers' histories keep. */
export function bearing(secret: string): { authorization: string } {
  return { authorization: `Bearer ${encodeURIComponent(secret)}` };
}

/** The server's answer, in its own words. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

export async function send(path: string, secret: string, method: "GET" | "POST", data?: object): Promise<Response> {
  const response = await fetch(path, { method, headers: bearing(secret), body: JSON.stringify(data) }).catch(() => {
    throw new Error("The auctioneer does not answer. Try again in a moment.");
  });
  if (!response.ok) throw new Refusal(response.status, (await response.text()).trim());
  return response;
}

export async function* linesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let begun = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
      lines[0] = begun + lines[0];
      begun = lines.pop() ?? "";
      yield* lines;
    }
  } finally {
    await reader.cancel();
  }
}
