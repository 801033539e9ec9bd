// Words the parts that messages about a user's file have in common: line numbers, cells and lists of names.
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";

const MAX_QUOTED_LENGTH = 40;
const MAX_LISTED_NAMES = 12;

/** Creates the error for a problem on one line. The index counts from 0, and the message counts from 1. */
export function errorAtLine(index: number, problem: string): InputError {
  return new InputError(`line ${index + 1}: ${problem}`);
}

/**
 * Shows a piece of a file in a message, in quotes and shortened if it is long. NaN is described in words, so that
 * nobody mistakes it for a result of this program.
 */
export function quoted(cell: string): string {
  if (/\bnan\b/i.test(cell)) return "an undefined value";
  if (cell === "") return "nothing";
  return JSON.stringify(cell.length > MAX_QUOTED_LENGTH ? `${cell.slice(0, MAX_QUOTED_LENGTH)}…` : cell);
}

/** Lists the names of columns in a message. Of a long list it shows the first few, and counts the rest. */
export function listNames(names: readonly string[], conjunction: string): string {
  const rest = names.length > MAX_LISTED_NAMES ? [`${names.length - MAX_LISTED_NAMES} more`] : [];
  return formatList([...names.slice(0, MAX_LISTED_NAMES).map(quoted), ...rest], conjunction);
}
