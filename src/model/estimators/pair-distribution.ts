// g(r), normalised by N ρ/2 and exact shell volumes: V/N = (ρ/2) ∫ g V over all space, and free bosons are flat at 1 − 1/N.
import { shortestSide } from "../../physics/box.js";
import { hasPath, hasShadows, spinCounts, type System } from "../../physics/helium.js";
import { columnsNamed, type Column, type Entry } from "../../statistics/columns.js";
import { curveOf, meansOf, type Curve } from "../../statistics/curves.js";
import { clamp, range } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import type { EstimatorDefinition } from "./estimator.js";

/** In Å: fine enough to integrate the potential over g(r). */
const BIN_WIDTH = 0.05;

/** g(r) at the bins' centres, in Å: of all atoms, of like and unlike spins, and of the shadows. */
export interface PairDistribution extends Curve {
  r: number[];
  like?: Curve;
  unlike?: Curve;
  shadows?: Curve;
}

/** Those at a path's ends are not the measured atoms'. */
function hasOwnShadows(system: System): boolean {
  return hasShadows(system) && !hasPath(system);
}

function binsOf(system: System): number[] {
  return range(clamp(Math.round(shortestSide(system) / 2 / BIN_WIDTH), 16, 160), (bin) => bin);
}

export const pairDistribution: EstimatorDefinition<{ gr: PairDistribution }, "gr"> = {
  kind: "PairDistribution",
  name: "gr",
  sweepsApart: 10,
  columns: (system) => [
    ...columnsNamed(1, "gr.weight", "gr.shadows.weight"),
    ...["gr.like", "gr.unlike", "gr.shadows"].map((name): Column => ({ name, power: 1, labels: binsOf(system) })),
  ],
  describe: (system) => ({ bins: binsOf(system).length }),
  denominators: (system) => ({
    "g(r)": "gr.weight",
    ...(hasOwnShadows(system) && { "the shadows' g(r)": "gr.shadows.weight" }),
  }),
  results(series, system) {
    const bins = binsOf(system);
    const width = shortestSide(system) / 2 / bins.length;
    const shellVolume = (bin: number): number =>
      system.dimensions === 2
        ? Math.PI * square(width) * (2 * bin + 1)
        : 4 * Math.PI * width * square(width) * (bin * (bin + 1) + 1 / 3);
    const idealPairs = (bin: number): number => ((system.atoms * system.density) / 2) * shellVolume(bin);
    const curve = (names: string[], share: number, weight: string = "gr.weight"): Curve => {
      const entriesAt = (bin: number): Entry[] => names.map((name) => [name, bin]);
      const points = bins.map((bin) => ({ entries: entriesAt(bin), norm: share * idealPairs(bin) }));
      return curveOf(meansOf(series, weight, points));
    };
    const [up = 0, down = 0] = spinCounts(system);
    const unlike = (2 * up * down) / square(system.atoms);
    const gr = {
      r: bins.map((bin) => (bin + 0.5) * width),
      ...curve(["gr.like", "gr.unlike"], 1),
      ...(unlike > 0 && { like: curve(["gr.like"], 1 - unlike), unlike: curve(["gr.unlike"], unlike) }),
      ...(hasOwnShadows(system) && { shadows: curve(["gr.shadows"], 1, "gr.shadows.weight") }),
    };
    return { gr };
  },
};
