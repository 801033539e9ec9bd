// How far a crystal's atoms stray from their sites.
import { scalarColumns } from "../statistics/columns.js";
import { isWeightResolved } from "../statistics/curves.js";
import { ratioSeriesOf, sumOfSquares, type Estimate } from "../statistics/ratio.js";
import { estimateRatio } from "../statistics/reblocking.js";
import { blocksWithColumn, type Series } from "../statistics/series.js";
import { square } from "../support/portable-math.js";
import { SiteMatcher } from "../system/site-matching.js";
import type { System } from "../system/system.js";
import type { Estimator, Measured } from "./estimator.js";

export interface DisplacementResults {
  /** The mean of a crystal's |r − site|², with the centre of mass taken out, in Å². */
  meanSquareDisplacement: Estimate;
  /** Lindemann's ratio: the root of that, over the distance between neighbouring sites. */
  lindemann: Estimate;
}

/** Sums the mean square displacement, in Å², in a column of the given name. */
export function displacementSums(name: string, system: System): Estimator {
  let matcher: SiteMatcher | undefined;
  return {
    sweepsApart: 400,
    columns: () => scalarColumns(1, `${name}.weight`, name),
    observe(frame) {
      matcher ??= new SiteMatcher(system);
      return [1, (square(system.spacing) * sumOfSquares(matcher.match(frame).displacements)) / frame.atoms];
    },
  };
}

export function crystalDisplacement({ system }: Measured): Estimator {
  return displacementSums("displacement", system);
}

/** Returns the mean square displacement, once enough of the blocks have measured it. */
export function meanSquareDisplacementOf(all: readonly Series[]): Estimate | undefined {
  const series = blocksWithColumn(all, "displacement");
  if (series.length === 0 || !isWeightResolved(series, "displacement.weight")) return undefined;
  return estimateRatio(ratioSeriesOf(series, "displacement", "displacement.weight"));
}

export function withLindemann(meanSquareDisplacement: Estimate, system: System): DisplacementResults {
  const { mean, error } = meanSquareDisplacement;
  const ratio = Math.sqrt(Math.max(mean, 0)) / (system.spacing * new SiteMatcher(system).nearestDistance());
  return { meanSquareDisplacement, lindemann: { mean: ratio, error: mean > 0 ? (ratio * error) / (2 * mean) : 0 } };
}
