import { controlledChains } from "../../estimators/energy.js";
import { methodOf } from "../../methods/index.js";
import { seriesOf } from "../../methods/state.js";
import type { RunState } from "../../run/state.js";
import { fitOf, mergeBlocks, ratioOf, residuals, type Chain } from "../../statistics/ratio.js";
import { columnOf, type Series } from "../../statistics/series.js";
import { isStratified } from "../../statistics/strata.js";

/** A run's blocks as the rows of a table: walker after walker, all at the longest block length that any has. */
export class BlockRows {
  /** The number of each row's walker, and of its block in that walker. */
  readonly places: { walker: number; block: number }[];
  /** Per atom, in K. The plain mean of each is the run's value: see `linearised`. */
  readonly energy: number[];
  readonly potential: number[];
  private readonly series: Series[];
  private readonly blockLength: number;

  constructor(run: RunState) {
    const walkers = run.walkers.filter((walker) => seriesOf({ walkers: [walker] }).length > 0);
    this.series = seriesOf({ walkers });
    this.blockLength = Math.max(...this.series.map(({ blockLength }) => blockLength));
    this.places = walkers.flatMap(({ index }, chain) =>
      Array.from({ length: Math.ceil(this.series[chain].samples / this.blockLength) }, (_, block) => ({
        walker: index,
        block,
      })),
    );
    this.energy = this.linearised(methodOf(run.config).analysis.energy(this.series).chains);
    this.potential = this.linearised(controlledChains(this.series, "Potential"));
  }

  /** Each row's sum of a column. */
  sums(column: string): number[] {
    return this.rowsOf(this.series.map((series) => columnOf(series, column)));
  }

  private rowsOf(chains: readonly Float64Array[]): number[] {
    return chains.flatMap((values, chain) => [
      ...mergeBlocks(values, this.blockLength / this.series[chain].blockLength),
    ]);
  }

  /**
   * E + (y − E w)/w̄ for a block's sums y and w, with E = Σy/Σw. The blocks' own ratios y/w are biased
   * when w changes sign. These have E as their plain mean, and scatter as the error of E demands.
   * A twist's blocks share what its own energy has beyond the free gas's trend.
   */
  private linearised(chains: readonly Chain[]): number[] {
    const ratio = ratioOf(chains);
    const misfits = isStratified(chains) ? fitOf(chains).misfits : [];
    const shares = residuals(chains).map((own, chain) =>
      own.map((share) => share + (misfits.at(chain) ?? 0) / own.length),
    );
    return this.rowsOf(shares).map((share) => ratio + share * this.places.length);
  }
}
