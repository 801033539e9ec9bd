// Merges several run folders into one result.
import { checkMergeable, groupedBy, mergeRuns, type MergedResult } from "../../run/merge/merge.js";
import { withoutSchedule } from "../../run/state.js";
import { hasMeasurements, stateToAnalyze, unfinishedWarnings } from "./completion.js";
import { readFolder, stateOf, type StoredRun } from "./read.js";

function lowestWalkerIndex({ records }: StoredRun): number {
  return records.at(0)?.walker.index ?? Number.MAX_SAFE_INTEGER;
}

/** Joins folders that hold different walkers of one run, as when each node has written to its own disk. */
function joinParts(parts: readonly StoredRun[]): StoredRun {
  const [first, ...others] = parts.toSorted((a, b) => lowestWalkerIndex(a) - lowestWalkerIndex(b));
  const records = parts.flatMap((part) => part.records).sort((a, b) => a.walker.index - b.walker.index);
  return { ...first, otherFolders: others.map(({ folder }) => folder), records };
}

/**
 * Folders are parts of one run if they agree in this: the settings and the plan, which the run's ID covers, and the
 * tuning.
 */
function runIdentity({ manifest, records }: StoredRun): unknown[] {
  return [withoutSchedule(manifest.config), manifest.plan, records.at(0)?.tuning];
}

/**
 * Computes one result from run folders of one system. It first joins the parts of each run, and then merges the runs
 * as independent samples. A run without a result yet is left out, with a warning.
 */
export function mergeFolders(folders: readonly string[]): MergedResult {
  const parts = folders.toSorted().map(readFolder);
  checkMergeable(parts.map((part) => ({ name: part.folder, run: stateOf(part) })));
  const runs = groupedBy(parts, runIdentity).map(joinParts);
  const measured = runs.filter(hasMeasurements);
  // If no run has a result, `stateToAnalyze` refuses the first and tells how to resume it.
  const result = mergeRuns((measured.length > 0 ? measured : runs).map(stateToAnalyze));
  const folderWarnings = runs.flatMap((run) =>
    measured.includes(run) ? unfinishedWarnings(run) : `${run.folder} holds no result yet, and is left out.`,
  );
  return { ...result, warnings: [...result.warnings, ...folderWarnings] };
}
