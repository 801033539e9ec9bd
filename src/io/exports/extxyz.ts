// Writes a run's configurations as extended XYZ, for ASE and for --start.
import { calculationOf, systemOf } from "../../config/calculation.js";
import type { Config } from "../../config/schema.js";
import { GRID } from "../../kernel/constants.js";
import { drawnTwist } from "../../methods/sampler.js";
import { assessReliability } from "../../run/checks/reliability.js";
import { emptySitesIn } from "../../run/result/vacancies.js";
import type { RunState } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { positionsInDroplet } from "../../system/droplet.js";
import { frameOnGrid, nearestImage } from "../../system/frame.js";
import { isDroplet, visibleSides } from "../../system/geometry.js";
import { localPhases } from "../../system/local-order.js";
import { ISOTOPES } from "../../system/species.js";
import { isFermionic, soleSpecies, type System } from "../../system/system.js";
import { formOf } from "../../wavefunctions/forms.js";

/** Names the sets of shadows, in the order in which a snapshot has them after the atoms. */
function shadowNames({ config, plan }: RunState): string[] {
  if (!formOf(config).hasShadows) return [];
  return ["left", "right"].flatMap((side) =>
    range(plan.copies, (copy) => `shadow_${side}${plan.copies > 1 ? `_${copy + 1}` : ""}`),
  );
}

/** Returns the three sides of the cell, in Å. As in ASE, a side that does not repeat is 0. */
function cellSides(config: Config): number[] {
  return [...visibleSides(systemOf(config)), 0, 0, 0].slice(0, 3);
}

/** Returns a frame's second line, which describes the cell, the columns and the run. */
function commentLine(run: RunState, walkerIndex: number, emptySites: number[][]): string {
  const { config } = run;
  const sides = cellSides(config);
  const lattice = sides.flatMap((side, row) => range(3, (axis) => (axis === row ? side : 0)));
  const periodic = sides.map((side) => (side > 0 ? "T" : "F"));
  const isInBox = periodic.includes("T");
  const properties = [
    "species:S:1",
    "pos:R:3",
    ...shadowNames(run).map((name) => `${name}:R:3`),
    ...(isFermionic(systemOf(config)) ? ["spin:I:1"] : []),
    "masses:R:1",
    ...(isInBox ? ["phase:S:1"] : []),
  ];
  const inSpace = emptySites.flatMap(([x, y, z = 0]) => [x, y, z]);
  const twist = config.twist === "average" ? drawnTwist(calculationOf(config), walkerIndex) : config.twist;
  return [
    ...(isInBox ? [`Lattice="${lattice.join(" ")}"`] : []),
    `Properties=${properties.join(":")}`,
    `pbc="${periodic.join(" ")}"`,
    `isotope=${config.isotope}`,
    `wavefunction=${config.wavefunction}`,
    `potential=${config.potential}`,
    ...(isInBox ? [`density=${config.density}`] : []),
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

/** Returns the positions of all particles in Å. Each atom lies in the box, and each of its shadows at the image nearest to it. */
function positionsInBox({ atoms, geometry }: System, steps: Int32Array): number[][] {
  return range(steps.length / 3, (particle) =>
    range(3, (axis) => {
      const ofAtom = steps[3 * (particle % atoms) + axis];
      const offset = nearestImage(steps[3 * particle + axis] - ofAtom, GRID);
      return ((wrapIntoBox(ofAtom) + offset) * (geometry.sides[axis] ?? 0)) / GRID;
    }),
  );
}

/** Returns a frame's line for each atom. */
function atomLines(run: RunState, positions: Int32Array): string[] {
  const { config } = run;
  const { atoms, mass = ISOTOPES[config.isotope].mass } = config;
  const system = systemOf(config);
  const phases = isDroplet(system) ? [] : localPhases(frameOnGrid(system, positions));
  const layers = 1 + shadowNames(run).length;
  const points = (isDroplet(system) ? positionsInDroplet : positionsInBox)(
    system,
    positions.subarray(0, 3 * atoms * layers),
  );
  return range(atoms, (atom) => {
    const coordinates = range(layers, (layer) =>
      points[atoms * layer + atom].map((length) => length.toFixed(8).padStart(13)),
    );
    const spin = isFermionic(system) ? [atom < soleSpecies(system).spinUp ? " 1" : "-1"] : [];
    return ["He", ...coordinates.flat(), ...spin, mass, ...phases.slice(atom, atom + 1)].join(" ");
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
