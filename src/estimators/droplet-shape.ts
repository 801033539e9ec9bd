// A droplet's radius and its density profile, both about the mean of its atoms' positions.
import { scalarColumns } from "../statistics/columns.js";
import { curveOf, estimateCurvePoints, isWeightResolved, type Curve } from "../statistics/curves.js";
import { ratioOf, ratioSeriesOf, type Estimate, type RatioSeries } from "../statistics/ratio.js";
import { estimateRatio } from "../statistics/reblocking.js";
import type { Series } from "../statistics/series.js";
import { range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { dropletReach } from "../system/droplet.js";
import { shellVolume } from "../system/geometry.js";
import { arrayColumn, type Estimator, type Measured } from "./estimator.js";

export interface RadiusResults {
  /** The mean of an atom's squared distance from a droplet's centre, in Å². */
  meanSquareRadius: Estimate;
}

/** The density in Å⁻³, in the shells whose middles lie at the distances `r` from the centre, in Å. */
export interface Profile extends Curve {
  r: number[];
}

/** Returns the blocks of the mean square radius. */
export function radiusChains(series: readonly Series[]): RatioSeries[] {
  return ratioSeriesOf(series, "radius", "radius.weight");
}

/** Returns the variance of the mean square radius from one configuration to another, in Å⁴. */
export function varianceOfRadius(series: readonly Series[]): number {
  return ratioOf(ratioSeriesOf(series, "radius.fourth", "radius.weight")) - square(ratioOf(radiusChains(series)));
}

/** Returns the mean number of atoms that are beyond the droplet's reach. */
export function evaporatedAtoms(series: readonly Series[]): number {
  return ratioOf(ratioSeriesOf(series, "radius.evaporated", "radius.weight"));
}

export function radiusSums({ system }: Pick<Measured, "system">): Estimator<Partial<RadiusResults>> {
  return {
    kind: "DropletRadius",
    columns: () => scalarColumns(1, "radius.weight", "radius", "radius.fourth", "radius.evaporated"),
    describe: () => ({ reach: dropletReach(system.geometry) }),
    denominators: { "the radius": "radius.weight" },
    results: (series) =>
      isWeightResolved(series, "radius.weight") ? { meanSquareRadius: estimateRatio(radiusChains(series)) } : {},
  };
}

/** The width of a shell, in Å. A droplet's surface is some 7 Å thick. */
const SHELL_WIDTH = 0.4;

export function densityProfile({ system }: Measured): Estimator<{ profile: Profile }> {
  const bins = Math.floor(dropletReach(system.geometry) / SHELL_WIDTH);
  return {
    kind: "DropletProfile",
    columns: () => [...scalarColumns(1, "profile.weight"), arrayColumn("profile", bins)],
    describe: () => ({ bins, width: SHELL_WIDTH }),
    denominators: { "the profile": "profile.weight" },
    results(series) {
      const points = range(bins, (bin) => ({
        entries: [["profile", bin] as const],
        norm: shellVolume(system.geometry, SHELL_WIDTH, bin),
      }));
      const r = range(bins, (bin) => Number(((bin + 0.5) * SHELL_WIDTH).toFixed(6)));
      return { profile: { r, ...curveOf(estimateCurvePoints(series, "profile.weight", points)) } };
    },
  };
}
