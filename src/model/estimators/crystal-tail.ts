// A crystal's tail correction. Beyond the cutoff its atoms lie in shells, so the potential there is summed over the
// periodic images of the run's own configurations. The energy's sums have a uniform fluid's tail, and get the excess.
import { meanSpacing, shortestSide, sidesOf } from "../../physics/box.js";
import { startsAsCrystal } from "../../physics/crystal.js";
import { uniformTail } from "../../physics/cutoff.js";
import type { System } from "../../physics/helium.js";
import { potentialOf } from "../../physics/potentials.js";
import { fadingBetween, type Radial } from "../../physics/pseudopotentials.js";
import { squaredLength } from "../../physics/waves.js";
import { columnsNamed } from "../../statistics/columns.js";
import { linearCombination } from "../../statistics/combination.js";
import { chainsOf, totalWeight, type Chain, type Estimate } from "../../statistics/ratio.js";
import { estimate } from "../../statistics/reblocking.js";
import { withColumn, type Series } from "../../statistics/series.js";
import { range } from "../../support/arrays.js";
import { square } from "../../support/portable-math.js";
import { GRID } from "../constants.js";
import type { Fields } from "../description.js";
import { splineOf } from "../tables.js";
import type { EstimatorDefinition } from "./estimator.js";

/** Images are summed out to so many mean spacings, or cutoffs if that is farther. */
const REACH = { spacings: 5.5, cutoffs: 1.5 };

/** The translations that can bring a separation within the reach, if each of its components lies from 0 to half a side. */
function translationsWithin(reach: number, sides: readonly number[]): number[][] {
  const [xs, ys, zs = [{ by: 0, nearest: 0 }]] = sides.map((side) => {
    const most = Math.ceil(reach / side);
    return range(2 * most + 1, (index) => (index - most) * side).map((by) => ({
      by,
      nearest: by < 0 ? -by - side / 2 : by,
    }));
  });
  return xs
    .flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])))
    .filter((axes) => squaredLength(axes.map(({ nearest }) => nearest)) < square(reach))
    .map((axes) => axes.map(({ by }) => by));
}

function describe(system: System): Fields {
  const cutoff = shortestSide(system) / 2;
  const reach = Math.max(REACH.spacings * meanSpacing(system), REACH.cutoffs * cutoff);
  // The potential fades out over several spacings. What is left of it is so smooth that the crystal is uniform to it.
  const fade = fadingBetween(Math.max(cutoff, reach / 2), reach);
  const V = potentialOf(system);
  const faded: Radial = (r) => V.value(r) * fade(r);
  const translations = translationsWithin(reach, sidesOf(system));
  const lanes = range(Math.ceil(translations.length / 4), (group) =>
    range(3, (axis) => range(4, (lane) => translations.at(4 * group + lane)?.[axis] ?? reach)),
  );
  return {
    potential: splineOf(system, (r) => faded((r * reach) / cutoff)),
    uniform: uniformTail(system, faded),
    scale: cutoff / reach,
    translations: Float32Array.from(lanes.flat(2), (length) => (length * GRID) / 2 / reach),
  };
}

export const crystalTail: EstimatorDefinition = {
  kind: "CrystalTail",
  when: startsAsCrystal,
  sweepsApart: 100,
  columns: () => columnsNamed(1, "tail.weight", "tail.excess"),
  describe,
};

/** By how much a crystal's tail exceeds a uniform fluid's, in K per atom. Nothing, unless the blocks have measured that. */
export function tailExcessOf(series: readonly Series[]): Estimate | undefined {
  const chains = chainsOf(withColumn(series, "tail.weight"), "tail.excess", "tail.weight");
  return totalWeight(chains) === 0 ? undefined : estimate(chains);
}

/** The blocks of an energy that has a uniform fluid's tail, with the crystal's own in its place. */
export function withCrystalTail(chains: Chain[], series: readonly Series[]): Chain[] {
  const excess = tailExcessOf(series);
  return excess ? linearCombination([chains], [1], excess.mean) : chains;
}

/** The tail correction that a run's energy has, in K per atom. */
export function tailOf(series: readonly Series[], system: System): number {
  return uniformTail(system) + (tailExcessOf(series)?.mean ?? 0);
}
