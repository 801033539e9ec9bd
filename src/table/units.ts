// The units of length and energy that other programs' files are in, and how people spell them.

export type Dimension = "length" | "energy";

export interface Unit {
  name: string;
  dimension: Dimension;
  /** Its size in Å, or in K. */
  size: number;
  /** A regular expression for its spellings, in any letter case. */
  spelling: string;
}

// The SI fixes Boltzmann's constant (in J/K) and the charge in the electronvolt. The hartree is that of CODATA 2018.
const JOULE = 1 / 1.380649e-23;
const ELECTRONVOLT = 1.602176634e-19 * JOULE;
const HARTREE = 27.211386245988 * ELECTRONVOLT;
const JOULE_PER_MOLE = JOULE / 6.02214076e23;
const HERTZ = 6.62607015e-34 * JOULE;

/** The exponent −1, as plain text, TeX and Grace write it. */
const INVERSE = String.raw`(?:\$?\^|\*\*|\\S)?[{(]?[-−–⁻][1¹](?:[})]|\\N)?\$?`;
const PER_MOLE = String.raw`(?:\s?[/_]\s?|\sper\s|[\s.·*])?mole?(?:${INVERSE})?`;
const MICRO = "(?:[uµμ]|micro-?)";
const HARTREES = "(?:hartrees?|ha|e_?h)";

function length(name: string, size: number, spelling: string = name): Unit {
  return { name, dimension: "length", size, spelling };
}

function energy(name: string, size: number, spelling: string = name): Unit {
  return { name, dimension: "energy", size, spelling };
}

export const ANGSTROM = length("Å", 1, String.raw`[aå]ngstr(?:o|ö|oe)ms?|angs?|\\?aa|[aå]`);
export const BOHR = length("bohr", 0.529177210903, "bohrs?|a_?[0₀]|a_b");
export const KELVIN = energy("K", 1, "kelvins?|k_?b|k");

/** Where one spelling starts with another, as J/mol does with J, the longer comes first. */
const UNITS: readonly Unit[] = [
  energy(
    "cm⁻¹",
    2.99792458e10 * HERTZ,
    String.raw`cm\s?${INVERSE}|1/cm|(?:inv(?:erse)?|per)[\s_]?cm|wave\s?numbers?|kaysers?`,
  ),
  energy("kJ/mol", 1e3 * JOULE_PER_MOLE, `k(?:j|ilojoules?)(?:${PER_MOLE})?`),
  energy("kcal/mol", 4184 * JOULE_PER_MOLE, `k(?:cal|ilocalories?)(?:${PER_MOLE})?`),
  energy("J/mol", JOULE_PER_MOLE, `j(?:oules?)?${PER_MOLE}`),
  energy("cal/mol", 4.184 * JOULE_PER_MOLE, `cal${PER_MOLE}`),
  energy("eV", ELECTRONVOLT, String.raw`ev|electron[\s-]?volts?`),
  energy("meV", 1e-3 * ELECTRONVOLT, String.raw`mev|milli-?electron[\s-]?volts?`),
  energy("µeV", 1e-6 * ELECTRONVOLT, `${MICRO}ev`),
  energy("hartree", HARTREE, HARTREES),
  energy("millihartree", 1e-3 * HARTREE, `m(?:illi-?)?${HARTREES}`),
  energy("microhartree", 1e-6 * HARTREE, `${MICRO}${HARTREES}`),
  energy("rydberg", HARTREE / 2, "rydbergs?|ryd?"),
  energy("mK", 1e-3, "mk|millikelvins?"),
  energy("THz", 1e12 * HERTZ),
  energy("GHz", 1e9 * HERTZ),
  energy("MHz", 1e6 * HERTZ),
  energy("J", JOULE, "joules?|j"),
  energy("fJ", 1e-15 * JOULE),
  energy("zJ", 1e-21 * JOULE),
  energy("erg", 1e-7 * JOULE, "ergs?"),
  KELVIN,
  BOHR,
  ANGSTROM,
  length("pm", 0.01, "pm|picomet(?:er|re)s?"),
  length("nm", 10, "nm|nanomet(?:er|re)s?"),
  length("µm", 1e4, `${MICRO}m`),
  length("cm", 1e8),
  length("m", 1e10, "met(?:er|re)s?|m"),
];

/** A name for a length and an energy together: atomic units, or one of LAMMPS's unit styles. */
function system(spelling: string, ...names: string[]): Spelled {
  return { spelling, units: UNITS.filter(({ name }) => names.includes(name)) };
}

function lammpsStyle(style: string, ...names: string[]): Spelled {
  return system(String.raw`units?[\s:=]{1,3}${style}|${style}\sunits`, ...names);
}

interface Spelled {
  spelling: string;
  units: Unit[];
}

const SPELLINGS: readonly Spelled[] = [
  system(String.raw`atomic[\s_]units?|a\.\s?u\.?|au`, "bohr", "hartree"),
  lammpsStyle("metal", "Å", "eV"),
  lammpsStyle("real", "Å", "kcal/mol"),
  lammpsStyle("electron", "bohr", "hartree"),
  lammpsStyle("si", "m", "J"),
  lammpsStyle("cgs", "cm", "erg"),
  lammpsStyle("micro", "µm", "fJ"),
  lammpsStyle("nano", "nm", "zJ"),
  ...UNITS.map((unit) => ({ spelling: unit.spelling, units: [unit] })),
];

/** Any spelling as a word of its own. The group that matches tells which one it is. */
const ANY_SPELLING = new RegExp(
  String.raw`(?<!\p{L})(?:${SPELLINGS.map(({ spelling }) => `(${spelling})`).join("|")})(?![\p{L}\d])`,
  "giu",
);

/** A word of a text that names a unit, or a system of two. */
export interface UnitWord {
  units: Unit[];
  word: string;
  start: number;
  end: number;
}

export function unitWordsIn(text: string): UnitWord[] {
  return [...text.matchAll(ANY_SPELLING)].map((match) => ({
    units: SPELLINGS[match.slice(1).findIndex(Boolean)].units,
    word: match[0],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** The first unit of this dimension that a text names. */
export function unitIn(text: string, dimension: Dimension): Unit | undefined {
  return unitWordsIn(text)
    .flatMap(({ units }) => units)
    .find((unit) => unit.dimension === dimension);
}

export function withoutUnits(text: string): string {
  return text.replace(ANY_SPELLING, "");
}

/** Whether a text names units and has no other word or number, as "(bohr) (eV/Å)" does. */
export function hasOnlyUnits(text: string): boolean {
  const rest = withoutUnits(text);
  return rest !== text && !/[\p{L}\d]/u.test(rest);
}
