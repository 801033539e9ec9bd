// Whether a system's settings fit one another: its spins, box, shells, start and potential.
import type { Parameters } from "../model/factors/list.js";
import { aspectOf, MOST_ASPECT, sidesOf } from "../physics/box.js";
import { startsAsCrystal } from "../physics/crystal.js";
import { closedCounts, shellsHolding } from "../physics/fermi-sea.js";
import { isFermionic, spinCounts, wrongStatistics, type System } from "../physics/helium.js";
import { LARGEST_STRAIN, latticeNamed, ownBox, tilingOf, type Lattice } from "../physics/lattices.js";
import { faultOf } from "../physics/potential-table.js";
import { givenSites } from "../physics/sites.js";
import { twistOf } from "../physics/twists.js";
import { range, sum } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { formatList, formatNumber } from "../support/format.js";
import { neighbours, suggestion } from "../support/nearest.js";
import { square } from "../support/portable-math.js";
import { quoted } from "./fields.js";
import { flagName, MOST_ATOMS, SCHEMA } from "./schema.js";

/** In Å: no two atoms of a first configuration are nearer. */
const CLOSEST = 1;

function checkSpins(system: System): void {
  const { atoms, polarized, spinUp, wavefunction } = system;
  for (const name of ["polarized", "spinUp", "twist"] as const) {
    if (isFermionic(system) || system[name] === undefined || system[name] === false) continue;
    throw new InputError(
      `--${flagName(name)} is for fermions, and ${wavefunction} describes bosons. Leave it out, or choose jsd, aswf or fswf.`,
      name,
    );
  }
  if (spinUp === undefined) return;
  if (spinUp > atoms) throw new InputError(`--spin-up ${spinUp} is more than the ${atoms} atoms. Lower it.`, "spinUp");
  if (polarized && spinUp < atoms)
    throw new InputError(
      `--polarized turns all ${atoms} spins up, and --spin-up only ${spinUp}. Leave one out.`,
      "spinUp",
    );
}

function checkBox(system: System): void {
  const { dimensions, box, start } = system;
  const own = latticeNamed(start)?.cell.length ?? dimensions;
  if (own !== dimensions) {
    const other = dimensions === 2 ? "triangular" : "hcp, fcc or bcc";
    throw new InputError(
      `--start ${start} is a lattice in ${own} dimensions. Give --dimensions ${own}, or --start ${other}.`,
      "start",
    );
  }
  for (const name of ["box", "twist"] as const) {
    const value = system[name];
    if (!Array.isArray(value) || value.length === dimensions) continue;
    const remedy = [2, 3].includes(value.length) ? `, or give --dimensions ${value.length}` : "";
    throw new InputError(
      `--${name} ${String(value)} does not fit ${dimensions} dimensions. Give it ${dimensions} numbers with commas between them${remedy}.`,
      name,
    );
  }
  if (box && aspectOf(box) > MOST_ASPECT) {
    throw new InputError(
      `The box's longest side is ${formatNumber(aspectOf(box))} times its shortest, and the limit is ${MOST_ASPECT}. Give a --box that is less thin.`,
      "box",
    );
  }
}

/** Node has replaced a file's name by its numbers before this. */
function checkFileData(system: System, name: "potential" | "start", word: string, data: (keyof System)[]): void {
  const { choices = [] } = SCHEMA[name];
  const flags = formatList(
    data.map((one) => `--${flagName(one)}`),
    "and",
  );
  if (!choices.includes(system[name])) {
    const remedy = suggestion(system[name], choices) || ` A browser reads no file: give its numbers as ${flags}.`;
    throw new InputError(`--${name} must be ${formatList(choices)} here, not ${quoted(system[name])}.${remedy}`, name);
  }
  if (data.some((one) => (system[one] !== undefined) !== (system[name] === word)))
    throw new InputError(
      `--${name} ${word} goes with ${flags}. Give them together, or name a file: --${name} FILE.`,
      name,
    );
}

function checkPotential(system: System): void {
  checkFileData(system, "potential", "table", ["potentialR", "potentialV"]);
  const { potentialR: r, potentialV: V } = system;
  const fault = r && V && faultOf({ r, V });
  if (fault) throw new InputError(`The potential's table ${fault}`, "potential");
}

function checkPositions(system: System): void {
  checkFileData(system, "start", "positions", ["startPositions"]);
  const { startPositions, atoms, dimensions } = system;
  if (!startPositions) return;
  if (startPositions.length !== atoms * dimensions) {
    throw new InputError(
      `The start has ${startPositions.length} coordinates, and ${atoms} atoms in ${dimensions} dimensions need ${atoms * dimensions}. Give the --atoms and --dimensions that it has.`,
      "start",
    );
  }
  if (system.potential === "none") return;
  const [sites, sides] = [givenSites(system), sidesOf(system)];
  const wrapped = (shift: number): number => shift - Math.round(shift);
  sites.forEach((site, i) => {
    const isNear = (other: readonly number[], j: number): boolean =>
      j < i && sum(sides.map((side, axis) => square(side * wrapped(site[axis] - other[axis])))) < square(CLOSEST);
    if (!sites.some(isNear)) return;
    throw new InputError(
      `Two atoms of the start are under ${CLOSEST} Å apart, one of them at ${site.map((x, axis) => formatNumber(x * sides[axis])).join(", ")} Å. Remove one, and check that the lengths are in Å.`,
      "start",
    );
  });
}

/** The counts of like spins that close a shell in a box of this shape. Any will do for bosons, or at a twist. */
function closedIn(system: System, most: number): number[] | undefined {
  return isFermionic(system) && !twistOf(system) ? closedCounts(shellsHolding(most, sidesOf(system))) : undefined;
}

function isClosed(system: System, closed: number[] | undefined = closedIn(system, system.atoms)): boolean {
  return !closed || spinCounts(system).every((count) => closed.includes(count));
}

const TWIST = "--twist average takes any number";

function checkLattice(system: System, lattice: Lattice): void {
  const { atoms, start } = system;
  const isOwnBox = String(system.box) === String(ownBox(lattice, atoms));
  const box = isOwnBox ? undefined : system.box;
  const fits = (count: number): boolean =>
    tilingOf(lattice, count, box) !== undefined &&
    isClosed({ ...system, atoms: count, box: box ?? ownBox(lattice, count) });
  if (fits(atoms)) return;
  const needsShells = closedIn(system, 1) !== undefined;
  const counts = range(MOST_ATOMS / lattice.basis.length, (cells) => (cells + 1) * lattice.basis.length);
  const nearest = [
    counts.findLast((count) => count < atoms && fits(count)),
    counts.find((count) => count > atoms && fits(count)),
  ];
  const fitting = nearest.filter((count) => count !== undefined);
  const shape = box
    ? `this --box with the ${start} lattice, strained by ${Math.round(100 * (LARGEST_STRAIN - 1))}% at most`
    : `${aspectOf(lattice.cell) === 1 ? "a cube" : "a compact box"} of the ${start} lattice`;
  const remedies = [
    ...(fitting.length > 0 ? [`The nearest that do: --atoms ${formatList(fitting)}.`] : ["No count does."]),
    ...(box ? ["Leave out --box, and the lattice chooses its own."] : []),
    ...(needsShells ? [`${TWIST} that fills the lattice.`] : []),
  ];
  throw new InputError(
    `${atoms} atoms do not fill ${needsShells ? "both closed shells and " : ""}${shape}. ${remedies.join(" ")}`,
    "atoms",
  );
}

function checkShells(system: System): void {
  if (isClosed(system)) return;
  const { atoms, polarized, spinUp } = system;
  const closed = closedIn(system, MOST_ATOMS) ?? [];
  if (spinUp !== undefined) {
    const open = spinCounts(system).find((count) => !closed.includes(count)) ?? 0;
    throw new InputError(
      `${open} atoms of one spin leave a shell of plane waves open. The nearest closed shells hold ${formatList(neighbours(open, closed))}, and ${TWIST}.`,
      "spinUp",
    );
  }
  const totals = closed.map((count) => count * (polarized ? 1 : 2)).filter((count) => count <= MOST_ATOMS);
  throw new InputError(
    [
      ...wrongStatistics(system),
      `${atoms} ${polarized ? "polarised" : "unpolarised"} atoms leave a shell of plane waves open. The nearest closed shells: --atoms ${formatList(neighbours(atoms, totals))}. Or give a twist: ${TWIST}.`,
    ].join(" "),
    "atoms",
  );
}

function checkSites(system: System & Parameters): void {
  if (system.nosanow === undefined || startsAsCrystal(system)) return;
  throw new InputError(
    "--nosanow ties atoms to the sites of a crystal, and this start is none. Give a lattice as --start, or correlations without it.",
    "nosanow",
  );
}

export function checkSystem(system: System): void {
  checkSpins(system);
  checkBox(system);
  checkPotential(system);
  checkPositions(system);
  const lattice = latticeNamed(system.start);
  if (lattice) checkLattice(system, lattice);
  else checkShells(system);
  checkSites(system);
}
