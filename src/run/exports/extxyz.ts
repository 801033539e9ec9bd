// A run's configurations as extended XYZ.
import { layerCount } from "../../model/plan.js";
import { GRID } from "../../model/constants.js";
import { atomsPerSpin, boxLength, ISOTOPES } from "../../physics/helium.js";
import { range } from "../../support/arrays.js";
import type { RunState } from "../state.js";

/** The sets of shadows, in a snapshot's order. */
function shadowNames({ config, plan }: RunState): string[] {
  if (layerCount(config, plan) === 1) return [];
  return ["left", "right"].flatMap((side) =>
    range(plan.copies, (copy) => `shadow_${side}${plan.copies > 1 ? `_${copy + 1}` : ""}`),
  );
}

/** Extended XYZ: a frame for each walker as it was last saved. Atoms lie in the box, and each shadow beside its atom. */
export function runAsExtxyz(run: RunState): string {
  const { atoms, isotope, wavefunction, density, seed } = run.config;
  const length = boxLength(run.config);
  const perSpin = atomsPerSpin(run.config);
  const shadows = shadowNames(run);
  const properties = [
    "species:S:1",
    "pos:R:3",
    ...shadows.map((name) => `${name}:R:3`),
    ...(perSpin > 0 ? ["spin:I:1"] : []),
    "masses:R:1",
  ];
  const common = `Lattice="${length} 0 0 0 ${length} 0 0 0 ${length}" Properties=${properties.join(":")} pbc="T T T" isotope=${isotope} wavefunction=${wavefunction} density=${density} seed=${seed}`;
  const inBox = (position: number): number => position - GRID * Math.floor(position / GRID);
  const frames = run.walkers.flatMap(({ index, snapshot }) => {
    if (!snapshot) return [];
    const lines = range(atoms, (atom) => {
      const coordinate = (layer: number, axis: number): string => {
        const own = snapshot.positions[3 * atom + axis];
        const offset = inBox(snapshot.positions[3 * (atoms * layer + atom) + axis] - own + GRID / 2) - GRID / 2;
        return (((inBox(own) + offset) * length) / GRID).toFixed(8).padStart(13);
      };
      const coordinates = range(1 + shadows.length, (layer) => range(3, (axis) => coordinate(layer, axis)));
      const spin = perSpin > 0 ? [atom < perSpin ? " 1" : "-1"] : [];
      return ["He", ...coordinates.flat(), ...spin, ISOTOPES[isotope].mass].join(" ");
    });
    return [String(atoms), `${common} walker=${index}`, ...lines];
  });
  return frames.map((line) => `${line}\n`).join("");
}
