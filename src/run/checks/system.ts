// Checks that a run has measured the system that was asked for: that its tail correction holds, and that its crystal stands.
import { lacksCrystalTail, RESUME_TO_MEASURE } from "../../estimators/crystal-tail.js";
import { orderChains } from "../../estimators/structure-factor.js";
import type { Evidence } from "../../methods/method.js";
import { isWeightResolved } from "../../statistics/curves.js";
import { sliceByFraction } from "../../statistics/diagnostics.js";
import { ratioOf, totalWeight } from "../../statistics/ratio.js";
import { estimateRatio } from "../../statistics/reblocking.js";
import { blocksWithColumn, type Series } from "../../statistics/series.js";
import { formatNumber } from "../../support/format.js";
import { hasMelted } from "../../system/bragg-peaks.js";
import { periodicSpace } from "../../system/geometry.js";
import { isIdealGas, potentialOf, type System } from "../../system/system.js";
import { remedyForMelting } from "../../wavefunctions/advice.js";

/** With a side of fewer mean spacings than this, half the box ends short of an atom's nearest neighbours. */
const MIN_SIDE_SPACINGS = 1.9;

/** Returns the fewest atoms in a box of this shape for which the tail starts beyond the nearest neighbours and the potential's core. */
function fewestAtomsForTail(system: System): number {
  if (isIdealGas(system)) return 1;
  const V = potentialOf(system);
  const { density, dimensions, sideRatios } = system.geometry;
  const isTooSmall = (atoms: number): boolean => {
    const side = periodicSpace({ atoms, density, dimensions, box: sideRatios }).geometry.shortestSide;
    return side < MIN_SIDE_SPACINGS * system.spacing || (V.slope(side / 2) < 0 && Math.abs(V.value(side / 2)) > 1);
  };
  let atoms = 1;
  while (isTooSmall(atoms)) atoms++;
  return atoms;
}

export function checkBoxSize(system: System): string[] {
  const fewest = fewestAtomsForTail(system);
  if (system.atoms >= fewest) return [];
  return [
    `The box is too small for its tail correction, which starts at ${(system.geometry.shortestSide / 2).toFixed(2)} Å, inside the nearest neighbours or the potential's core. Use at least ${fewest} --atoms.`,
  ];
}

export function checkTailIsMeasured({ system, series }: Evidence): string[] {
  if (!lacksCrystalTail(series, system)) return [];
  return [
    `The energy has the tail correction of a uniform fluid, which is up to a few tenths of a kelvin off in a crystal: the release that made this run did not measure the crystal's own. ${RESUME_TO_MEASURE}`,
  ];
}

/** A single walker counts as melted only if its order is a liquid's by this many standard errors. */
const MELTED_BY_ERRORS = 2;

/** Returns the order of each walker that has melted: on average over all of them, or by itself in the later half of its blocks. */
function ordersOfMelted(series: readonly Series[], system: System): number[] {
  const chains = orderChains(series, system);
  const overall = ratioOf(chains);
  if (hasMelted(overall, system)) return series.map(() => overall);
  return sliceByFraction(chains, 1 / 2, 1)
    .filter((chain) => totalWeight([chain]) > 0)
    .map((chain) => estimateRatio([chain]))
    .filter(({ mean, error }) => error > 0 && hasMelted(mean + MELTED_BY_ERRORS * error, system))
    .map(({ mean }) => mean);
}

/** Returns a warning if a run that was started as a crystal has melted, in any of its walkers. */
export function checkMelting({ system, waveFunction, series }: Evidence): string | undefined {
  const measured = blocksWithColumn(series, "bragg");
  if (measured.length === 0 || !isWeightResolved(measured, "bragg.weight")) return undefined;
  const orders = ordersOfMelted(measured, system);
  if (orders.length === 0) return undefined;
  const where = orders.length < series.length ? ` in ${orders.length} of ${series.length} walkers` : "";
  const left = formatNumber(Number(Math.min(...orders).toPrecision(2)));
  return `The crystal has melted${where}: its order has fallen to ${left}, so the energy is not that of the crystal that was asked for. ${remedyForMelting(waveFunction)}`;
}
