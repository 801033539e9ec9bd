// One result from several run folders.
import { assessReliability } from "../../run/checks/reliability.js";
import { checkMergeable, groupedBy, mergeRuns, type MergedResult } from "../../run/merge/merge.js";
import { withoutSchedule } from "../../run/schedule.js";
import { measuredState, readFolder, shortfallOf, stateOf, type StoredRun } from "./read.js";

/** Folders that hold different walkers of one run, such as each node's own, are that run. */
function joined(parts: readonly StoredRun[]): StoredRun {
  const lowest = ({ records }: StoredRun): number => records.at(0)?.walker.index ?? Number.MAX_SAFE_INTEGER;
  const [first] = parts.toSorted((a, b) => lowest(a) - lowest(b));
  const records = parts.flatMap((part) => part.records).sort((a, b) => a.walker.index - b.walker.index);
  return { ...first, records };
}

/** One result from run folders. Those with nothing in them yet are reported, and the rest count. */
export function mergeFolders(folders: readonly string[]): MergedResult {
  const parts = folders.toSorted().map(readFolder);
  checkMergeable(parts.map((part) => ({ name: part.folder, run: stateOf(part) })));
  const runs = groupedBy(parts, ({ manifest, records }) => [
    withoutSchedule(manifest.config),
    manifest.plan,
    records.at(0)?.tuning,
  ]).map(joined);
  const measured = runs.filter((stored) => assessReliability(stateOf(stored)));
  const result = mergeRuns((measured.length > 0 ? measured : runs).map(measuredState));
  const gaps = runs.flatMap((stored) =>
    measured.includes(stored) ? shortfallOf(stored) : `${stored.folder} holds no result yet, and is left out.`,
  );
  return { ...result, warnings: [...result.warnings, ...gaps] };
}
