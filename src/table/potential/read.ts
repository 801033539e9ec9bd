// A pair potential from a table's text, in Å and K.
import { implausibilityOf, NAME_THE_UNITS } from "../../system/potentials/plausibility.js";
import { faultOf, type PotentialTable } from "../../system/potentials/table.js";
import { InputError } from "../../support/errors.js";
import { isBlank, refuseLine } from "../cells.js";
import { parseTableWithGaps, type TableColumn, type TableWithGaps } from "../parse.js";
import { ANGSTROM, KELVIN, type Unit } from "../units.js";
import { isNamedDistance, potentialColumns } from "./columns.js";
import { lammpsTableIn, type LammpsTable } from "./lammps.js";
import { checkUnitsInNames, namedUnits, type NamedUnits } from "./units.js";

/** A table's numbers under one choice of units, and what is then wrong with it. */
interface Reading {
  length: Unit;
  energy: Unit;
  table: PotentialTable;
  fault?: string;
}

/** V may overflow in the first rows, as it does at r = 0. Any later gap in r or V is refused. */
function firstFiniteRow(r: TableColumn, V: TableColumn, { rowLines }: TableWithGaps): number {
  const first = Math.max(V.values.findIndex(Number.isFinite), 0);
  for (const { name, values } of [r, V]) {
    const gap = values.findIndex((value, row) => row >= first && Number.isNaN(value));
    if (gap >= 0)
      throw refuseLine(rowLines[gap], `its column "${name}" has no finite number here. Correct or remove that row.`);
  }
  return first;
}

function checkShape({ columns, rowLines }: TableWithGaps, lammps?: LammpsTable): void {
  const rows = rowLines.length;
  if (lammps && lammps.rows !== rows)
    throw new InputError(`it has ${rows} rows, and its heading says N ${lammps.rows}. Complete it, or correct N.`);
  if (columns.length > Math.max(rows, 10))
    throw new InputError(`it has ${rows} rows of ${columns.length} numbers. Give each distance a row of its own.`);
}

/** The units to try. The program's own is among them, unless the file states another or comes from LAMMPS. */
function candidates({ units, isStated }: NamedUnits, own: Unit, lammps?: LammpsTable): Unit[] {
  if (!isStated && !lammps) return [...new Set([own, ...units])];
  if (units.length > 0) return units;
  throw new InputError(
    'it is a LAMMPS table without physical units. Start it with its unit style, as in "# UNITS: metal", or with "# r in Å, V in K".',
  );
}

function readingIn(length: Unit, energy: Unit, raw: PotentialTable): Reading {
  const table = { r: raw.r.map((r) => r * length.size), V: raw.V.map((V) => V * energy.size) };
  return { length, energy, table, fault: implausibilityOf(table) ?? faultOf(table) };
}

function unitsOf({ length, energy }: Reading): string {
  return `r in ${length.name} and V in ${energy.name}`;
}

/** The one reading that makes a potential. If the file's words leave two, only the user can choose. */
function onlySound(readings: readonly Reading[]): Reading {
  const sound = readings.filter(({ fault }) => !fault);
  if (sound.length === 0) throw new InputError(`with ${unitsOf(readings[0])}, the table ${readings[0].fault}`);
  if (sound.length === 1) return sound[0];
  throw new InputError(
    `its text leaves open whether it has ${unitsOf(sound[0])}, or ${unitsOf(sound[1])}. ${NAME_THE_UNITS}`,
  );
}

export function parsePotential(text: string): { table: PotentialTable; warnings: string[] } {
  const lines = text.split("\n");
  const lammps = lammpsTableIn(lines);
  const parsed = parseTableWithGaps(lammps?.lines ?? lines);
  checkShape(parsed, lammps);
  const [r, V] = potentialColumns(parsed.columns);
  const first = firstFiniteRow(r, V, parsed);
  const raw = { r: (lammps?.distances?.() ?? Array.from(r.values)).slice(first), V: Array.from(V.values).slice(first) };

  const isRow = new Uint8Array(lines.length);
  for (const line of parsed.rowLines) isRow[line] = 1;
  const prose = [...new Set(lines.filter((line, index) => !isRow[index] && !isBlank(line)))];
  // A title such as "Aziz (1979)" can pass for two names, but its brackets hold no unit.
  if (isNamedDistance(r)) checkUnitsInNames(r.name, V.name);
  const lengths = candidates(namedUnits(r.name, prose, "length"), ANGSTROM, lammps);
  const energies = candidates(namedUnits(V.name, prose, "energy"), KELVIN, lammps);
  const readings = lengths.flatMap((length) => energies.map((energy) => readingIn(length, energy, raw)));
  const chosen = onlySound(readings);
  const inference = `Of the units that it names, only ${unitsOf(chosen)} make a pair potential, so it is read in those.`;
  return { table: chosen.table, warnings: [...parsed.warnings, ...(chosen === readings[0] ? [] : [inference])] };
}
