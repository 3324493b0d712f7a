import { isBuiltIn, sellsByLottery } from "#mechanism/core/settings.js";
import { LOTTERY_SCORES_ARE_BOUNDS } from "#mechanism/explain.js";
import type { AuditResult, BidderAudit } from "#studies/audit/result.js";
import { unrepeatableNote } from "#studies/scoring/unrepeatable.js";
import { amount, counted, printable, quote, sum } from "#support";
import { type Column, formatColumns, paragraph } from "../output/columns.js";
import { margin, NOT_CERTIFIED, signed } from "../output/gains.js";

const COLUMNS: readonly Column[] = [
  { title: "Bidder" },
  { title: "Utility", align: "right" },
  { title: "Best gain", align: "right" },
  { title: "95% interval", align: "right" },
  { title: "maxGain", align: "right" },
  { title: "Best lie" },
];

function rowOf(bidder: BidderAudit): string[] {
  const { name, utility, gain, exact, maxGain, lies } = bidder;
  const bound = maxGain === undefined ? "none" : amount(maxGain);
  return [printable(name), amount(utility), signed(gain), exact ? "exact" : margin(bidder), bound, lies[0].description];
}

function findingOf({ bidders }: AuditResult): string {
  const bound = bidders.some(({ maxGain }) => maxGain !== undefined) ? "maxGain" : "rounding error";
  const liars = bidders.filter(({ profitable }) => profitable);
  if (liars.length === 0) return `No lie was shown to gain more than ${bound}. A search is evidence, not a proof.`;
  const best = liars.reduce((a, b) => (b.gain > a.gain ? b : a));
  return (
    `Lying pays: ${liars.length} of ${counted(bidders.length, "bidder")} can gain more than ${bound}. ` +
    `${quote(best.name)} gains ${amount(best.gain)} if it ${best.lies[0].description}.`
  );
}

function refusalsOf({ bidders }: AuditResult): string[] {
  const all = bidders.flatMap(({ name, refused = [] }) => refused.map((lie) => ({ name, ...lie })));
  if (all.length === 0) return [];
  const [{ name, description, reason }] = all;
  const first = `The first was that ${quote(name)} ${description}. ${printable(reason)}`;
  return [paragraph(`${counted(all.length, "more lie")} led to no outcome. ${first}`)];
}

export function formatAudit(result: AuditResult): string {
  const { bidders, settings, repeats } = result;
  const tried = counted(sum(bidders.map(({ liesTried }) => liesTried)), "lie");
  const method =
    `Tried ${tried} under ${settings.mechanism}, each against truthful rivals. A gain is in expected utility, over ` +
    `the truth; each bidder's best lie was measured again on ${repeats} fresh seeds.` +
    (sellsByLottery(settings.mechanism) ? ` ${LOTTERY_SCORES_ARE_BOUNDS}` : "");
  return [
    paragraph(method),
    formatColumns(COLUMNS, bidders.map(rowOf)),
    paragraph(
      [findingOf(result), ...(result.certified || !isBuiltIn(settings.mechanism) ? [] : [NOT_CERTIFIED])].join(" "),
    ),
    ...(result.unrepeatable ? [paragraph(unrepeatableNote(settings.mechanism))] : []),
    ...refusalsOf(result),
    `Seed: ${printable(result.seed)}`,
  ].join("\n\n");
}
