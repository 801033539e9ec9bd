// Tests how a potential's table is read: its columns, its units, and the checks that it is plausible.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../../src/support/arrays.js";
import { parsePotential } from "../../src/table/potential/read.js";
import { assertClose } from "../helpers/statistics.js";
import { POTENTIALS } from "../oracle/model.js";

type Curve = (r: number) => number;

const helium: Curve = POTENTIALS.hfdhe2;
const force: Curve = (r) => (helium(r - 1e-5) - helium(r + 1e-5)) / 2e-5;
const repulsion: Curve = (r) => 5.9e6 * Math.exp(-4.5 * r);
const dispersion: Curve = (r) => helium(r) - repulsion(r);
const distance: Curve = (r) => r;
const DISTANCES = range(121, (row) => 1.6 + 0.07 * row);

// These are the sizes of other units in Å and K, as CODATA's tables of conversion factors give them.
const BOHR = 0.5291772;
const WAVENUMBER = 1.438777;
const EV = 11604.52;
const HARTREE = 315775.0;
const KJ = 120.2724;
const KCAL = 503.2195;

function lennardJones(depth: number, position: number): Curve {
  return (r) => depth * ((position / r) ** 12 - 2 * (position / r) ** 6);
}

function tableOf(header: string, columns: Curve[], distances: number[] = DISTANCES): string {
  return [header, ...distances.map((r) => columns.map((column) => column(r)).join(" ")), ""].join("\n");
}

function inUnits(header: string, length: number, energy: number, V = helium, distances = DISTANCES): string {
  return tableOf(header, [(r) => r / length, (r) => V(r) / energy], distances);
}

function lammps(heading: string, length: number, energy: number, distances = DISTANCES): string {
  const index: Curve = (r) => distances.indexOf(r) + 1;
  const columns: Curve[] = [index, (r) => r / length, (r) => helium(r) / energy, (r) => (force(r) * length) / energy];
  return tableOf(`${heading}\n`, columns, distances);
}

function assertIsHelium(text: string): void {
  const { r, V } = parsePotential(text).table;
  const label = text.slice(0, 80);
  assertClose(r[0], 1.6, 1e-5, label);
  for (const row of [0, 20, 120]) assertClose(V[row] / helium(r[row]), 1, 1e-5, label);
}

function assertRefused(text: string, cause: RegExp): void {
  assert.throws(() => parsePotential(text), cause, `${text.slice(0, 80)} is not refused with ${cause}`);
}

test("units are converted, wherever the file states them", () => {
  for (const [header, length, energy] of [
    ["r(bohr) V(K)", BOHR, 1],
    ["# R/a0 V/Eh", BOHR, HARTREE],
    ["# r [nm]  U(r) [kJ mol^-1]", 10, KJ],
    ["r_pm E_meV", 0.01, EV / 1000],
    ["r(a.u.) V(a.u.)", BOHR, HARTREE],
    ["r(Å) V(r)/k_B", 1, 1],
    ["# r V\n# [Å] [cm⁻¹]", 1, WAVENUMBER],
    ["r V\nbohr 1/cm", BOHR, WAVENUMBER],
    ["r V\nA kcal/mol", 1, KCAL],
    ["# Distances in bohr, energies in kelvin", BOHR, 1],
    ["The He-He potential in wavenumbers\n\nr V", 1, WAVENUMBER],
    ["# units: nm, J/mol", 10, KJ / 1000],
    ["# r and V are in bohr and cm**-1", BOHR, WAVENUMBER],
    ["# All in atomic units\n# r V", BOHR, HARTREE],
    ["# For LAMMPS, in real units", 1, KCAL],
    ['@ xaxis label "r (nm)"\n@ yaxis label "V (kJ mol\\S-1\\N)"', 10, KJ],
  ] as const)
    assertIsHelium(inUnits(header, length, energy));
  assertIsHelium(`${inUnits("r V", 1, WAVENUMBER)}# V in cm-1\n`);
});

test("a unit that is mentioned for something else does not change the table", () => {
  for (const header of [
    "# R. A. Aziz et al., J. Chem. Phys.; written at 3 pm",
    "# Aziz (1979)",
    "# C6 = 1.46 a.u.",
    "# Converted from hartree and bohr",
    "# The well is 7.5 cm-1 deep\n# r (Å)  V (K)",
  ])
    assertIsHelium(inUnits(header, 1, 1));
});

test("units that are in doubt or unknown are refused", () => {
  for (const [header, cause] of [
    ["# The well is 7.5 cm-1 deep", /leaves open whether it has r in Å and V in K, or r in Å and V in cm⁻¹/],
    ["# Multiply by 0.695 for V in cm-1", /leaves open/],
    ["r V(BTU)", /"\(BTU\)" in the column "V\(BTU\)" is no unit/],
    ["# r V\n# (Å) (BTU)", /"\(BTU\)" in its line of units is no unit/],
    ["# V in 10^-6 hartree", /"10\^-6 hartree" in its text is no unit/],
    ["# V in eV", /with r in Å and V in eV, the table has a well of 125,000 K/],
  ] as const)
    assertRefused(inUnits(header, 1, 1), cause);
});

test("the whole potential is found beside its parts, its force and its uncertainty", () => {
  for (const [header, columns] of [
    ["r V_rep V_disp V", [distance, repulsion, dispersion, helium]],
    ["R Erep Edisp Etot", [distance, repulsion, dispersion, helium]],
    ["dist force energy", [distance, force, helium]],
    ["V' V_aziz r", [force, helium, distance]],
    ["r V_err hfdhe2", [distance, () => 0.01, helium]],
    ["r V(cm-1) V(K)", [distance, (r) => helium(r) / WAVENUMBER, helium]],
    ["r V V(cm-1)", [distance, helium, (r) => helium(r) / WAVENUMBER]],
    ["", [distance, helium, force, () => 0.01]],
  ] as [string, Curve[]][])
    assertIsHelium(tableOf(header, columns));
});

test("a table that does not say which column is the potential is refused", () => {
  const zero: Curve = () => 0;
  const gromacs: Curve[] = [(r) => (r - 1.6) / 10, zero, zero, dispersion, zero, repulsion, zero];
  for (const [header, columns, cause] of [
    ["r V_rep V_disp", [distance, repulsion, dispersion], /could be its column "V_rep" or "V_disp"/],
    ["", [distance, repulsion, dispersion, helium], /could be its column "column2" or "column3"/],
    ["", [distance, force, helium], /could be its column/],
    ["r F", [distance, force], /no column of energies/],
    ["", gromacs, /GROMACS/],
  ] as [string, Curve[], RegExp][])
    assertRefused(tableOf(header, columns), cause);
});

test("a gap in r or V is refused with its line, and one elsewhere does no harm", () => {
  const columns = [distance, helium, force];
  const withGap = (header: string, place: number): string =>
    tableOf(
      header,
      columns.with(place, (r) => (r === DISTANCES[40] ? NaN : columns[place](r))),
    );
  for (const header of ["r V F", "# helium"]) {
    assertRefused(withGap(header, 0), /line 42: .* no finite number/);
    assertRefused(withGap(header, 1), /line 42: .* no finite number/);
    assertIsHelium(withGap(header, 2));
  }
  assertIsHelium(tableOf("r V F\n0 inf nan\n0.1 ****** ******", columns));
});

test("a LAMMPS table is read in its unit style", () => {
  for (const [style, length, energy] of [
    ["metal", 1, EV],
    ["real", 1, KCAL],
    ["electron", BOHR, HARTREE],
    ["si", 1e10, 7.24297e22],
    ["cgs", 1e8, 7.24297e15],
    ["micro", 1e4, 7.24297e7],
    ["nano", 10, 72.4297],
  ] as const)
    assertIsHelium(lammps(`# DATE: 2024-05-01 UNITS: ${style} Created by pair_write\n\nHE\nN 121`, length, energy));
  assertIsHelium(lammps("# r in Å, V in K\nHE\nN 121", 1, 1));
  // The distances in the rows give way to those that R or RSQ sets.
  const squares = range(121, (row) => Math.sqrt(1.6 ** 2 + ((6.4 ** 2 - 1.6 ** 2) * row) / 120));
  assertIsHelium(lammps("# UNITS: metal\nHE\nN 121 R 1.6 10.0", 2, EV));
  assertIsHelium(lammps("# UNITS: metal\nHE\nN 121 RSQ 1.6 6.4", 2, EV, squares));
});

test("a LAMMPS table without physical units, with missing rows or with several pairs is refused", () => {
  const whole = lammps("# UNITS: metal\nHE\nN 121", 1, EV);
  assertRefused(whole.replace("UNITS: metal", ""), /without physical units/);
  assertRefused(whole.replace("metal", "lj"), /without physical units/);
  assertRefused(whole.replace("N 121", "N 150"), /121 rows, and its heading says N 150/);
  assertRefused(whole + whole, /line 128: a second LAMMPS table/);
});

test("a table that no pair of atoms could have is refused", () => {
  const fromOrigin = range(500, (row) => 0.1 + 0.02 * row);
  for (const [text, cause] of [
    [inUnits("", BOHR, 1), /well of 10.8 K at 5.6\d? Å/],
    [inUnits("", 0.01, 1), /well of 10.8 K at \d{3} Å/],
    [inUnits("", 1, EV / 1000), /well of 0.9\d+ K/],
    [inUnits("", 1, EV, helium, fromOrigin), /well of 9.3\d?e-4 K/],
    [inUnits("", 1, 1e-3), /well of 10,800 K/],
    [inUnits("", 1, 1, () => 0), /as if the atoms were free/],
    [inUnits("", 0.01, 1, repulsion), /no atom is that large/],
    [inUnits("", 1, 1, (r) => helium(r) / (1 + (r / 3.6) ** 40)), /cut off at 3.\d+ Å/],
  ] as const)
    assertRefused(text, cause);
});

test("other atoms, bare repulsion and soft cores pass unchanged", () => {
  const fromWall = range(1200, (row) => 1.5 + 0.02 * row);
  const fromOrigin = range(1200, (row) => 0.02 * row);
  for (const [V, distances] of [
    [lennardJones(6.5, 4.15), fromWall],
    [lennardJones(34, 3.4), fromWall],
    [lennardJones(42, 3.1), fromWall],
    [lennardJones(143, 3.76), fromWall],
    [lennardJones(400, 6.3), fromWall],
    [repulsion, fromWall],
    [(r) => 20 / (1 + (r / 3) ** 6), fromOrigin],
    [(r) => 40 * Math.exp(-((r / 2) ** 2)), fromOrigin],
    [(r) => 40 * Math.exp(-((r / 2) ** 2)) - Math.exp(-((r / 4) ** 2)), fromOrigin],
  ] as [Curve, number[]][])
    assert.equal(parsePotential(inUnits("r V", 1, 1, V, distances)).table, { r: distances, V: distances.map(V) });
});

test("a table that lies on its side is refused as such", () => {
  assertRefused(`${DISTANCES.join(" ")}\n${DISTANCES.map(helium).join(" ")}\n`, /2 rows of 121 numbers/);
});

test.run();
