// Finds the column that a user names.
import { InputError } from "../support/errors.js";
import { formatList } from "../support/format.js";
import { suggestion } from "../support/nearest.js";
import { quoted } from "./cells.js";

/** So many names are listed in a message. */
const MOST_LISTED = 12;

/** E (K), E[K], E{kelvin} and E / K are all E. */
function withoutUnit(name: string): string {
  return name.replace(/ ?(\([^(]*\)|\[[^[]*\]|\{[^{]*\}|\/[^/]+)$/, "").trim();
}

/** Some columns' names as a message lists them. */
export function listNames(names: readonly string[], conjunction: string): string {
  const more = names.length > MOST_LISTED ? [`${names.length - MOST_LISTED} more`] : [];
  return formatList([...names.slice(0, MOST_LISTED).map(quoted), ...more], conjunction);
}

/** The place of a column that the user names: exactly, in any letter case, by number, or without its unit. */
export function placeOf(wanted: string, names: readonly string[]): number {
  const ways: ((name: string, place: number) => boolean)[] = [
    (name) => name === wanted,
    (name) => name.toLowerCase() === wanted.toLowerCase(),
    (_, place) => String(place + 1) === wanted,
    (name) => withoutUnit(name) === wanted,
    (name) => withoutUnit(name).toLowerCase() === wanted.toLowerCase(),
  ];
  for (const isMeant of ways) {
    const meant = [...new Set(names.filter(isMeant))];
    if (meant.length === 1) return names.findIndex(isMeant);
    if (meant.length > 1)
      throw new InputError(`${quoted(wanted)} could be ${listNames(meant, "or")}. Name one in full.`);
  }
  const remedy = suggestion(wanted, names, quoted) || ` It has ${listNames(names, "and")}.`;
  throw new InputError(`it has no column ${quoted(wanted)}.${remedy}`);
}
