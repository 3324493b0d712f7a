import { type Verdict, type VerifyOptions, verifyRecord } from "#auctioneer";
import { amount, counted, printable, quote } from "#support";
import { loadMechanism } from "#user-files/mechanism-file.js";
import { printJson } from "../output/json.js";
import { showProgress } from "../output/progress.js";
import { StatusLine } from "../output/status-line.js";

interface VerifyFlags extends Pick<VerifyOptions, "commitment" | "digest" | "name" | "nonce" | "terms"> {
  readonly mechanism?: string;
  readonly json?: boolean;
}

function failureOf(path: string, { status, reason }: Exclude<Verdict, { status: "valid" }>): string {
  if (status === "invalid") return `${path} is not valid: ${reason}.`;
  if (status === "unfinished") return `${path} is unfinished: ${reason}. Finish the auction with --resume.`;
  return `${path} has sound checksums, commitment and digests, but its outcome is not checked: ${reason}.`;
}

function successOf(path: string, { record, result }: Extract<Verdict, { status: "valid" }>, held: VerifyFlags): string {
  const owners = record.bidders.filter(
    ({ name, digest }) => digest === held.digest?.toLowerCase() && name === (held.name ?? name),
  );
  const nonces = record.bidders.filter(({ nonce }) => nonce).length;
  const own = result.bidders.filter(({ name }) => name === held.name);
  const market = `${counted(result.bidders.length, "bidder")} and ${counted(record.items.length, "item")}`;
  const bound = record.bindsSeedOnly ? "seed matches" : "seed, items, settings and seats match";
  return [
    `${path} is valid: ${result.settings.mechanism} with ${market}.`,
    `  The ${bound} ${held.commitment ? "your" : "the"} commitment, ${record.commitment}.`,
    ...(record.bindsSeedOnly
      ? ["  That commitment is of the first release: it does not fix the items, settings or seats."]
      : []),
    nonces > 0
      ? `  The draw used the nonces of ${counted(nonces, "bidder")}${held.nonce ? ", yours included" : ""}.`
      : "  The draw used no bidder's nonce, so the auctioneer may have picked its seed.",
    "  Every bidder's answers match their digest.",
    ...owners.map(({ name }) => `  Your digest is that of ${quote(name)}.`),
    `  Replaying ${counted(result.cost.queries, "answer")} gives the outcome that it states.`,
    ...own.map(
      ({ name, bundle, payment }) =>
        `  In it ${quote(name)} gets ${bundle.map(printable).join(", ") || "nothing"} and pays ${amount(payment)}. Compare that with what you were told.`,
    ),
    ...record.dropped.map(
      ({ name, code }) => `  It says that ${quote(name)} was dropped (${printable(code)}), which no replay can check.`,
    ),
  ].join("\n");
}

export async function verify(path: string, flags: VerifyFlags): Promise<void> {
  const line = new StatusLine();
  const progress = showProgress(line);
  const verdict = await verifyRecord(path, {
    commitment: flags.commitment,
    digest: flags.digest,
    name: flags.name,
    terms: flags.terms,
    nonce: flags.nonce,
    mechanism: flags.mechanism === undefined ? undefined : await loadMechanism(flags.mechanism),
    onEvent: (event) => event.type === "started" || event.type === "dropped" || progress(event),
  });
  line.clear();

  const { status, record } = verdict;
  if (flags.json) {
    const digests = record?.bidders.map(({ name, digest, nonce }) => ({ name, digest, nonce }));
    const finding = verdict.status === "valid" ? { result: verdict.result } : { reason: verdict.reason };
    printJson({ status, commitment: record?.commitment, bindsSeedOnly: record?.bindsSeedOnly, digests, ...finding });
  }
  if (verdict.status !== "valid") throw new Error(failureOf(printable(path), verdict));
  if (!flags.json) console.log(successOf(printable(path), verdict, flags));
}
