// What a start file's atoms are: their isotope or mass, and for the program's own export their statistics and potential.
import { usualWaveFunction } from "../../config/defaults.js";
import { SCHEMA, type ParsedSettings } from "../../config/schema.js";
import { spelledAs } from "../../settings/spelling.js";
import {
  isFermionic,
  ISOTOPES,
  WAVE_FUNCTIONS,
  type IsotopeName,
  type WaveFunctionName,
} from "../../physics/helium.js";
import { POTENTIAL_NAMES } from "../../system/potentials/potentials.js";
import { InputError } from "../../support/errors.js";
import { formatList } from "../../support/format.js";
import type { Atom, Frame } from "./extxyz.js";

const ISOTOPE_NAMES = Object.keys(ISOTOPES) as IsotopeName[];
/** In u. Masses this close are one mass, so 3 and 4 stand for helium's isotopes. */
const MASS_ROUNDING = 0.02;
/** He, with a mass number or an atom's serial number; or the number of a type, which names no element. */
const HELIUM_OR_TYPE = /^([34]?he[-_]?\d*|helium(-?[34])?|\d+)$/i;

function distinct<T>(values: readonly (T | undefined)[]): T[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}

/** The atoms' element, if it is not helium. */
function foreignElement(atoms: readonly Atom[]): string | undefined {
  const labels = distinct(atoms.map(({ species }) => species));
  const numbers = distinct(atoms.map(({ atomicNumber }) => atomicNumber)).map((number) => `Z = ${number}`);
  const mixture = [labels, numbers].find(({ length }) => length > 1);
  if (mixture) {
    throw new InputError(
      `it has several species, such as ${formatList(mixture.slice(0, 2), "and")}, and a run has one. Save the helium alone.`,
    );
  }
  return labels.find((label) => !HELIUM_OR_TYPE.test(label)) ?? numbers.find((number) => number !== "Z = 2");
}

/** The one mass that all atoms have, if the file gives masses. */
function commonMass(atoms: readonly Atom[]): number | undefined {
  const masses = distinct(atoms.map(({ mass }) => mass));
  const other = masses.find((mass) => Math.abs(mass - masses[0]) > MASS_ROUNDING);
  if (other !== undefined) {
    throw new InputError(
      `its atoms have different masses, ${masses[0]} and ${other} u, and a run has one. Give --isotope or --mass for all of them.`,
    );
  }
  if (masses.length > 0 && !SCHEMA.mass.parser.safeParse(masses[0]).success)
    throw new InputError(`its mass is ${masses[0]}, and must be ${SCHEMA.mass.expected}. Give --isotope or --mass.`);
  return masses.at(0);
}

/** Atoms of another element run only once the settings have said what to make of them. */
function massOfElement(element: string, { atoms }: Frame, given: ParsedSettings): ParsedSettings {
  if (given.mass !== undefined || (given.isotope && given.potential !== "table")) return {};
  const mass = given.potential === undefined ? undefined : commonMass(atoms);
  if (mass !== undefined) return { mass };
  throw new InputError(
    `its atoms are ${element}, and the default mass and potential are helium's. Give their --mass and --potential, or --isotope he3 or he4 to put helium in their places.`,
  );
}

function massOfHelium({ atoms, keys }: Frame, given: ParsedSettings): ParsedSettings {
  const named = spelledAs(keys.get("isotope") ?? atoms[0].species ?? "", ISOTOPE_NAMES);
  if (given.isotope && given.isotope !== named) return {};
  const mass = given.mass === undefined ? commonMass(atoms) : undefined;
  if (mass === undefined) return named ? { isotope: named } : {};
  // An export names its run's isotope, and has any other mass than that isotope's from --mass.
  if (named && keys.has("wavefunction")) return { isotope: named, ...(mass !== ISOTOPES[named].mass && { mass }) };
  const isotope = ISOTOPE_NAMES.find((name) => Math.abs(ISOTOPES[name].mass - mass) <= MASS_ROUNDING);
  return isotope ? { isotope } : { mass };
}

/** An export keeps its statistics, also where they are not those of its isotope. */
function statisticsOf({ keys }: Frame, settings: ParsedSettings): ParsedSettings {
  const exported = spelledAs(keys.get("wavefunction") ?? "", Object.keys(WAVE_FUNCTIONS) as WaveFunctionName[]);
  if (!exported || keys.get("isotope") !== settings.isotope) return {};
  const isotope = isFermionic({ wavefunction: exported }) ? "he3" : "he4";
  return isotope === settings.isotope
    ? {}
    : { wavefunction: usualWaveFunction({ ...settings, isotope, start: "positions" }) };
}

/** An export names its run's potential, but does not hold a table's numbers. */
function potentialOf({ keys }: Frame, given: ParsedSettings): ParsedSettings {
  const potential = POTENTIAL_NAMES.find((name) => name === keys.get("potential"));
  if (potential === undefined || given.potential !== undefined) return {};
  if (potential !== "table") return { potential };
  throw new InputError("it comes from a run with a tabulated potential. Give that file, or another, as --potential.");
}

/** The settings that follow from what a frame's atoms are. Those that are given override them. */
export function speciesOf(frame: Frame, given: ParsedSettings): ParsedSettings {
  const element = foreignElement(frame.atoms);
  const mass = element ? massOfElement(element, frame, given) : massOfHelium(frame, given);
  return { ...mass, ...statisticsOf(frame, { ...mass, ...given }), ...potentialOf(frame, given) };
}
