// The known word or number that is nearest to a typed one.
import { distance } from "fastest-levenshtein";

/** How far a typed word is from a known one, from 0 to 1; nothing if it is no slip or short form of it. */
function remoteness(typed: string, known: string): number | undefined {
  const [shorter, longer] = [Math.min(typed.length, known.length), Math.max(typed.length, known.length)];
  const edits = distance(typed, known);
  if (shorter > 2 && (known.includes(typed) || typed.startsWith(known))) return edits / longer / 3;
  const letters = (word: string): string => word.split("").sort().join("");
  // Two letters that have changed places are one slip.
  const slips = edits === 2 && letters(typed) === letters(known) ? 1 : edits;
  return slips <= Math.max(longer / 3, 1) && slips < longer ? slips / longer : undefined;
}

/** " Did you mean …?" with the candidate that a mistyped word most likely stands for; or "" if none is near. */
export function suggestion(
  word: string,
  candidates: readonly string[],
  show: (candidate: string) => string = String,
): string {
  const typed = word.slice(0, 100).toLowerCase();
  const nearest = candidates
    .map((candidate) => ({ candidate, cost: remoteness(typed, candidate.toLowerCase()) ?? Infinity }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost)
    .at(0);
  return nearest ? ` Did you mean ${show(nearest.candidate)}?` : "";
}

/** The neighbours of a value in an ascending list: one below and one above, where they exist. */
export function neighbours(value: number, ascending: readonly number[]): number[] {
  return [
    ...ascending.filter((other) => other < value).slice(-1),
    ...ascending.filter((other) => other > value).slice(0, 1),
  ];
}
