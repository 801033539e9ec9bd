// A scan, with its folder.
import { join } from "node:path";
import { flagName } from "../../settings/setting.js";
import { scanCharts, scanTable } from "../../studies/scan/exhibits.js";
import { planScan, resumeScan, type Scan, type ScanRequest } from "../../studies/scan/plan.js";
import { runScan, type ScanOptions } from "../../studies/scan/scan.js";
import type { Site, Study } from "../../studies/study.js";
import { runInFolder } from "../folders/open.js";
import { openEmptyFolder, openFolder, readStudy, writeStudy } from "./study-folder.js";

/** The folder's scan if it has one, and otherwise a new one. */
async function openScan(folder: string, request: ScanRequest, { cores, walkers }: Site): Promise<Scan> {
  const stored = readStudy(folder);
  const isScan = stored?.kind === "scan" && "vary" in stored && "settings" in stored;
  const scan = isScan
    ? resumeScan(stored as unknown as Scan, request, cores, folder)
    : planScan(request, cores, walkers);
  (isScan ? openFolder : openEmptyFolder)(folder);
  if (!isScan) await writeStudy(folder, "scan", scan, {});
  return scan;
}

/** Each point has a run folder in the scan's, named as "density-0.022". */
function pointsIn(folder: string, { vary }: Scan): ScanOptions["runPoint"] {
  return (pool, settings, options, value) =>
    runInFolder(pool, join(folder, `${flagName(vary.name)}-${value}`), settings, options);
}

export async function prepareScan(request: ScanRequest, site: Site): Promise<Study<Scan>> {
  const { platform, cores } = site;
  const { out } = request.settings;
  const planned = out === undefined ? planScan(request, cores) : await openScan(out, request, site);
  const runPoint = out === undefined ? undefined : pointsIn(out, planned);
  let latest: Scan | undefined;
  const onChange = async (soFar: Scan): Promise<void> => {
    latest = soFar;
    if (out !== undefined) await writeStudy(out, "scan", soFar, {});
  };
  return {
    run: (watch) => runScan(platform, planned, { ...watch, cores, onChange, runPoint }),
    soFar: () => (latest?.results.length ? latest : undefined),
    async keep(scan): Promise<void> {
      if (out === undefined) return;
      await writeStudy(out, "scan", scan, { tables: { scan: scanTable(scan) }, charts: scanCharts(scan) });
    },
  };
}
