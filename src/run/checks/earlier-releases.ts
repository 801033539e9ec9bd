// Does a run that an earlier release has stored lack a measurement that its result needs?
import { nearestSet } from "../../config/optimized.js";
import type { Config } from "../../config/schema.js";
import { aspectOf, sidesOf } from "../../physics/box.js";
import { startsAsCrystal } from "../../physics/crystal.js";
import { hasPath, isFermionic } from "../../physics/helium.js";
import { withColumn } from "../../statistics/series.js";
import type { Evidence } from "./evidence.js";

const REMEDY = '"resume" it for a tenth as many sweeps again, and it is measured.';
/** A box whose longest side is more than this times its shortest has slower waves than those releases allowed for. */
const NEARLY_CUBIC = 1.5;

/** Those releases took every system to relax as fast as the bulk liquids that have shipped correlations. */
function isBulkLiquid(config: Config): boolean {
  const plain = { ...config, wavefunction: isFermionic(config) ? "jsd" : "jastrow", backflow: false } as const;
  return nearestSet(plain)?.fits === true && aspectOf(sidesOf(config)) <= NEARLY_CUBIC;
}

export function checkEarlierRelease({ run: { config }, series, energy }: Evidence): string[] {
  const lacks = (column: string): boolean => withColumn(series, column).length === 0;
  if (startsAsCrystal(config) && config.potential !== "none" && lacks("tail.weight")) {
    return [
      `The energy has the tail correction of a uniform fluid, which is up to a few tenths of a kelvin off in a crystal: the release that made this run did not measure the crystal's own. ${REMEDY}`,
    ];
  }
  const claimsConvergence = config.method === "dmc" || (hasPath(config) && !isFermionic(config));
  if (!claimsConvergence || !lacks("longest") || energy.reblocking.exact || isBulkLiquid(config)) return [];
  return [
    `The projection may be too short: the release that made this run did not measure how slowly the system relaxes, and this is no bulk liquid of helium. ${REMEDY}`,
  ];
}
