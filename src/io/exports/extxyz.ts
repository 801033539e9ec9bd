// A run's configurations as extended XYZ.
import { calculationOf, systemOf } from "../../config/calculation.js";
import { GRID } from "../../kernel/constants.js";
import { drawnTwist } from "../../methods/sampler.js";
import type { RunState } from "../../run/state.js";
import { range } from "../../support/arrays.js";
import { ISOTOPES } from "../../system/species.js";
import { isFermionic, soleSpecies } from "../../system/system.js";
import { formOf } from "../../wavefunctions/forms.js";

/** The sets of shadows, in a snapshot's order. */
function shadowNames({ config, plan }: RunState): string[] {
  if (!formOf(config).hasShadows) return [];
  return ["left", "right"].flatMap((side) =>
    range(plan.copies, (copy) => `shadow_${side}${plan.copies > 1 ? `_${copy + 1}` : ""}`),
  );
}

/** Extended XYZ: a frame for each walker as it was last saved. Atoms lie in the box, and each shadow beside its atom. */
export function runAsExtxyz(run: RunState): string {
  const { config } = run;
  const { atoms, isotope, wavefunction, potential, density, seed, mass = ISOTOPES[isotope].mass } = config;
  // A plane is a cell with no third side, as ASE has it.
  const sides = [...systemOf(config).geometry.sides, 0].slice(0, 3);
  const lattice = sides.flatMap((side, row) => range(3, (axis) => (axis === row ? side : 0))).join(" ");
  const periodic = sides.map((side) => (side > 0 ? "T" : "F")).join(" ");
  const shadows = shadowNames(run);
  const properties = [
    "species:S:1",
    "pos:R:3",
    ...shadows.map((name) => `${name}:R:3`),
    ...(isFermionic(systemOf(config)) ? ["spin:I:1"] : []),
    "masses:R:1",
  ];
  const common = `Lattice="${lattice}" Properties=${properties.join(":")} pbc="${periodic}" isotope=${isotope} wavefunction=${wavefunction} potential=${potential} density=${density} seed=${seed}`;
  const inBox = (position: number): number => position - GRID * Math.floor(position / GRID);
  const frames = run.walkers.flatMap(({ index, snapshot }) => {
    if (!snapshot) return [];
    const lines = range(atoms, (atom) => {
      const coordinate = (layer: number, axis: number): string => {
        const own = snapshot.positions[3 * atom + axis];
        const offset = inBox(snapshot.positions[3 * (atoms * layer + atom) + axis] - own + GRID / 2) - GRID / 2;
        return (((inBox(own) + offset) * sides[axis]) / GRID).toFixed(8).padStart(13);
      };
      const coordinates = range(1 + shadows.length, (layer) => range(3, (axis) => coordinate(layer, axis)));
      const spin = isFermionic(systemOf(config)) ? [atom < soleSpecies(systemOf(config)).spinUp ? " 1" : "-1"] : [];
      return ["He", ...coordinates.flat(), ...spin, mass].join(" ");
    });
    const twist = config.twist === "average" ? drawnTwist(calculationOf(config), index) : config.twist;
    return [String(atoms), `${common} walker=${index}${twist ? ` twist="${twist.join(" ")}"` : ""}`, ...lines];
  });
  return frames.map((line) => `${line}\n`).join("");
}
