import { amount, counted, LIMITS, quote } from "#support";
import type { ImportOptions } from "../../import-options.js";
import { Market } from "../../market.js";
import { distinctNames, tooMany } from "../../names.js";
import { firstOf, type Reading, type Reporter } from "../../reading.js";
import { type Line, linesOf, type Source } from "../../text/source.js";
import { describeRanks } from "../../weights.js";
import { type Ballot, type Numbering, parseBallot } from "./ballot.js";
import { Header } from "./header.js";
import { modernLines, startsInOldFormat } from "./old-format.js";
import { tierWeights } from "./tier-weights.js";

function checkLineCount(header: Header, lines: number): void {
  for (const key of ["NUMBER UNIQUE ORDERS", "NUMBER UNIQUE PREFERENCES"]) {
    const declared = header.count(key) ?? 0;
    if (declared <= lines) continue;
    header.refuse(
      key,
      `the header says ${counted(declared, "line")} of preferences, but the file has ${lines}. ` +
        "If it was not cut short, correct or remove this line.",
    );
  }
}

function leavesSomeOut({ tiers }: Ballot, { first, last }: Numbering): boolean {
  return tiers.flat().length <= last - first;
}

/** A cut within the last line leaves every count right. */
function checkEnd(source: Source, last: Line, numbering: Numbering, reporter: Reporter): void {
  const refusal = (reason: string): Error => reporter.refusal(reason, last.number);
  if (!leavesSomeOut(parseBallot(last.text, numbering, refusal), numbering)) return;
  if (last.text.endsWith(",")) throw refusal("the last line ends in a comma, so the file seems to be cut short.");
  if (/\S/.test(source.text.slice(-1))) {
    reporter.note("the last line has no line end. Check that the file was not cut short.", last.number);
  }
}

/** One for each voter. */
function ballotsOf(reporter: Reporter, header: Header, lines: readonly Line[], numbering: Numbering): Ballot[] {
  const categories = header.count("NUMBER CATEGORIES");
  const ballots: Ballot[] = [];
  for (const line of lines) {
    const refusal = (reason: string): Error => reporter.refusal(reason, line.number);
    const ballot = parseBallot(line.text, numbering, refusal);
    if (categories !== undefined && ballot.tiers.length !== categories) {
      const found = counted(ballot.tiers.length, "category", "categories");
      throw refusal(`this line has ${found}, but the header says ${categories}. Write an empty one as {}.`);
    }
    if (leavesSomeOut(ballot, numbering) && header.isComplete()) {
      const [listed, alternatives] = [ballot.tiers.flat().length, numbering.last - numbering.first + 1];
      throw refusal(
        `this order has ${listed} of the ${alternatives} alternatives, but the types soc and toc rank them all. ` +
          "If the file was not cut short, its type is soi or toi.",
      );
    }
    if (ballots.length + ballot.voters > LIMITS.bidders) throw refusal(tooMany("bidder"));
    for (let voter = 0; voter < ballot.voters; voter++) ballots.push(ballot);
  }

  const declared = header.count("NUMBER VOTERS");
  if (declared === undefined) {
    checkLineCount(header, lines.length);
  } else if (declared !== ballots.length) {
    header.refuse(
      "NUMBER VOTERS",
      `the header says ${counted(declared, "voter")}, but the lines hold ${ballots.length}. ` +
        "If the file is meant to be so, correct or remove this line.",
    );
  }
  return ballots;
}

function describeTiers(categories: readonly string[], weights: readonly number[]): string {
  if (categories.length === 0) return describeRanks("ranks", weights);
  return `categories: ${firstOf(
    categories.map((name, at) => `${quote(name)} = ${amount(weights[at] ?? 0)}`),
    8,
  )}`;
}

/** A bidder for each voter, and an item for each alternative. */
export function readPreflib(source: Source, reporter: Reporter, options: ImportOptions): Reading {
  const isOld = startsInOldFormat(source);
  const lines = isOld ? modernLines(source) : linesOf(source);
  const isComment = (line: Line): boolean => line.text.startsWith("#");
  const header = new Header(source.name, lines.filter(isComment));
  const votes = lines.filter((line) => !isComment(line));
  const first = (header.countsFromZero() ?? votes.some(({ text }) => /[:,{]\s*0\b/.test(text))) ? 0 : 1;
  const alternatives = header.alternatives(first);
  const numbering = { first, last: first + alternatives.length - 1 };

  const market = new Market(reporter, options);
  const names = distinctNames(alternatives);
  alternatives.forEach(({ id, line }, at) => {
    market.addItem(names[at], `alternative ${id}`, (reason) => reporter.refusal(reason, line));
  });
  const renamed = names.filter((name, at) => name !== (alternatives[at].name || name));
  if (renamed.length > 0) {
    reporter.note(`a name that is taken or too long gains its number: ${firstOf(renamed.map(quote))}.`);
  }

  const ballots = ballotsOf(reporter, header, votes, numbering);
  const last = lines[lines.length - 1];
  if (!isComment(last)) checkEnd(source, last, numbering, reporter);
  const weights = tierWeights(header, Math.max(0, ...ballots.map(({ tiers }) => tiers.length)), reporter, options);
  ballots.forEach(({ tiers }, index) => {
    const values = tiers.flatMap((tier, rank) => tier.map((item) => [names[item], weights[rank] ?? 0] as const));
    const bidder = { name: `voter-${index + 1}`, valuation: market.bestOf(values) };
    market.addBidder(bidder, "an earlier line", (reason) => reporter.refusal(reason));
  });
  return {
    scenario: market.scenario(),
    shape: `a PrefLib file${isOld ? " in the old format" : ""}${first === 0 ? " that counts from 0" : ""}`,
    naming: "one for each voter",
    values: describeTiers(header.categories(), weights),
  };
}
