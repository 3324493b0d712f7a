import { distance } from "fastest-levenshtein";
import { keyword } from "#valuations/schema";
import { toAscii } from "./numerals.js";

/** Headings that mean the bidders' names wherever they stand, and others that could as well name an item. */
export const NAME_HEADING = /^(bidders?|names?|bidder[ _-]?(name|id)|id)$/;
const ROLE =
  "student|reviewer|voter|agent|participant|buyer|player|team|person|who|firm|company|customer|" +
  "(pc[ _-]?)?member|user|employee|candidate|applicant|respondent|attendee|volunteer|pupil|judge|ta";
const NUMBER = "id|number|no|nr|#";
const ROLE_HEADING = new RegExp(`^(${ROLE})s?([ _-]?(name|${NUMBER}))?$`);
/** A number that tells bidders apart, and is no bid. */
export const ID_HEADING = new RegExp(
  `^((${ROLE}|bidder|profile|matriculation|registration|id)[ _-]?(${NUMBER})|matrikelnummer)$`,
);
export const PHONE_HEADING = /^((tele|cell ?|mobile )?phone|mobile|tel)([ _-]?(number|no|nr|#))?$/;
export const ACCOUNT_HEADING = /^(your |[a-z]+[ _-])?e-?mail([ _-]?address)?\??$|^user[ _-]?name$/;
export const GIVEN_NAME_HEADING = /^(first|(first|given)[ _-]?name)$/;
export const FAMILY_NAME_HEADING = /^(last|surname|(last|family)[ _-]?name)$/;
export const ITEM_HEADING = new RegExp(`^(item|good|lot)s?([ _-]?(name|${NUMBER}))?$`);
const WARE =
  "course|product|paper|project|room|licen[cs]e|submission|abstract|proposal|talk|topic|module|subject|class(es)?|" +
  "section|seminar|workshop|elective|activity|session|(time[ _-]?)?slot|shift|task|job|seat|alternative|option";
/** What is sold as a rule, though it could bid as well. */
export const WARE_HEADING = new RegExp(`^(${WARE})s?([ _-]?(name|code|title|${NUMBER}))?$`);
export const BUNDLE_HEADING = /^(bundle|package|combination)s?$/;
export const LIST_HEADING =
  /\b(votes?|ballot|approv(ed|als?)|choices|picks|select(ed|ions?)?|wish(es|list)|preferences|rank(ed|ing)?|items|courses|projects|papers)\b/;
export const RANK_HEADING = /(^|[^a-z])(rank(s|ed|ing)?|priority|in order|order of)($|[^a-z])|^choice$/;
const AMOUNT = "(bids?|values?|valuations?|points|prices?|amounts?|scores?|offers?)";
/** As in "Total (points)" or "Total €". */
const UNIT = "( ?(\\(.*\\)|\\[.*\\]|\\p{Sc}))?";
export const AMOUNT_HEADING = new RegExp(`^${AMOUNT}([ _]${AMOUNT})?${UNIT}$`, "u");
/** What a row of a list may say of its item, beside an amount. */
export const OPINION_HEADING =
  /^(pref(erence)?|rank(ing)?|priority|choice|rating|affinity|similarity|weight|utility|interest|vote)([ _](score|value))?$/;
export const COUNTER_HEADING = /^(|#|no|nr|number|index|row|id)$/;
export const REMARK_HEADING = /^(notes?|comments?|remarks?|e-?mail( address)?|timestamp)$/;
export const REMARK_ROW = /^(#\s|(notes?|sources?) ?:)/i;
export const CAPACITY = /^capacit(y|ies)( ?\(.*\))?$/;
export const SUPPLY = /^suppl(y|ies)( ?\(.*\))?$/;

function summary(words: string): RegExp {
  return new RegExp(`^(${words})\\.?( of)?([ _]${AMOUNT}){0,2}${UNIT}$`, "u");
}

const TOTAL = summary("(grand |sub)?totals?|sum|summe|gesamt|totaal|totale");
export const AVERAGE = summary("averages?|avg|mean|median");

/** What people write in place of a keyword. Each could be a real name too, so it is only pointed out. */
const SYNONYMS = {
  capacity:
    /^[ck]apa[cz]i|^max(imum)?(\b|items)|\b(cap|limit|quota|demand|budget|(work)?load|wanted|needed|how many)\b|capacity|^(number|no|num|n|#) |^(slots|seats|places|shifts|hours|credits|units|courses|papers|reviews|count|k)$/,
  supply: /^(seats|places|slots|units|copies|stock|inventory|quantity|qty|availab\w+)\b|supply/,
};

/** Rows that hold something other than bids, as a rule: a ruled line, a row commented out, a reserve price. */
export const NO_BIDDER =
  /^(:?-{3,}:?$|#\s*\p{L}|(max|min)imum$|count$|reserve\b|(min\w*|starting|list) (bid|price)|price$)/u;

/** Columns of numbers that are about a bidder or its response, as a rule. */
export const NO_ITEM = /^(age|year|gpa|grade|semester|zip|progress|finished|duration.*|time (taken|spent).*|.* id)$/;

/** A cell as it is compared with keywords. */
export function label(cell: string | undefined): string {
  return keyword(toAscii(cell ?? "")).replace(/ ?[:.]$/, "");
}

/** A label in which `max_load` is two words. */
export function words(cell: string | undefined): string {
  return label(cell).replaceAll("_", " ");
}

/** Columns of text that a matrix of numbers may have beside its names. */
export function isAside(heading: string): boolean {
  return REMARK_HEADING.test(label(heading)) || label(heading) === "strategy";
}

export function headsItems(cell: string | undefined): boolean {
  return ITEM_HEADING.test(label(cell)) || WARE_HEADING.test(label(cell));
}

export function headsValues(cell: string | undefined): boolean {
  return AMOUNT_HEADING.test(label(cell)) || OPINION_HEADING.test(label(cell));
}

/** What a corner calls the rows, and the columns if it names both, as in "Bidder \ Item". */
export function directions(cell: string | undefined): string[] {
  return label(cell).split(/ ?[/\\] ?/);
}

export function headsNames(cell: string | undefined): boolean {
  const [rows] = directions(cell);
  return NAME_HEADING.test(rows) || ROLE_HEADING.test(rows);
}

/** Whether a row or column is named like totals or averages. */
export function isSummary(cell: string | undefined): boolean {
  return TOTAL.test(label(cell)) || AVERAGE.test(label(cell));
}

/** Whether a name is that of a minimum or of clashes, which no mechanism here can meet. */
export function isUnmetRule(name: string): boolean {
  return /\b(min(imum)?\b|at least\b|clash)/.test(words(name)) && !/\d/.test(name);
}

/** Whether a name may be meant as the keyword. */
export function resembles(name: string, word: keyof typeof SYNONYMS): boolean {
  return SYNONYMS[word].test(words(name)) || distance(label(name), word) <= word.length / 4;
}
