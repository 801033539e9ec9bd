// Finds which units a potential's file names for its distances and its energies.
import { NAME_THE_UNITS } from "../../system/potentials/plausibility.js";
import { InputError } from "../../support/errors.js";
import { quoted } from "../cells.js";
import { hasOnlyUnits, unitIn, unitWordsIn, withoutUnits, type Dimension, type Unit } from "../units.js";

/** The units that a column may be in. If none is stated, the text only mentions them, perhaps for something else. */
export interface NamedUnits {
  units: Unit[];
  isStated: boolean;
}

/** What comes before the unit of a column: "r in ", "energies are given in ", "V(r) [", "units: ". */
const STATEMENT =
  /(?<![\p{L}\d_])(?:[rvue](?:\(r\))?|distances?|lengths?|separations?|energy|energies|potential|units?)(?:\s+(?:is|are|given|values|in|units?|of))*[\s([{/:=,]+$/iu;
/** What stands between the units of a list. */
const JOINT = /^[\s,;/()[\]]*(and\s+)?$/;
/** A line about a conversion names units that the table may no longer be in. */
const CONVERSION = /conver[st]|multipl[yi]|divid|original/i;
/** A power of ten before a unit, as in "V in 1e-6 hartree". */
const FACTOR = /(?:1(?:\.0*)?[ed]|10(?:\^|\*\*)?[{(]?)[-−⁻][\d⁰¹²³⁴-⁹]+[})]?\s*$/i;
/** No statement is longer, so no more than this is searched for one. */
const LONGEST_STATEMENT = 60;

/** The units in a title or a comment. */
function unitsInLine(line: string): NamedUnits[] {
  const isUnitsLine = hasOnlyUnits(line);
  const isConversion = CONVERSION.test(line);
  const found: NamedUnits[] = [];
  let endOfStatement: number | undefined;
  for (const { units, word, start, end } of unitWordsIn(line)) {
    // These are an article, a symbol, or an initial as in "J. Chem. Phys.".
    if (/^[akj]$/.test(word) || (word.length === 1 && /^\. ?\p{Lu}/u.test(line.slice(end, end + 3)))) continue;
    const continuesList = endOfStatement !== undefined && JOINT.test(line.slice(endOfStatement, start));
    const before = line.slice(Math.max(start - LONGEST_STATEMENT, 0), start);
    const isIntroduced = continuesList || STATEMENT.test(before.replace(FACTOR, ""));
    const factor = FACTOR.exec(before)?.[0];
    if (factor && (isIntroduced || /[([]$/.test(before.replace(FACTOR, "")))) refuseUnknown(factor + word, "its text");
    // A system of units, as in "r in a.u.", may be meant for one of the two columns only.
    const isStated = isUnitsLine || (isIntroduced && !isConversion && units.length === 1);
    endOfStatement = isIntroduced ? end : undefined;
    found.push({ units, isStated });
  }
  return found;
}

function refuseUnknown(unit: string, place: string): never {
  throw new InputError(`${quoted(unit)} in ${place} is no unit that this program knows. ${NAME_THE_UNITS}`);
}

/** What stands in brackets or after a slash in the names of r and V must be their unit, as in r(bohr) or V(r)/K. */
export function checkUnitsInNames(distance: string, potential: string): void {
  for (const [name, dimension] of [
    [distance, "length"],
    [potential, "energy"],
  ] as const) {
    const suffix = /[([{/].*/.exec(name.replace(/\((r|x|tot(al)?)\)/i, ""))?.[0];
    if (suffix && !unitIn(name, dimension)) refuseUnknown(suffix, `the column ${quoted(name)}`);
  }
}

/** A line of nothing but bracketed words, some of them units, must have no other word. */
function checkUnitsLine(line: string): void {
  const brackets = line.match(/[([][^()[\]]*[)\]]/g) ?? [];
  const isUnitsLine = brackets.some(hasOnlyUnits) && !/[\p{L}\d]/u.test(line.replace(/[([][^()[\]]*[)\]]/g, ""));
  const unknown = isUnitsLine ? brackets.find((text) => /\p{L}/u.test(withoutUnits(text))) : undefined;
  if (unknown) refuseUnknown(unknown, "its line of units");
}

/** The units for a column: the one in its name, or else those that the text states, or else those that it mentions. */
export function namedUnits(columnName: string, text: readonly string[], dimension: Dimension): NamedUnits {
  const own = unitIn(columnName, dimension);
  if (own) return { units: [own], isStated: true };
  text.forEach(checkUnitsLine);
  const found = text.flatMap(unitsInLine);
  const distinct = (some: readonly NamedUnits[]): Unit[] =>
    [...new Set(some.flatMap(({ units }) => units))].filter((unit) => unit.dimension === dimension);
  const stated = distinct(found.filter(({ isStated }) => isStated));
  return stated.length > 0 ? { units: stated, isStated: true } : { units: distinct(found), isStated: false };
}
