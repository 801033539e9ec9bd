// The pair distribution g(r). It is normalised by N ρ/2 and by exact shell volumes, so that V/N = (ρ/2) ∫ g V over all
// space, and free bosons are flat at 1 − 1/N.
import { scalarColumns, type ColumnEntry } from "../statistics/columns.js";
import { curveOf, estimateCurvePoints, type Curve } from "../statistics/curves.js";
import { clamp, range } from "../support/arrays.js";
import { square } from "../support/portable-math.js";
import { shellVolume } from "../system/geometry.js";
import { spinCounts } from "../system/system.js";
import { arrayColumn, type Estimator, type Measured } from "./estimator.js";

/** The width of a bin, in Å. It is fine enough to integrate the potential over g(r). */
const BIN_WIDTH = 0.05;

/** g(r) of all atoms at the centres `r` of the bins, in Å. It may also be given for like and unlike spins, and for the shadows. */
export interface PairDistribution extends Curve {
  r: number[];
  like?: Curve;
  unlike?: Curve;
  shadows?: Curve;
}

export function pairDistribution({ system, hasOwnShadows }: Measured): Estimator<{ gr: PairDistribution }> {
  const { atoms } = system;
  const { shortestSide, density } = system.geometry;
  const bins = clamp(Math.round(shortestSide / 2 / BIN_WIDTH), 16, 160);
  const width = shortestSide / 2 / bins;

  const uncorrelatedPairs = (bin: number): number => ((atoms * density) / 2) * shellVolume(system.geometry, width, bin);

  return {
    kind: "PairDistribution",
    sweepsApart: 10,
    columns: () => [
      ...scalarColumns(1, "gr.weight", "gr.shadows.weight"),
      ...["gr.like", "gr.unlike", "gr.shadows"].map((name) => arrayColumn(name, bins)),
    ],
    describe: () => ({ bins }),
    denominators: { "g(r)": "gr.weight", ...(hasOwnShadows && { "the shadows' g(r)": "gr.shadows.weight" }) },
    results(series) {
      const curve = (columns: string[], shareOfPairs: number, weight: string = "gr.weight"): Curve => {
        const entriesAt = (bin: number): ColumnEntry[] => columns.map((name) => [name, bin]);
        const points = range(bins, (bin) => ({ entries: entriesAt(bin), norm: shareOfPairs * uncorrelatedPairs(bin) }));
        return curveOf(estimateCurvePoints(series, weight, points));
      };
      const [up = 0, down = 0] = spinCounts(system);
      const unlike = (2 * up * down) / square(atoms);
      const gr = {
        r: range(bins, (bin) => (bin + 0.5) * width),
        ...curve(["gr.like", "gr.unlike"], 1),
        ...(unlike > 0 && { like: curve(["gr.like"], 1 - unlike), unlike: curve(["gr.unlike"], unlike) }),
        ...(hasOwnShadows && { shadows: curve(["gr.shadows"], 1, "gr.shadows.weight") }),
      };
      return { gr };
    },
  };
}
