// Runs a scan with a folder for each point. Ranks share it out point by point.
import { join } from "node:path";
import { flagName } from "../../config/schema.js";
import { assessReliability } from "../../run/checks/reliability.js";
import type { Platform } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { planScan, resumeScan, type Scan, type ScanRequest } from "../../studies/scan/plan.js";
import { scanCharts, scanTable } from "../../studies/scan/presentation.js";
import { runScan, ScanRunner, type PointStore, type ScanOptions } from "../../studies/scan/scan.js";
import type { Study } from "../../studies/study.js";
import { runInFolder } from "../folders/open.js";
import { readFolder, resultOfFolder, stateOf } from "../folders/read.js";
import { replaceFile } from "../folders/replace-file.js";
import { WHOLE, type Share } from "../folders/share.js";
import { holdsRun } from "../formats/manifest.js";
import { readPointSearch, readScan, SEARCH_FILE } from "../formats/stored-scan.js";
import { encodeStudyFile, STUDY_FILE } from "../formats/study-file.js";
import { openEmptyFolder, openFolder, writeStudy } from "./study-folder.js";
import {
  checkNotRemoved,
  helpRankZero,
  removeTemporaryFolder,
  runTaskIfFree,
  temporaryFolderFor,
  withWholeFolder,
  type HelpOptions,
} from "./tasks.js";

/** Returns the path of a point's run folder, whose name is like "density-0.022". */
function pointFolder(folder: string, { vary }: Scan, value: number): string {
  return join(folder, `${flagName(vary.name)}-${value}`);
}

function pointStoreIn(folder: string, plan: Scan): PointStore {
  return {
    run(value, pool, settings, options): Promise<Result> {
      checkNotRemoved(folder);
      return runInFolder(pool, pointFolder(folder, plan, value), settings, options);
    },
    readSearch: (value) => readPointSearch(pointFolder(folder, plan, value)),
    saveSearch(value, search): Promise<void> {
      checkNotRemoved(folder);
      openFolder(pointFolder(folder, plan, value));
      return replaceFile(join(pointFolder(folder, plan, value), SEARCH_FILE), encodeStudyFile(search));
    },
  };
}

/** Adds to a scan the searches and results that any rank has saved in its points' folders. */
function withSavedPoints(folder: string, scan: Scan): Scan {
  const searches = { ...scan.searches };
  const savedResults: Result[] = [];
  for (const value of scan.vary.values) {
    const point = pointFolder(folder, scan, value);
    const search = readPointSearch(point);
    if (search) searches[value] = search;
    const stored = holdsRun(point) ? readFolder(point) : undefined;
    if (stored && assessReliability(stateOf(stored))) savedResults.push(resultOfFolder(stored));
  }
  // Of two results for one point, `ScanRunner` takes the first.
  return { ...scan, ...(scan.free && { searches }), results: [...savedResults, ...scan.results] };
}

/** Runs every point that no other rank is working on. Each point is one task. */
function runFreePoints(
  folder: string,
  plan: Scan,
  platform: Platform,
  share: Share,
  options: ScanOptions,
): Promise<void> {
  const pointCount = plan.vary.values.length;
  return new ScanRunner(platform, plan, { ...options, store: pointStoreIn(folder, plan) }).runPoints({
    firstIndex: share.rank % pointCount,
    ifFree: (index, runPoint) => runTaskIfFree(folder, { rank: index, ranks: pointCount }, options.signal, runPoint),
  });
}

/** Returns the plan for the rest of the folder's scan. If the folder has none, it plans a new scan and stores that. */
async function openScan(folder: string, request: ScanRequest, cores: number): Promise<Scan> {
  const stored = readScan(folder);
  if (stored) {
    const plan = resumeScan(stored, request, cores, folder);
    openFolder(folder);
    return plan;
  }
  const plan = planScan(request, cores);
  openEmptyFolder(folder);
  await writeStudy(folder, "scan", plan);
  return plan;
}

/** Prepares a scan for a single process or for rank 0. Without `out`, ranks share it through a temporary folder. */
export async function prepareScan(
  request: ScanRequest,
  platform: Platform,
  share: Share = WHOLE,
): Promise<Study<Scan>> {
  const { out } = request.settings;
  const folder = out ?? (share.ranks > 1 ? temporaryFolderFor(request) : undefined);
  const plan =
    folder === undefined ? planScan(request, platform.cores) : await openScan(folder, request, platform.cores);
  let latest = plan;
  const onChange = async (scan: Scan): Promise<void> => {
    latest = scan;
    if (out !== undefined) await writeStudy(out, "scan", scan);
  };
  return {
    async run(controls): Promise<Scan> {
      const options = { ...controls, onChange };
      if (folder === undefined) return runScan(platform, plan, options);
      try {
        if (share.ranks > 1) await runFreePoints(folder, plan, platform, share, options);
        return await withWholeFolder(folder, share, controls.signal, () => {
          const scan = share.ranks > 1 ? withSavedPoints(folder, plan) : plan;
          return runScan(platform, scan, { ...options, store: pointStoreIn(folder, plan) });
        });
      } finally {
        if (out === undefined) removeTemporaryFolder(folder);
      }
    },
    partialOutcome: () => (latest !== plan && latest.results.length > 0 ? latest : undefined),
    async save(scan): Promise<void> {
      if (out === undefined) return;
      await writeStudy(out, "scan", scan, { tables: { scan: scanTable(scan) }, charts: scanCharts(scan) });
    },
  };
}

/** Does the part of a scan that falls to a rank other than 0. */
export function helpWithScan(
  request: ScanRequest,
  platform: Platform,
  share: Share,
  options: HelpOptions,
): Promise<void> {
  // Bad input is refused at once, since rank 0 will open no folder for it.
  planScan(request, platform.cores);
  const folder = request.settings.out ?? temporaryFolderFor(request);
  return helpRankZero(folder, STUDY_FILE, options, async () => {
    const stored = readScan(folder);
    // Rank 0 refuses a folder that holds another kind of study.
    if (!stored) return;
    const plan = resumeScan(stored, request, platform.cores, folder);
    await runFreePoints(folder, plan, platform, share, { signal: options.signal });
  });
}
