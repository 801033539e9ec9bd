// An optimisation, with its folder.
import { join } from "node:path";
import { SINGLE_RANK } from "../../cluster/launcher.js";
import { optimizationCharts, optimizationTable } from "../../plots/optimization-charts.js";
import { withPool } from "../../run/pool.js";
import {
  bestSettings,
  planOptimization,
  resumeOptimization,
  type Optimization,
  type OptimizationRequest,
} from "../../studies/optimize/optimization.js";
import { optimize } from "../../studies/optimize/optimize.js";
import type { Site, Study } from "../../studies/study.js";
import { replaceFile } from "../files/atomic-write.js";
import { Lock } from "../folders/lock.js";
import { BEST_FILE } from "../readers/correlations-file.js";
import { formatSettings } from "../readers/settings-file.js";
import { openEmptyFolder, openFolder, readStudy, writeStudy, type Exhibits } from "./study-folder.js";

async function keep(folder: string, optimization: Optimization, exhibits: Exhibits = {}): Promise<void> {
  await replaceFile(join(folder, BEST_FILE), formatSettings(bestSettings(optimization)));
  return writeStudy(folder, "optimize", optimization, exhibits);
}

/** The optimisation in a folder, if it has not run to its end. */
function unfinishedIn(folder: string): Optimization | undefined {
  const stored = readStudy(folder);
  return stored?.kind === "optimize" && "unfinished" in stored ? (stored as unknown as Optimization) : undefined;
}

export function prepareOptimization(given: OptimizationRequest, site: Site): Study<Optimization> {
  const { platform, cores, walkers, isHurried } = site;
  const { out } = given.settings;
  const request = { ...given, settings: { ...(walkers && { walkers }), ...given.settings } };
  const stored = out === undefined ? undefined : unfinishedIn(out);
  const planned = stored && out ? resumeOptimization(stored, request, cores, out) : planOptimization(request, cores);
  const { optimization: first, config } = planned;
  if (out !== undefined) (stored ? openFolder : openEmptyFolder)(out);
  let latest: Optimization | undefined;
  const onChange = async (soFar: Optimization): Promise<void> => {
    latest = soFar;
    if (out !== undefined) await keep(out, soFar);
  };
  return {
    async run(watch): Promise<Optimization> {
      const lock = out === undefined ? undefined : await Lock.acquire(out, SINGLE_RANK, watch.signal);
      try {
        if (out !== undefined) await keep(out, first);
        return await withPool(platform, config, (pool) => optimize(pool, planned, { ...watch, isHurried, onChange }));
      } finally {
        lock?.release();
      }
    },
    soFar: () => latest,
    async keep(optimization): Promise<void> {
      if (out === undefined) return;
      const tables = { iterations: optimizationTable(optimization) };
      await keep(out, optimization, { tables, charts: optimizationCharts(optimization) });
    },
  };
}
