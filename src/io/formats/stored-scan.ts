// Reads what a scan has stored. Earlier releases fitted points that are now left out, such as melted crystals, so their
// scans are fitted again where that matters.
import { join } from "node:path";
import * as z from "zod/mini";
import { systemOf } from "../../config/calculation.js";
import type { Result } from "../../run/result/result.js";
import { flagName } from "../../settings/setting.js";
import { fitScan, type ScanFits } from "../../studies/scan/fit.js";
import type { PointSearch, Scan } from "../../studies/scan/plan.js";
import { hasLostPeaks } from "../../system/bragg-peaks.js";
import { SEARCH_FILE } from "./file-names.js";
import { readStudy, readStudyFile } from "./study-file.js";

const SEARCH = z.object({
  parameters: z.looseObject({}),
  done: z.number(),
  iterations: z.optional(z.array(z.looseObject({}))),
  warnings: z.array(z.string()),
});

/** Reads the search in a point's folder. Scans of release 0.3.0 and earlier have their searches only in study.json. */
export function readPointSearch(pointFolder: string): PointSearch | undefined {
  const stored = readStudyFile(join(pointFolder, SEARCH_FILE), SEARCH);
  return stored && (SEARCH.parse(stored) as PointSearch);
}

/** Marks a crystal that has lost its order as melted and not reliable. Results before release 0.3.0 lack that mark. */
function withMeltingMarked(result: Result): Result {
  const { order, config, diagnostics } = result;
  if (result.melted !== undefined || !order || !diagnostics.signResolved) return result;
  const melted = hasLostPeaks(order.mean, systemOf(config));
  return { ...result, melted, reliable: result.reliable && !melted };
}

/** Summarises how many points were fitted and what was derived from the fit, as a text that can be compared. */
function outlineOf({ fit, bulk, spinFit, minimum, equationOfState }: ScanFits): string {
  return JSON.stringify([
    (fit ?? bulk ?? spinFit)?.degreesOfFreedom,
    minimum !== undefined,
    equationOfState !== undefined,
  ]);
}

/**
 * Marks the melted points of a stored scan, and fits it again. The stored fit stays unless a point has newly lost its
 * reliability, or the new fit differs in its degrees of freedom or in whether it has a minimum or an equation of state.
 */
export function upgradeScan(scan: Scan): Scan {
  const { vary, warnings } = scan;
  const results = scan.results.map(withMeltingMarked);
  const fits = fitScan(vary.name, results);
  const hasNewlyMelted = results.some(({ reliable }, index) => reliable !== scan.results[index].reliable);
  if (!hasNewlyMelted && outlineOf(fits) === outlineOf(scan)) return { ...scan, results };
  const withoutFits = { ...scan, fit: undefined, minimum: undefined, equationOfState: undefined, bulk: undefined };
  const pointWarnings = warnings.filter((warning) => warning.startsWith(`${flagName(vary.name)} = `));
  return { ...withoutFits, results, ...fits, warnings: [...pointWarnings, ...fits.warnings] };
}

/** Reads the scan in a folder. It returns nothing if the folder has no study, or one of another kind. */
export function readScan(folder: string): Scan | undefined {
  const study = readStudy(folder);
  const isScan = study?.kind === "scan" && "vary" in study && "settings" in study;
  return isScan ? upgradeScan(study as unknown as Scan) : undefined;
}
