import type { Config } from "../config/schema.js";
import type { BlockLayout, WaveSums } from "../kernel/block-layout.js";
import { Column } from "../kernel/protocol.js";
import { atomsPerSpin, boxLength, hasShadows } from "../physics/helium.js";
import { squaredLength } from "../physics/shells.js";
import { chainsOf, unbounded, type Estimate } from "../statistics/ratio.js";
import { estimate } from "../statistics/reblocking.js";
import { totalOf, type Series } from "../statistics/series.js";
import { RESOLVED } from "../statistics/thresholds.js";
import { range } from "../support/arrays.js";
import { formatList } from "../support/format.js";
import { square } from "../support/portable-math.js";
import type { Curve, PairDistribution, Result } from "./result.js";

/** Structure is measured on a few of the samples, whose weights can cancel though all samples' do not. */
function isResolved(series: readonly Series[], weight: number): boolean {
  const { mean, error } = estimate(chainsOf(series, weight, Column.Samples));
  return mean > RESOLVED * error;
}

/** The weighted mean of the sum of some columns, over a norm. */
function scaled(series: readonly Series[], columns: readonly number[], weight: number, norm: number): Estimate {
  const [chains, ...others] = columns.map((column) => chainsOf(series, column, weight));
  for (const other of others) {
    chains.forEach((chain, index) => {
      chain.numerator = chain.numerator.map((value, block) => value + other[index].numerator[block]);
    });
  }
  const { mean, error } = estimate(chains);
  return { mean: mean / norm, error: error / norm };
}

/** Means over one sum of weights, with errors that say so if that is not resolved. */
function bounded(points: Estimate[], series: readonly Series[], weight: number): Estimate[] {
  return isResolved(series, weight) ? points : points.map(unbounded);
}

function curveOf(points: readonly Estimate[]): Curve {
  return { mean: points.map(({ mean }) => mean), error: points.map(({ error }) => error) };
}

function shadowWeightOf({ column, bins }: NonNullable<BlockLayout["pairs"]>): number {
  return column + 1 + 2 * bins;
}

/** Normalised by N ρ/2 and exact shell volumes: V/N = (ρ/2) ∫ g V d³r, and free bosons are flat at 1 − 1/N. */
function pairDistribution(
  config: Config,
  series: readonly Series[],
  pairs: NonNullable<BlockLayout["pairs"]>,
): PairDistribution {
  const { column, bins } = pairs;
  const width = boxLength(config) / 2 / bins;
  const idealPairs = (bin: number): number =>
    ((config.atoms * config.density) / 2) * (4 * Math.PI * width * square(width) * (bin * (bin + 1) + 1 / 3));
  const curve = (firsts: readonly number[], weight: number, share: number): Curve => {
    const points = range(bins, (bin) => {
      const columns = firsts.map((first) => first + bin);
      return scaled(series, columns, weight, share * idealPairs(bin));
    });
    return curveOf(bounded(points, series, weight));
  };
  const [like, unlike, shadowWeight] = [column + 1, column + 1 + bins, shadowWeightOf(pairs)];
  return {
    r: range(bins, (bin) => (bin + 0.5) * width),
    ...curve([like, unlike], column, 1),
    ...(2 * atomsPerSpin(config) === config.atoms && {
      like: curve([like], column, 0.5),
      unlike: curve([unlike], column, 0.5),
    }),
    ...(hasShadows(config) && { shadows: curve([shadowWeight + 1], shadowWeight, 1) }),
  };
}

/** ⟨|ρ_k|²⟩ over a norm, for each shell. */
function shellMeans(series: readonly Series[], { column, shells }: WaveSums, norm: number): Estimate[] {
  const means = shells.map((shell, index) => scaled(series, [column + 1 + index], column, norm * shell.length));
  return bounded(means, series, column);
}

export function orderOf(config: Config, series: readonly Series[], { bragg }: BlockLayout): Estimate | undefined {
  return bragg && shellMeans(series, bragg, square(config.atoms))[0];
}

/** A warning that names what has too few measurements, or too little sign, to have an error bar. */
export function unresolvedStructure(series: readonly Series[], { pairs, structure, bragg }: BlockLayout): string[] {
  const shadowWeight = pairs && shadowWeightOf(pairs);
  const hasShadowPairs = shadowWeight !== undefined && totalOf(series, shadowWeight) !== 0;
  const weights = {
    "g(r)": pairs?.column,
    "the shadows' g(r)": hasShadowPairs ? shadowWeight : undefined,
    "S(k)": structure?.column,
    "the crystal's order": bragg?.column,
  };
  const names = Object.entries(weights).flatMap(([name, weight]) =>
    weight === undefined || isResolved(series, weight) ? [] : name,
  );
  if (names.length === 0) return [];
  return [
    `There are too few measurements of ${formatList(names, "and")}: their total weight is not resolved from zero. Run at least four times longer.`,
  ];
}

/** The parts of a result that the layout has sums for. */
export function structureOf(
  config: Config,
  series: readonly Series[],
  layout: BlockLayout,
): Pick<Result, "gr" | "sk" | "order"> {
  const { pairs, structure } = layout;
  const order = orderOf(config, series, layout);
  const unit = (2 * Math.PI) / boxLength(config);
  return {
    ...(pairs && { gr: pairDistribution(config, series, pairs) }),
    ...(structure && {
      sk: {
        k: structure.shells.map(([wave]) => unit * Math.sqrt(squaredLength(wave))),
        ...curveOf(shellMeans(series, structure, config.atoms)),
      },
    }),
    ...(order && { order }),
  };
}
