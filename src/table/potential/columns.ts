// Finds the distances and the potential among a table's columns.
import { median, range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { TableColumn } from "../parse.js";
import { listNames } from "../pick.js";
import { unitIn, withoutUnits } from "../units.js";

const DISTANCE = /^(r|rij|x|d|dist\w*|sep\w*|radius)(?![a-z])/i;
/** The names of the whole potential, once they are rid of units and punctuation: V, U(r), energy, E_tot. */
const WHOLE_POTENTIAL = /^(tot(al)?|sum)?([vue]|phi|[vue]?pot(ential)?(energy)?|energy)?r?(tot(al)?|sum)?$/i;
/** A potential with a qualifier, which may be one part of it or one of several: V_rep, Vdisp, E_ccsd. */
const SOME_POTENTIAL = /^([vue](?![a-z])|v|pot|ener)/i;
/** Forces, derivatives and uncertainties. */
const NO_POTENTIAL = /^-?(f(?![a-z])|force|d\^?2?[vue](?![a-z]))|['′]|deriv|grad|err|uncert|(?<![a-z])unc|sigma|std/i;

/** GROMACS tabulates x, and three functions with their derivatives. */
const GROMACS_COLUMNS = 7;
/** An uncertainty is nowhere above this share of the potential's largest value. */
const LARGEST_UNCERTAINTY = 0.1;

export function isNamedDistance({ name }: TableColumn): boolean {
  return DISTANCE.test(name);
}

function lettersOf({ name }: TableColumn): string {
  return withoutUnits(name).replace(/[^\p{L}\d]/gu, "");
}

function countsRows({ values }: TableColumn): boolean {
  return Number.isInteger(values[0]) && values.every((value, row) => value === values[0] + row);
}

/** Whether a column is dV/dr, with either sign. */
function isSlope(column: Float64Array, r: Float64Array, V: Float64Array): boolean {
  const ratios = range(r.length - 2, (row) => (column[row + 1] * (r[row + 2] - r[row])) / (V[row + 2] - V[row]));
  return Math.abs(Math.abs(median(ratios.filter(Number.isFinite))) - 1) < 0.1;
}

function isUncertainty(column: Float64Array, V: Float64Array): boolean {
  const largest = V.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  return !column.some((value) => value < 0 || value > LARGEST_UNCERTAINTY * largest);
}

function refuseRivals(rivals: readonly TableColumn[]): never {
  const names = rivals.map(({ name }) => name);
  throw new InputError(
    `the potential could be its column ${listNames(names, "or")}. In a line above the columns, name the distance r, and only the whole potential V.`,
  );
}

/** The column that its name marks as the potential. The same name may come again in other units. */
function namedPotential(columns: readonly TableColumn[]): TableColumn | undefined {
  const whole = columns.filter((column) => lettersOf(column) !== "" && WHOLE_POTENTIAL.test(lettersOf(column)));
  const named = whole.length > 0 ? whole : columns.filter(({ name }) => SOME_POTENTIAL.test(name));
  if (new Set(named.map(lettersOf)).size > 1 || new Set(named.map(({ name }) => name)).size < named.length)
    refuseRivals(named);
  return named.find(({ name }) => unitIn(name, "energy")) ?? named.at(0);
}

/** The columns of r and V. Without names they are the first two, if the rest can only be forces or uncertainties. */
export function potentialColumns(all: readonly TableColumn[]): [r: TableColumn, V: TableColumn] {
  const numeric = all.filter(({ name, values }) => values.some(Number.isFinite) || SOME_POTENTIAL.test(name));
  if (numeric.length < 2) throw new InputError("it has one column of numbers, and needs two: r and V.");
  const isIndex = (column: TableColumn): boolean => numeric.length > 2 && countsRows(column);
  const r = numeric.find(isNamedDistance) ?? numeric[isIndex(numeric[0]) ? 1 : 0];
  const others = numeric.filter((column) => column !== r && !isIndex(column) && !NO_POTENTIAL.test(column.name));
  const named = namedPotential(others);
  if (named) return [r, named];
  if (numeric.length === GROMACS_COLUMNS && r.values[0] === 0) {
    throw new InputError(
      'it has the seven columns of a GROMACS table, whose functions make a potential only with the coefficients in the topology. Save x and C6 g(x) + C12 h(x) under the line "# r (nm)  V (kJ/mol)".',
    );
  }
  if (others.length === 0)
    throw new InputError("it has no column of energies, only forces or uncertainties. Add the potential, named V.");
  const [V, ...rest] = others;
  const rival = rest.find(({ values }) => !isSlope(values, r.values, V.values) && !isUncertainty(values, V.values));
  return rival ? refuseRivals([V, rival]) : [r, V];
}
