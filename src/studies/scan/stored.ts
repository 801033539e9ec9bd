// Holds a scan that an earlier release has stored to the present rules for a fit.
import { systemOf } from "../../config/calculation.js";
import type { Result } from "../../run/result/result.js";
import { flagName } from "../../settings/setting.js";
import { hasMelted } from "../../system/bragg-peaks.js";
import { findingsOf, type Findings } from "./fit.js";
import type { Scan } from "./plan.js";

/** Results from before release 0.3.0 have a crystal's order, but call a run reliable even if that order is lost. */
export function withMelting(result: Result): Result {
  const { order, config, diagnostics, melted: known } = result;
  if (known !== undefined || !order || !diagnostics.signResolved) return result;
  const melted = hasMelted(order.mean, systemOf(config));
  return { ...result, melted, reliable: result.reliable && !melted };
}

/** Sums up which points were fitted, and what was taken from the fit. */
function outlineOf({ fit, bulk, minimum, equationOfState }: Findings): string {
  return JSON.stringify([(fit ?? bulk)?.degreesOfFreedom, minimum !== undefined, equationOfState !== undefined]);
}

/** Returns a stored scan with its melted points marked. If its fit breaks the present rules, a new one takes its place. */
export function refitted(scan: Scan): Scan {
  const { vary, warnings } = scan;
  const results = scan.results.map(withMelting);
  const findings = findingsOf(vary.name, results);
  const hasNewMelting = results.some(({ reliable }, index) => reliable !== scan.results[index].reliable);
  if (!hasNewMelting && outlineOf(findings) === outlineOf(scan)) return { ...scan, results };
  const withoutFindings = { ...scan, fit: undefined, minimum: undefined, equationOfState: undefined, bulk: undefined };
  const aboutPoints = warnings.filter((warning) => warning.startsWith(`${flagName(vary.name)} = `));
  return { ...withoutFindings, results, ...findings, warnings: [...aboutPoints, ...findings.warnings] };
}
