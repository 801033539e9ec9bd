// Runs a scan with a folder for each point. Ranks share it out point by point.
import { join } from "node:path";
import { SINGLE_RANK, type RankInfo } from "../../cluster/launcher.js";
import type { Platform } from "../../run/pool.js";
import type { Result } from "../../run/result/result.js";
import { flagName } from "../../settings/setting.js";
import { scanCharts } from "../../studies/scan/charts.js";
import { planScan, resumeScan, type Scan, type ScanRequest } from "../../studies/scan/plan.js";
import { scanTable } from "../../studies/scan/presentation.js";
import { runScan, ScanRunner, type PointStore, type ScanOptions } from "../../studies/scan/scan.js";
import type { Study } from "../../studies/study.js";
import { replaceFile } from "../files/atomic-write.js";
import { hasMeasurements, resultOfFolder } from "../folders/completion.js";
import { runInFolder } from "../folders/open.js";
import { readFolder } from "../folders/read.js";
import { holdsRun, SEARCH_FILE, STUDY_FILE } from "../formats/file-names.js";
import { readPointSearch, readScan } from "../formats/stored-scan.js";
import { encodeStudyFile } from "../formats/study-file.js";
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
    if (stored && hasMeasurements(stored)) savedResults.push(resultOfFolder(stored));
  }
  // Of two results for one point, `ScanRunner` takes the first.
  return { ...scan, ...(scan.free && { searches }), results: [...savedResults, ...scan.results] };
}

/** Runs every point that no other rank is working on. Each point is one task. */
function runFreePoints(
  folder: string,
  plan: Scan,
  platform: Platform,
  world: RankInfo,
  options: ScanOptions,
): Promise<void> {
  const pointCount = plan.vary.values.length;
  return new ScanRunner(platform, plan, { ...options, store: pointStoreIn(folder, plan) }).runPoints({
    firstIndex: world.rank % pointCount,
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
  world: RankInfo = SINGLE_RANK,
): Promise<Study<Scan>> {
  const { out } = request.settings;
  const folder = out ?? (world.ranks > 1 ? temporaryFolderFor(request) : undefined);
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
        if (world.ranks > 1) await runFreePoints(folder, plan, platform, world, options);
        return await withWholeFolder(folder, world, controls.signal, () => {
          const scan = world.ranks > 1 ? withSavedPoints(folder, plan) : plan;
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
  world: RankInfo,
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
    await runFreePoints(folder, plan, platform, world, { signal: options.signal });
  });
}
