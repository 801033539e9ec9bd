// Checks that a twist average has enough twists, and that a single twist fills its shells.
import { TWISTS } from "../../config/defaults.js";
import type { Config } from "../../config/schema.js";
import type { Evidence } from "../../methods/method.js";
import { isStratified } from "../../statistics/strata.js";
import { formatNumber } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import { fermiSeaOf } from "../../system/fermi-sea.js";
import type { System } from "../../system/system.js";

/** More sweeps are of no use once the noise within the twists is this share of the error. */
const NEGLIGIBLE_NOISE_SHARE = 1 / 3;

export function checkTwistCount({ series }: Evidence): string[] {
  if (!isStratified(series) || series.length >= TWISTS.fewest) return [];
  return [
    `Only ${series.length} of the twists have samples, and their average needs ${TWISTS.fewest}. Run at least four times longer.`,
  ];
}

/** Warns if the finite set of twists keeps the error above its target, however long they are run. */
export function twistsLimitError(
  { targetError = Infinity }: Config,
  { series, energy }: Pick<Evidence, "series" | "energy">,
): string[] {
  const { error, errorOfError, chosen } = energy.reblocking;
  if (!isStratified(series) || error + errorOfError <= targetError || chosen.error > NEGLIGIBLE_NOISE_SHARE * error)
    return [];
  const needed = Math.ceil(series.length * square((1.5 * error) / targetError));
  return [
    `The error is that of having ${series.length} twists, and more sweeps will not lower it. --target-error ${targetError} takes about ${formatNumber(needed)} --walkers.`,
  ];
}

/** Warns if the last occupied plane waves at a given twist have the same energy as some empty ones. */
export function checkTies(system: System): string[] {
  if (!Array.isArray(system.geometry.twist) || !fermiSeaOf(system).isOpen) return [];
  return [
    "At this twist several plane waves tie for the last places, and those of smallest |n| were taken. The energy is an upper bound, but another choice may be lower. A twist without symmetry has no tie.",
  ];
}
