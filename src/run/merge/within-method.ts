// Runs of one method as a single run, whose blocks are pooled.
import { widthOf } from "../../statistics/columns.js";
import { totalOf, type Series } from "../../statistics/series.js";
import { range, sum } from "../../support/arrays.js";
import type { Tuning } from "../../tuning/tuning.js";
import { movesIn, seriesOf, type RunState } from "../state.js";

export function movesOf(run: RunState): number {
  return movesIn(seriesOf(run));
}

/** The blocks that a series would have if every weight were multiplied by a factor. */
function reweighted(series: Series, factor: number): Series {
  const factors = series.columns.flatMap((column) =>
    range(widthOf([column]), () => [1, factor, factor * factor][column.power]),
  );
  return { ...series, sums: series.sums.map((value, index) => value * factors[index % factors.length]) };
}

/** The steps change how fast a chain moves. All else in a tuning, such as a guide's floor, may change its weights. */
function scaleOf({ tuning }: RunState): string {
  const steps: Partial<Tuning["settings"]> = { acceptance: 0, atomStep: 0, shadowStep: 0 };
  return JSON.stringify({ ...tuning, bridge: 0, settings: { ...tuning?.settings, ...steps } });
}

/**
 * Joins runs into one that has all their walkers, and the config and tuning of the longest. Two tunings can have weights
 * orders of magnitude apart, and the heavier would drown the other. So each run's Σ|w| is then made its count of
 * moves. Any constant factor leaves the ratio of sums consistent; this one counts equal work equally.
 */
export function pooled(runs: readonly RunState[]): RunState {
  const hasOneScale = new Set(runs.map(scaleOf)).size === 1;
  const walkers = runs.flatMap((run) => {
    if (hasOneScale) return run.walkers;
    const all = seriesOf(run);
    const factor = movesIn(all) / (totalOf(all, "AbsoluteWeight") || 1);
    return run.walkers.map((walker) => {
      const series = seriesOf({ walkers: [walker] }).at(0);
      return { ...walker, series: series && reweighted(series, factor), remainder: undefined };
    });
  });
  const [longest] = runs.toSorted((a, b) => movesOf(b) - movesOf(a));
  return { ...longest, walkers, tuningSeconds: sum(runs.map((run) => run.tuningSeconds)) };
}
