// ⟨|ρ_k|²⟩ over shells of wave vectors: S(k), and the order of a crystal.
import { boxLength, meanSpacing, type System } from "../../physics/helium.js";
import { braggWaves, LATTICES, type Wave } from "../../physics/lattices.js";
import { squaredLength, waveShells } from "../../physics/shells.js";
import type { Entry } from "../../statistics/columns.js";
import { curveOf, meansOf, type Curve } from "../../statistics/curves.js";
import type { Estimate } from "../../statistics/ratio.js";
import type { Series } from "../../statistics/series.js";
import { square } from "../../support/portable-math.js";
import type { EstimatorDefinition } from "./estimator.js";

/** S(k) reaches k = 15 ρ^⅓, about twice its first peak. */
const LARGEST_WAVE_NUMBER = 15;

/** S(k), averaged over each shell of the box's wave vectors, in Å⁻¹. */
export interface StructureFactor extends Curve {
  k: number[];
}

function liquidShells(system: System): Wave[][] {
  return waveShells((LARGEST_WAVE_NUMBER * boxLength(system)) / meanSpacing(system) / (2 * Math.PI));
}

function braggShells({ start, atoms }: System): Wave[][] {
  return start === "liquid" ? [] : [braggWaves(LATTICES[start], atoms)];
}

/** A sum for each shell, labelled by its n². */
function overShells(
  name: string,
  title: string,
  shellsOf: (system: System) => Wave[][],
): Omit<EstimatorDefinition, "when"> {
  return {
    kind: "StructureFactor",
    columns: (system) => [
      { name: `${name}.weight`, power: 1 },
      { name, power: 1, labels: shellsOf(system).map(([wave]) => squaredLength(wave)) },
    ],
    describe: (system) => ({
      name,
      waves: Int32Array.from(shellsOf(system).flatMap((shell, index) => shell.flatMap((wave) => [...wave, index]))),
    }),
    denominators: () => ({ [title]: `${name}.weight` }),
  };
}

function shellMeans(series: readonly Series[], name: string, shells: Wave[][], norm: number): Estimate[] {
  const points = shells.map((shell, index) => ({ entries: [[name, index]] as Entry[], norm: norm * shell.length }));
  return meansOf(series, `${name}.weight`, points);
}

export const structureFactor: EstimatorDefinition<{ sk: StructureFactor }> = {
  ...overShells("sk", "S(k)", liquidShells),
  when: "sk",
  sweepsApart: 200,
  results(series, system) {
    const shells = liquidShells(system);
    const k = shells.map(([wave]) => ((2 * Math.PI) / boxLength(system)) * Math.sqrt(squaredLength(wave)));
    return { sk: { k, ...curveOf(shellMeans(series, "sk", shells, system.atoms)) } };
  },
};

/** From a lattice start: S(G)/N at its first Bragg peaks, 1 for a perfect crystal and about 1/N for a liquid. */
export function orderOf(series: readonly Series[], system: System): Estimate | undefined {
  return system.start === "liquid"
    ? undefined
    : shellMeans(series, "bragg", braggShells(system), square(system.atoms))[0];
}

export const crystalOrder: EstimatorDefinition<{ order?: Estimate }> = {
  ...overShells("bragg", "the crystal's order", braggShells),
  when: ({ start }) => start !== "liquid",
  sweepsApart: 5,
  results: (series, system) => ({ order: orderOf(series, system) }),
};
