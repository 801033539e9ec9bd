// ⟨|ρ_k|²⟩ over shells of wave vectors: S(k), and the order of a crystal.
import { aspectOf, meanSpacing, sidesOf } from "../../physics/box.js";
import { braggPeaks, startsAsCrystal } from "../../physics/crystal.js";
import type { System } from "../../physics/helium.js";
import { longestWaves } from "../../physics/relaxation.js";
import { halfShellsWithin, squaredLength, type Wave } from "../../physics/waves.js";
import type { Entry } from "../../statistics/columns.js";
import { linearCombination } from "../../statistics/combination.js";
import { curveOf, isResolved, meansOf, type Curve } from "../../statistics/curves.js";
import { chainsOf, unbounded, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { withColumn, type Series } from "../../statistics/series.js";
import { square } from "../../support/portable-math.js";
import type { EstimatorDefinition } from "./estimator.js";
import { describeShells, joinedShells, waveNumbersOf } from "./shells.js";

/** S(k) reaches this k, over the mean spacing: about twice its first peak. */
const LARGEST_WAVE_NUMBER = 15;
/** Unequal sides split the shells. Where that makes more than this, they are joined in so many equal steps of k. */
const MOST_SHELLS = 400;

/** S(k), averaged over each shell of the box's wave vectors, in Å⁻¹. */
export interface StructureFactor extends Curve {
  k: number[];
}

function liquidShells(system: System): Wave[][] {
  const [sides, largest] = [sidesOf(system), LARGEST_WAVE_NUMBER / meanSpacing(system)];
  const shells = halfShellsWithin(largest, sides);
  if (aspectOf(sides) === 1 || shells.length <= MOST_SHELLS) return shells.map(({ waves }) => waves);
  return joinedShells(shells, largest, MOST_SHELLS);
}

function braggShells(system: System): Wave[][] {
  return [braggPeaks(system).waves];
}

/** A sum for each shell, labelled by its n² where the sides are equal, and otherwise by its number. */
function overShells(name: string, shellsOf: (system: System) => Wave[][]): EstimatorDefinition {
  return {
    kind: "StructureFactor",
    columns: (system) => [
      { name: `${name}.weight`, power: 1 },
      {
        name,
        power: 1,
        labels: shellsOf(system).map(([wave], index) =>
          aspectOf(sidesOf(system)) === 1 ? squaredLength(wave) : index,
        ),
      },
    ],
    describe: (system) => ({ name, ...describeShells(shellsOf(system)) }),
  };
}

function shellMeans(series: readonly Series[], name: string, shells: Wave[][], norm: number): Estimate[] {
  const points = shells.map((shell, index) => ({ entries: [[name, index]] as Entry[], norm: norm * shell.length }));
  return meansOf(series, `${name}.weight`, points);
}

export const structureFactor: EstimatorDefinition<{ sk: StructureFactor }, "sk"> = {
  ...overShells("sk", liquidShells),
  denominators: () => ({ "S(k)": "sk.weight" }),
  name: "sk",
  sweepsApart: 200,
  results(series, system) {
    const shells = liquidShells(system);
    return { sk: { k: waveNumbersOf(shells, system), ...curveOf(shellMeans(series, "sk", shells, system.atoms)) } };
  },
};

/** The exact methods always measure S(k) of the longest waves, which tells how slowly the system relaxes. */
export const longestWave: EstimatorDefinition = {
  ...overShells("longest", (system) => [longestWaves(system).waves]),
  when: ({ method }) => method !== "vmc",
};

/** The blocks of S(k) of the longest waves, from the sums of their |ρ_k|² and of its weights. */
export function longestWaveChains(
  series: readonly Series[],
  system: System,
  sums: Entry = ["longest", 0],
  weights: Entry = "longest.weight",
): Chain[] {
  return linearCombination([chainsOf(series, sums, weights)], [1 / (system.atoms * longestWaves(system).waves.length)]);
}

/** The blocks of a crystal's order: S(G) at its first Bragg peaks, over a perfect crystal's. A liquid has about 1/N. */
export function orderChains(series: readonly Series[], system: System): Chain[] {
  const { waves, strength } = braggPeaks(system);
  const perfect = waves.length * strength * square(system.atoms);
  return linearCombination([chainsOf(series, ["bragg", 0], "bragg.weight")], [1 / perfect]);
}

/** The order of a run that was started as a crystal. */
export function orderOf(all: readonly Series[], system: System): Estimate | undefined {
  const series = withColumn(all, "bragg");
  if (series.length === 0) return undefined;
  const order = estimate(orderChains(series, system));
  return isResolved(series, "bragg.weight") ? order : unbounded(order);
}

export const crystalOrder: EstimatorDefinition<{ order?: Estimate }> = {
  ...overShells("bragg", braggShells),
  denominators: () => ({ "the crystal's order": "bragg.weight" }),
  when: startsAsCrystal,
  sweepsApart: 5,
  results: (series, system) => ({ order: orderOf(series, system) }),
};
