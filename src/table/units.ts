// Recognises units of length and energy in the text of other programs' files, and gives their sizes in Å and K.

export type Dimension = "length" | "energy";

export interface Unit {
  name: string;
  dimension: Dimension;
  /** The size of the unit: in Å for a length, and in K for an energy. */
  size: number;
  /** The source of a regular expression that matches the unit's spellings. Letter case is ignored. */
  spelling: string;
}

// These energies are in K. The hartree is that of CODATA 2018, and the other constants are exact in the SI.
const JOULE = 1 / 1.380649e-23;
const ELECTRONVOLT = 1.602176634e-19 * JOULE;
const HARTREE = 27.211386245988 * ELECTRONVOLT;
const JOULE_PER_MOLE = JOULE / 6.02214076e23;
const HERTZ = 6.62607015e-34 * JOULE;

/** Matches the exponent −1, as plain text, TeX and Grace write it. */
const INVERSE = String.raw`(?:\$?\^|\*\*|\\S)?[{(]?[-−–⁻][1¹](?:[})]|\\N)?\$?`;
const PER_MOLE = String.raw`(?:\s?[/_]\s?|\sper\s|[\s.·*])?mole?(?:${INVERSE})?`;
const MICRO = "(?:[uµμ]|micro-?)";
const HARTREES = "(?:hartrees?|ha|e_?h)";

function lengthUnit(name: string, size: number, spelling: string = name): Unit {
  return { name, dimension: "length", size, spelling };
}

function energyUnit(name: string, size: number, spelling: string = name): Unit {
  return { name, dimension: "energy", size, spelling };
}

export const ANGSTROM = lengthUnit("Å", 1, String.raw`[aå]ngstr(?:o|ö|oe)ms?|angs?|\\?aa|[aå]`);
export const BOHR = lengthUnit("bohr", 0.529177210903, "bohrs?|a_?[0₀]|a_b");
export const KELVIN = energyUnit("K", 1, "kelvins?|k_?b|k");

/** The first match wins. So where one spelling starts with another, as J/mol does with J, the longer must come first. */
const UNITS: readonly Unit[] = [
  energyUnit(
    "cm⁻¹",
    2.99792458e10 * HERTZ,
    String.raw`cm\s?${INVERSE}|1/cm|(?:inv(?:erse)?|per)[\s_]?cm|wave\s?numbers?|kaysers?`,
  ),
  energyUnit("kJ/mol", 1e3 * JOULE_PER_MOLE, `k(?:j|ilojoules?)(?:${PER_MOLE})?`),
  energyUnit("kcal/mol", 4184 * JOULE_PER_MOLE, `k(?:cal|ilocalories?)(?:${PER_MOLE})?`),
  energyUnit("J/mol", JOULE_PER_MOLE, `j(?:oules?)?${PER_MOLE}`),
  energyUnit("cal/mol", 4.184 * JOULE_PER_MOLE, `cal${PER_MOLE}`),
  energyUnit("eV", ELECTRONVOLT, String.raw`ev|electron[\s-]?volts?`),
  energyUnit("meV", 1e-3 * ELECTRONVOLT, String.raw`mev|milli-?electron[\s-]?volts?`),
  energyUnit("µeV", 1e-6 * ELECTRONVOLT, `${MICRO}ev`),
  energyUnit("hartree", HARTREE, HARTREES),
  energyUnit("millihartree", 1e-3 * HARTREE, `m(?:illi-?)?${HARTREES}`),
  energyUnit("microhartree", 1e-6 * HARTREE, `${MICRO}${HARTREES}`),
  energyUnit("rydberg", HARTREE / 2, "rydbergs?|ryd?"),
  energyUnit("mK", 1e-3, "mk|millikelvins?"),
  energyUnit("THz", 1e12 * HERTZ),
  energyUnit("GHz", 1e9 * HERTZ),
  energyUnit("MHz", 1e6 * HERTZ),
  energyUnit("J", JOULE, "joules?|j"),
  energyUnit("fJ", 1e-15 * JOULE),
  energyUnit("zJ", 1e-21 * JOULE),
  energyUnit("erg", 1e-7 * JOULE, "ergs?"),
  KELVIN,
  BOHR,
  ANGSTROM,
  lengthUnit("pm", 0.01, "pm|picomet(?:er|re)s?"),
  lengthUnit("nm", 10, "nm|nanomet(?:er|re)s?"),
  lengthUnit("µm", 1e4, `${MICRO}m`),
  lengthUnit("cm", 1e8),
  lengthUnit("m", 1e10, "met(?:er|re)s?|m"),
];

/** A spelling with what it stands for: a single unit, or the length and the energy of a system of units. */
interface Spelling {
  spelling: string;
  units: Unit[];
}

/** Defines a system of units, such as atomic units, from the names of its length and its energy. */
function unitSystem(spelling: string, ...names: string[]): Spelling {
  return { spelling, units: UNITS.filter(({ name }) => names.includes(name)) };
}

/** Defines one of LAMMPS's unit styles, which a file names as in "units metal" or "metal units". */
function lammpsStyle(style: string, ...names: string[]): Spelling {
  return unitSystem(String.raw`units?[\s:=]{1,3}${style}|${style}\sunits`, ...names);
}

const SPELLINGS: readonly Spelling[] = [
  unitSystem(String.raw`atomic[\s_]units?|a\.\s?u\.?|au`, "bohr", "hartree"),
  lammpsStyle("metal", "Å", "eV"),
  lammpsStyle("real", "Å", "kcal/mol"),
  lammpsStyle("electron", "bohr", "hartree"),
  lammpsStyle("si", "m", "J"),
  lammpsStyle("cgs", "cm", "erg"),
  lammpsStyle("micro", "µm", "fJ"),
  lammpsStyle("nano", "nm", "zJ"),
  ...UNITS.map((unit) => ({ spelling: unit.spelling, units: [unit] })),
];

/** Matches any spelling as a whole word. Each entry of SPELLINGS has its own group, which tells which one matched. */
const ANY_SPELLING = new RegExp(
  String.raw`(?<!\p{L})(?:${SPELLINGS.map(({ spelling }) => `(${spelling})`).join("|")})(?![\p{L}\d])`,
  "giu",
);

/** A word in a text that names a unit or a system of units. */
export interface UnitWord {
  units: Unit[];
  word: string;
  /** The word spans the text from index `start` up to, but not including, `end`. */
  start: number;
  end: number;
}

/** Finds all the words in a text that name units, from left to right. */
export function unitWordsIn(text: string): UnitWord[] {
  return [...text.matchAll(ANY_SPELLING)].map((match) => ({
    units: SPELLINGS[match.slice(1).findIndex(Boolean)].units,
    word: match[0],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** Returns the first unit of this dimension that a text names, if there is one. */
export function unitIn(text: string, dimension: Dimension): Unit | undefined {
  return unitWordsIn(text)
    .flatMap(({ units }) => units)
    .find((unit) => unit.dimension === dimension);
}

/** Removes all the words that name units from a text. */
export function withoutUnits(text: string): string {
  return text.replace(ANY_SPELLING, "");
}

/** Tells whether a text names units and has no other word or number, as "(bohr) (eV/Å)" does. */
export function hasOnlyUnits(text: string): boolean {
  const rest = withoutUnits(text);
  return rest !== text && !/[\p{L}\d]/u.test(rest);
}
