// Do the exact identities of equilibrium hold?
import { studentDeviates, SUSPICIOUS } from "../../statistics/diagnostics.js";
import { chainsOf } from "../../statistics/ratio.js";
import { reblock } from "../../statistics/reblocking.js";
import { withColumn } from "../../statistics/series.js";
import { formatEstimate } from "../../support/format.js";
import type { Evidence } from "./evidence.js";
import { remediesForJamming } from "./obstacles.js";

/** In K. The grid and the tables may leave this much of a mean that is zero in the continuum. */
const DISCRETENESS = 1e-3;

/** Sums whose mean is exactly zero. */
const IDENTITIES: readonly [column: string, finding: string][] = [
  ["KineticDifference", "The atoms are not in equilibrium: the two forms of the kinetic energy differ by"],
  ["MomentumProduct", "The shadows are not in equilibrium: the centre of mass has a kinetic energy of"],
  ["ShadowControl", "The atoms are not in equilibrium with their shadows: a control variate has the mean"],
  ["AtomControl", "The atoms are not in equilibrium: a control variate has the mean"],
];

export function checkIdentities({ run, series }: Evidence): string[] {
  const remedy = ["Run longer with fewer --walkers", ...remediesForJamming(run.config)].join(", or ");
  for (const [column, finding] of IDENTITIES) {
    const measured = withColumn(series, column);
    if (measured.length === 0) continue;
    const { mean, error, chosen } = reblock(chainsOf(measured, column, "Weight"));
    if (Math.abs(mean) < DISCRETENESS || chosen.blocks < 2) continue;
    if (studentDeviates(mean / error, chosen.blocks - 1) > SUSPICIOUS)
      return [`${finding} ${formatEstimate({ mean, error })} K per atom, not 0. ${remedy}.`];
  }
  return [];
}
