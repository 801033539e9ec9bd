// Writes a run's configurations as extended XYZ, for ASE and for --start.
import { calculationOf, systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import { GRID } from "../../kernel/constants.js";
import { drawnTwist } from "../../methods/sampler.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { emptySitesIn } from "../../run/result/vacancies.js";
import type { RunState } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { frameOnGrid } from "../../system/frame.js";
import { localPhases } from "../../system/local-order.js";
import { ISOTOPES } from "../../system/species.js";
import { isFermionic, soleSpecies } from "../../system/system.js";
import { formOf } from "../../wavefunctions/forms.js";

/** Names the sets of shadows, in the order in which a snapshot has them after the atoms. */
function shadowNames({ config, plan }: RunState): string[] {
  if (!formOf(config).hasShadows) return [];
  return ["left", "right"].flatMap((side) =>
    range(plan.copies, (copy) => `shadow_${side}${plan.copies > 1 ? `_${copy + 1}` : ""}`),
  );
}

/** Returns the three sides of the cell, in Å. A plane has a third side of 0, as in ASE. */
function cellSides(config: Config): number[] {
  return [...systemOf(config).geometry.sides, 0].slice(0, 3);
}

/** Returns a frame's second line, which describes the cell, the columns and the run. */
function commentLine(run: RunState, walkerIndex: number, emptySites: number[][]): string {
  const { config } = run;
  const sides = cellSides(config);
  const lattice = sides.flatMap((side, row) => range(3, (axis) => (axis === row ? side : 0)));
  const periodic = sides.map((side) => (side > 0 ? "T" : "F"));
  const properties = [
    "species:S:1",
    "pos:R:3",
    ...shadowNames(run).map((name) => `${name}:R:3`),
    ...(isFermionic(systemOf(config)) ? ["spin:I:1"] : []),
    "masses:R:1",
    "phase:S:1",
  ];
  const inSpace = emptySites.flatMap(([x, y, z = 0]) => [x, y, z]);
  const twist = config.twist === "average" ? drawnTwist(calculationOf(config), walkerIndex) : config.twist;
  return [
    `Lattice="${lattice.join(" ")}"`,
    `Properties=${properties.join(":")}`,
    `pbc="${periodic.join(" ")}"`,
    `isotope=${config.isotope}`,
    `wavefunction=${config.wavefunction}`,
    `potential=${config.potential}`,
    `density=${config.density}`,
    `seed=${config.seed}`,
    `walker=${walkerIndex}`,
    ...(twist ? [`twist="${twist.join(" ")}"`] : []),
    ...(emptySites.length > 0 ? [`vacancies="${inSpace.map((length) => length.toFixed(4)).join(" ")}"`] : []),
  ].join(" ");
}

/** Wraps a coordinate, in steps of the kernel's grid, into the box. */
function wrapIntoBox(coordinate: number): number {
  return coordinate - GRID * Math.floor(coordinate / GRID);
}

/** Returns a frame's line for each atom. The atom lies in the box, and each of its shadows at the image nearest to it. */
function atomLines(run: RunState, positions: Int32Array): string[] {
  const { config } = run;
  const { atoms, mass = ISOTOPES[config.isotope].mass } = config;
  const sides = cellSides(config);
  const system = systemOf(config);
  const phases = localPhases(frameOnGrid(system, positions));
  const layers = 1 + shadowNames(run).length;
  return range(atoms, (atom) => {
    const formatCoordinate = (layer: number, axis: number): string => {
      const ofAtom = positions[3 * atom + axis];
      const ofParticle = positions[3 * (atoms * layer + atom) + axis];
      const offset = wrapIntoBox(ofParticle - ofAtom + GRID / 2) - GRID / 2;
      const angstroms = ((wrapIntoBox(ofAtom) + offset) * sides[axis]) / GRID;
      return angstroms.toFixed(8).padStart(13);
    };
    const coordinates = range(layers, (layer) => range(3, (axis) => formatCoordinate(layer, axis)));
    const spin = isFermionic(system) ? [atom < soleSpecies(system).spinUp ? " 1" : "-1"] : [];
    return ["He", ...coordinates.flat(), ...spin, mass, phases[atom]].join(" ");
  });
}

/** Returns the text of an extended XYZ file, with one frame for each walker as it was last saved. */
export function runAsExtxyz(run: RunState): string {
  const system = systemOf(run.config);
  const hasVacancies = system.start.vacancies > 0 && assessReliability(run)?.phaseChange === undefined;
  const lines = run.walkers.flatMap(({ index, snapshot }) => {
    if (!snapshot) return [];
    const emptySites = hasVacancies ? emptySitesIn(system, snapshot.positions) : [];
    return [String(system.atoms), commentLine(run, index, emptySites), ...atomLines(run, snapshot.positions)];
  });
  return lines.map((line) => `${line}\n`).join("");
}
