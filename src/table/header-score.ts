// Scores how much a line looks like the names of columns, to tell a header from a remark that has as many words.
import { mean } from "../support/arrays.js";
import { resemblesNumber, type Delimiter } from "./cells.js";
import { hasOnlyUnits } from "./units.js";

/** The scores of lines that do not look like names. A line that does scores from 0 to 1. */
export const LINE_SCORES = { phrases: -0.25, units: -0.5, sentence: -1 } as const;

/** Only this many characters of a name are looked at, which bounds the time that the patterns can take. */
const MAX_NAME_LENGTH = 100;

/** Matches the start of the names that simulations give to what they count and measure. */
const QUANTITY =
  /^(step|time|iter|index|block|sweep|sample|walker|frame|cycle|bin|ener|etot|ekin|epot|local|kin|pot|tot|temp|press|vol|dens|rho|enthalp|virial|weight|sign|var|err|sigma|mean|value|acc|count|dist|radius|force|mag|order|bias|cpu)/i;
/** Matches a symbol or an identifier, such as E, r_12, dE or T(K). */
const SYMBOL = /^.{1,2}$|^\p{L}.*[\d_([{/]|\p{Ll}\p{Lu}/u;
/** Matches words that belong in a sentence or a "key: value" remark, and not in a list of names. */
const SENTENCE_WORD =
  /^(the|of|from|with|without|by|at|in|on|to|for|and|after|before|is|are|was|were|not|using|per|this|here|restart(ed|ing)|resum(ed|ing)|continu(ed|ing)|start(ed|ing)|written|generated|created|[=:]|.*[^\d]:)$/i;
/** Matches what a line of units has in a cell: something in brackets, a common unit, a dash, or nothing. */
const UNIT_CELL = /^([([].*[)\]]|K|Ha|[mk]?eV|Ry|[fpnm]?s|Å|nm|bar|atm|[MG]Pa|k(J|cal)\/mol|a\.u\.|-|)$/;

function hasSentenceWord(words: readonly string[]): boolean {
  return words.some((word) => SENTENCE_WORD.test(word));
}

/** Scores one cell: 1 if it looks like a column's name, −1 if it looks like a number, and otherwise 0. */
function scoreName(name: string): number {
  const start = name.slice(0, MAX_NAME_LENGTH);
  if (resemblesNumber(start)) return -1;
  return QUANTITY.test(start) || SYMBOL.test(start) ? 1 : 0;
}

/** Scores the cells of a line as a header: one of LINE_SCORES, or else the mean score of its cells, but at least 0. */
export function scoreHeader(names: readonly string[], delimiter: Delimiter): number {
  if (names.every((name) => UNIT_CELL.test(name) || hasOnlyUnits(name))) return LINE_SCORES.units;
  // Only where spaces separate the cells is a sentence likely to fall into the right number of them.
  if (delimiter === " ") {
    // Above a single column any line is one cell, and a name may be "Energy per atom", so only the first word counts.
    if (hasSentenceWord(names.length === 1 ? names[0].split(" ", 1) : names)) return LINE_SCORES.sentence;
    if (hasSentenceWord(names.join(" ").split(" "))) return LINE_SCORES.phrases;
  }
  return Math.max(mean(names.map(scoreName)), 0);
}
