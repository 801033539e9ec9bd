// Finds the nearest among a set of known values: the word that a typo stands for, or a round or allowed number.
import { distance } from "fastest-levenshtein";
import { range } from "./arrays.js";

/** Only this many characters of a typed word are compared, which bounds the time that a huge word can take. */
const MAX_WORD_LENGTH = 100;
/** The leading digits of the round numbers. Half of almost every one of them is a round number too. */
const ROUND_MANTISSAS = [1, 1.2, 1.4, 1.6, 2, 2.4, 2.8, 3.2, 4, 4.8, 5.6, 6.4, 8];

function sortedLetters(word: string): string {
  return word.split("").sort().join("");
}

/** Scores how far a typed word is from a known one, from 0 to 1. It is Infinity if the word is no typo or abbreviation. */
function typoDistance(typed: string, known: string): number {
  const shorter = Math.min(typed.length, known.length);
  const longer = Math.max(typed.length, known.length);
  const edits = distance(typed, known);
  // A word that was cut short or carried on is a likelier match than one with as many wrong letters.
  if (shorter > 2 && (known.includes(typed) || typed.startsWith(known))) return edits / longer / 3;
  // Two letters that have changed places count as one typo.
  const typos = edits === 2 && sortedLetters(typed) === sortedLetters(known) ? 1 : edits;
  return typos <= Math.max(longer / 3, 1) && typos < longer ? typos / longer : Infinity;
}

/**
 * Returns " Did you mean …?" with the candidate that a mistyped word most likely stands for, or "" if none is close.
 * `show` formats the candidate for the message.
 */
export function didYouMean(
  word: string,
  candidates: readonly string[],
  show: (candidate: string) => string = String,
): string {
  const typed = word.slice(0, MAX_WORD_LENGTH).toLowerCase();
  const nearest = candidates
    .map((candidate) => ({ candidate, cost: typoDistance(typed, candidate.toLowerCase()) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .at(0);
  return nearest ? ` Did you mean ${show(nearest.candidate)}?` : "";
}

/** Returns the entries of an ascending list that lie just below and just above a value, as far as they exist. */
export function bracketingValues(value: number, ascending: readonly number[]): number[] {
  return [
    ...ascending.filter((other) => other < value).slice(-1),
    ...ascending.filter((other) => other > value).slice(0, 1),
  ];
}

/**
 * Returns the largest round number, from 10⁻⁹ to 8 × 10⁴, that exceeds a value by at most 8%. A time step or a population
 * that is rounded in this way is easy to read and to halve, and rarely changes with the noise of the pilot that chose it.
 */
export function toRoundNumber(value: number): number {
  const roundNumbers = range(14, (decade) => ROUND_MANTISSAS.map((digits) => Number(`${digits}e${decade - 9}`))).flat();
  return roundNumbers.findLast((round) => round <= 1.08 * value) ?? roundNumbers[0];
}
