// Does a twist average have enough twists, and does a single twist fill its shells?
import { TWISTS } from "../../config/defaults.js";
import type { Config } from "../../config/schema.js";
import { fermiSeaOf } from "../../physics/fermi-sea.js";
import { isStratified } from "../../statistics/strata.js";
import { formatNumber } from "../../support/format.js";
import { square } from "../../support/portable-math.js";
import type { Evidence } from "./evidence.js";

/** More sweeps are of no use once the noise within the twists is this share of the error. */
const SPENT = 1 / 3;

export function checkTwistCount({ series }: Evidence): string[] {
  if (!isStratified(series) || series.length >= TWISTS.fewest) return [];
  return [
    `Only ${series.length} of the twists have samples, and their average needs ${TWISTS.fewest}. Run at least four times longer.`,
  ];
}

/** If the finite set of twists keeps the error above its target, however long they are run. */
export function twistsLimitError(
  { targetError = Infinity }: Config,
  { series, energy }: Omit<Evidence, "run">,
): string[] {
  const { error, errorOfError, chosen } = energy.reblocking;
  if (!isStratified(series) || error + errorOfError <= targetError || chosen.error > SPENT * error) return [];
  const needed = Math.ceil(series.length * square((1.5 * error) / targetError));
  return [
    `The error is that of having ${series.length} twists, and more sweeps will not lower it. --target-error ${targetError} takes about ${formatNumber(needed)} --walkers.`,
  ];
}

export function checkTies(config: Config): string[] {
  if (!Array.isArray(config.twist) || !fermiSeaOf(config).isOpen) return [];
  return [
    "At this twist several plane waves tie for the last places, and those of smallest |n| were taken. The energy is an upper bound, but another choice may be lower. A twist without symmetry has no tie.",
  ];
}
