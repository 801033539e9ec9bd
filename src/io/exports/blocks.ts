// Lays a run's blocks out as rows whose plain mean is the run's estimate, so that other programs can analyse them.
import { controlledChains } from "../../estimators/energy.js";
import { methodOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import type { RunState } from "../../run/state.js";
import { averageOverStrata, mergeBlocks, ratioOf, residuals, type RatioSeries } from "../../statistics/ratio.js";
import { columnValues, type Series } from "../../statistics/series.js";
import { isStratified } from "../../statistics/strata.js";
import { range } from "../../support/arrays.js";

/** Holds the blocks of all walkers as rows, walker after walker. Blocks are merged to the longest length that any has. */
export class BlockRows {
  /** Gives each row's walker, and the number of its block within that walker. */
  readonly labels: { walker: number; block: number }[];
  /** Gives each row's linearised energy, in K per atom. */
  readonly energy: number[];
  /** Gives each row's linearised potential energy, in K per atom. */
  readonly potential: number[];
  /** Holds one series for each walker that has samples. */
  private readonly series: Series[];
  private readonly blockLength: number;

  constructor(run: RunState) {
    const walkers = run.walkers.filter((walker) => seriesOf({ walkers: [walker] }).length > 0);
    this.series = seriesOf({ walkers });
    this.blockLength = Math.max(...this.series.map(({ blockLength }) => blockLength));
    this.labels = walkers.flatMap(({ index }, position) => {
      const rowCount = Math.ceil(this.series[position].samples / this.blockLength);
      return range(rowCount, (block) => ({ walker: index, block }));
    });
    this.energy = this.linearize(methodOf(run.config).analysis.energy(this.series).chains);
    this.potential = this.linearize(controlledChains(this.series, "Potential"));
  }

  /** Gives each row's kinetic energy, in K per atom. */
  get kinetic(): number[] {
    return this.energy.map((energy, row) => energy - this.potential[row]);
  }

  /** Returns each row's raw sum of one of the blocks' columns. */
  sums(column: string): number[] {
    return this.mergeIntoRows(this.series.map((series) => columnValues(series, column)));
  }

  /** Takes one value for each block of each walker, and adds up those that fall in the same row. */
  private mergeIntoRows(valuesByWalker: readonly Float64Array[]): number[] {
    return valuesByWalker.flatMap((values, position) => [
      ...mergeBlocks(values, this.blockLength / this.series[position].blockLength),
    ]);
  }

  /**
   * Returns E + (y − E w)/w̄ for each row, where y and w are its sums, E = Σy/Σw, and w̄ is the mean of w. The rows' own
   * ratios y/w would be biased when w changes sign. These values have E as their plain mean, and their scatter gives
   * the error of E. In a twist average, each twist's deviation from the free gas's trend is spread evenly over its blocks.
   */
  private linearize(chains: readonly RatioSeries[]): number[] {
    const ratio = ratioOf(chains);
    const twistDeviations = isStratified(chains) ? averageOverStrata(chains).weightedResiduals : [];
    const deviations = residuals(chains).map((blocks, position) =>
      blocks.map((residual) => residual + (twistDeviations.at(position) ?? 0) / blocks.length),
    );
    return this.mergeIntoRows(deviations).map((deviation) => ratio + deviation * this.labels.length);
  }
}
