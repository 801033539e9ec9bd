// Holds a scan that an earlier release has stored to the present rules for a fit.
import { flagName } from "../../config/schema.js";
import { hasMelted } from "../../physics/crystal.js";
import type { Result } from "../../run/result/result.js";
import { findingsOf } from "./fit.js";
import type { Scan } from "./plan.js";

/** Results from before release 0.3.0 have a crystal's order, but call a run reliable even if that order is lost. */
export function withMelting(result: Result): Result {
  const { order, config, diagnostics, melted: known } = result;
  if (known !== undefined || !order || !diagnostics.signResolved) return result;
  const melted = hasMelted(order.mean, config);
  return { ...result, melted, reliable: result.reliable && !melted };
}

/** Returns a stored scan with its melted points marked, and with what a new fit gives in place of the stored findings. */
export function refitted(scan: Scan): Scan {
  const withoutFindings = { ...scan, fit: undefined, minimum: undefined, equationOfState: undefined, bulk: undefined };
  const results = scan.results.map(withMelting);
  const findings = findingsOf(scan.vary.name, results);
  const aboutPoints = scan.warnings.filter((warning) => warning.startsWith(`${flagName(scan.vary.name)} = `));
  return { ...withoutFindings, results, ...findings, warnings: [...aboutPoints, ...findings.warnings] };
}
