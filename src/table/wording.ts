// Tells a line of names from a remark that happens to have as many words.
import { mean } from "../support/arrays.js";
import { resemblesNumber } from "./cells.js";
import { hasOnlyUnits } from "./units.js";

/** What simulations count and measure, whole or as the start of a name. */
const QUANTITY =
  /^(step|time|iter|index|block|sweep|sample|walker|frame|cycle|bin|ener|etot|ekin|epot|local|kin|pot|tot|temp|press|vol|dens|rho|enthalp|virial|weight|sign|var|err|sigma|mean|value|acc|count|dist|radius|force|mag|order|bias|cpu)/i;
/** A symbol such as E, r_12, dE or T(K). */
const SYMBOL = /^.{1,2}$|^\p{L}.*[\d_([{/]|\p{Ll}\p{Lu}/u;
/** What only a sentence has. */
const GRAMMAR =
  /^(the|of|from|with|without|by|at|in|on|to|for|and|after|before|is|are|was|were|not|using|per|this|here|restart(ed|ing)|resum(ed|ing)|continu(ed|ing)|start(ed|ing)|written|generated|created|[=:]|.*[^\d]:)$/i;
const UNIT = /^([([].*[)\]]|K|Ha|[mk]?eV|Ry|[fpnm]?s|Å|nm|bar|atm|[MG]Pa|k(J|cal)\/mol|a\.u\.|-|)$/;

export function isSentence(words: readonly string[]): boolean {
  return words.some((word) => GRAMMAR.test(word));
}

export function areUnits(names: readonly string[]): boolean {
  return names.every((name) => UNIT.test(name) || hasOnlyUnits(name));
}

/** The share of some words that look like the names of columns, less that of numbers. */
export function likeness(words: readonly string[]): number {
  const scoreOf = (word: string): number =>
    resemblesNumber(word) ? -1 : Number(QUANTITY.test(word) || SYMBOL.test(word));
  return mean(words.map((word) => scoreOf(word.slice(0, 100))));
}
