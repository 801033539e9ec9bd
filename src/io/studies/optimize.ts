// Runs an optimisation, and saves it in its folder after every iteration so that it can be resumed.
import { join } from "node:path";
import { SINGLE_RANK } from "../../cluster/launcher.js";
import { optimizationCharts, optimizationTable } from "../../plots/optimization-charts.js";
import { withPool, type Platform } from "../../run/pool.js";
import {
  bestSettings,
  planOptimization,
  resumeOptimization,
  type Optimization,
  type OptimizationRequest,
  type PlannedOptimization,
} from "../../studies/optimize/optimization.js";
import { optimize } from "../../studies/optimize/optimize.js";
import type { Study } from "../../studies/study.js";
import { replaceFile } from "../files/atomic-write.js";
import { readStudy } from "../formats/study-file.js";
import { BEST_FILE } from "../readers/correlations-file.js";
import { formatSettings } from "../readers/settings-file.js";
import { openEmptyFolder, openFolder, writeStudy, type TablesAndCharts } from "./study-folder.js";
import { withWholeFolder } from "./tasks.js";

/** Writes the best settings so far, and then study.json with any tables and charts. */
async function writeOptimization(
  folder: string,
  optimization: Optimization,
  tablesAndCharts?: TablesAndCharts,
): Promise<void> {
  await replaceFile(join(folder, BEST_FILE), formatSettings(bestSettings(optimization)));
  await writeStudy(folder, "optimize", optimization, tablesAndCharts);
}

/** Returns the plan for the rest of the folder's unfinished optimisation, or else for a new one in an empty folder. */
function openOptimization(folder: string, request: OptimizationRequest, cores: number): PlannedOptimization {
  const stored = readStudy(folder);
  if (stored?.kind === "optimize" && "unfinished" in stored) {
    const plan = resumeOptimization(stored as unknown as Optimization, request, cores, folder);
    openFolder(folder);
    return plan;
  }
  const plan = planOptimization(request, cores);
  openEmptyFolder(folder);
  return plan;
}

/**
 * Prepares an optimisation on this process's threads. Each iteration needs the one before it, so ranks do not share it.
 * Set `isUnderLauncher` if a launcher will kill the process soon after a signal, which leaves no time for more runs.
 */
export function prepareOptimization(
  request: OptimizationRequest,
  platform: Platform,
  isUnderLauncher: boolean = false,
): Study<Optimization> {
  const { out } = request.settings;
  const { cores } = platform;
  const plan = out === undefined ? planOptimization(request, cores) : openOptimization(out, request, cores);
  const { optimization: initial, config } = plan;
  let latest: Optimization | undefined;
  const onChange = async (optimization: Optimization): Promise<void> => {
    latest = optimization;
    if (out !== undefined) await writeOptimization(out, optimization);
  };
  return {
    run(controls): Promise<Optimization> {
      const options = { ...controls, mustStopQuickly: isUnderLauncher, onChange };
      const runSearch = (): Promise<Optimization> =>
        withPool(platform, config, (pool) => optimize(pool, plan, options));
      if (out === undefined) return runSearch();
      return withWholeFolder(out, SINGLE_RANK, controls.signal, async () => {
        await writeOptimization(out, initial);
        return runSearch();
      });
    },
    partialOutcome: () => latest,
    async save(optimization): Promise<void> {
      if (out === undefined) return;
      const tables = { iterations: optimizationTable(optimization) };
      await writeOptimization(out, optimization, { tables, charts: optimizationCharts(optimization) });
    },
  };
}
