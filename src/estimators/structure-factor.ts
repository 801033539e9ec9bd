// Estimates ⟨|ρ_k|²⟩ over shells of wave vectors, which gives the structure factor S(k) and the order of a crystal.
import type { ColumnEntry } from "../statistics/columns.js";
import { linearCombination } from "../statistics/combination.js";
import { curveOf, estimateCurvePoints, isWeightResolved, type Curve } from "../statistics/curves.js";
import { ratioSeriesOf, withUnresolvedError, type Estimate, type RatioSeries } from "../statistics/ratio.js";
import { estimateRatio } from "../statistics/reblocking.js";
import { blocksWithColumn, type Series } from "../statistics/series.js";
import { square } from "../support/portable-math.js";
import { braggPeaks } from "../system/bragg-peaks.js";
import { aspectOf, type Geometry } from "../system/geometry.js";
import type { System } from "../system/system.js";
import { halfShellsWithin, squaredLength, type Wave } from "../system/waves.js";
import type { Estimator, Measured } from "./estimator.js";
import { describeShells, limitedShells, waveNumbersOf } from "./shells.js";

/** S(k) reaches this wave number, in units of one over the mean spacing. That is about twice its first peak. */
const MAX_WAVE_NUMBER = 15;
const MAX_SHELLS = 400;

/** S(k), averaged over each shell of the box's wave vectors. `k` is in Å⁻¹. */
export interface StructureFactor extends Curve {
  k: number[];
}

/**
 * Creates an estimator that sums |ρ_k|² over each of some shells, in a column of the given name. A shell is labelled by
 * its n² in a box with equal sides, and otherwise by its index.
 */
export function densityWaveSums(name: string, { sides }: Geometry, shellsOf: () => Wave[][]): Estimator {
  return {
    kind: "StructureFactor",
    columns: () => [
      { name: `${name}.weight`, power: 1 },
      {
        name,
        power: 1,
        labels: shellsOf().map(([wave], index) => (aspectOf(sides) === 1 ? squaredLength(wave) : index)),
      },
    ],
    describe: () => ({ name, ...describeShells(shellsOf()) }),
  };
}

export function structureFactor({
  system: { geometry, spacing, atoms },
}: Measured): Estimator<{ sk: StructureFactor }> {
  const largest = MAX_WAVE_NUMBER / spacing;
  const shellsOf = (): Wave[][] =>
    limitedShells(halfShellsWithin(largest, geometry.sides), geometry, largest, MAX_SHELLS);
  return {
    ...densityWaveSums("sk", geometry, shellsOf),
    denominators: { "S(k)": "sk.weight" },
    sweepsApart: 200,
    results(series) {
      const shells = shellsOf();
      const points = shells.map((waves, index) => ({
        entries: [["sk", index]] as ColumnEntry[],
        norm: atoms * waves.length,
      }));
      return {
        sk: { k: waveNumbersOf(shells, geometry), ...curveOf(estimateCurvePoints(series, "sk.weight", points)) },
      };
    },
  };
}

/** Returns the blocks of a crystal's order: S(G) at its first Bragg peaks, over a perfect crystal's. A liquid has about 1/N. */
export function orderChains(series: readonly Series[], system: System): RatioSeries[] {
  const { waves, strength } = braggPeaks(system);
  const perfect = waves.length * strength * square(system.atoms);
  return linearCombination([ratioSeriesOf(series, ["bragg", 0], "bragg.weight")], [1 / perfect]);
}

/** Returns the order of a run that was started as a crystal, and nothing for any other. */
export function orderOf(all: readonly Series[], system: System): Estimate | undefined {
  const series = blocksWithColumn(all, "bragg");
  if (series.length === 0) return undefined;
  const order = estimateRatio(orderChains(series, system));
  return isWeightResolved(series, "bragg.weight") ? order : withUnresolvedError(order);
}

export function crystalOrder({ system }: Measured): Estimator<{ order?: Estimate }> {
  return {
    ...densityWaveSums("bragg", system.geometry, () => [braggPeaks(system).waves]),
    denominators: { "the crystal's order": "bragg.weight" },
    sweepsApart: 5,
    results: (series) => ({ order: orderOf(series, system) }),
  };
}
