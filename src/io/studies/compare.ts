// Runs a comparison and saves its outcome. Ranks share it through run folders, which last until it is complete.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { SINGLE_RANK, type RankInfo } from "../../cluster/launcher.js";
import { resolveConfig } from "../../config/resolve.js";
import type { Platform } from "../../run/pool.js";
import { prepareComparison, type ComparisonRequest, type ComparisonStudy } from "../../studies/compare.js";
import { comparisonCharts, comparisonTable, type Comparison } from "../../studies/comparison.js";
import type { Study } from "../../studies/study.js";
import { defaultWalkerCount } from "../folders/walker-assignment.js";
import { COMMON_SETTINGS_FILE, holdsStudy } from "../formats/file-names.js";
import { readCommonSettings } from "../formats/study-file.js";
import { shareTimeInFolders } from "./run-folders.js";
import { openEmptyFolder, writeStudy } from "./study-folder.js";
import {
  helpRankZero,
  publishCommonSettings,
  removeTemporaryFolder,
  temporaryFolderFor,
  type HelpOptions,
} from "./tasks.js";

/** Returns the hidden folder that holds the runs of a comparison which ranks share. */
function runsFolderFor(request: ComparisonRequest): string {
  const { out } = request.settings;
  return out === undefined ? temporaryFolderFor(request) : join(out, ".runs");
}

/** Prepares a comparison on run folders, with the seed and the walkers that rank 0 has published. */
function prepareOnRunFolders(request: ComparisonRequest, platform: Platform, world: RankInfo): ComparisonStudy {
  const folder = runsFolderFor(request);
  const settings = { ...readCommonSettings(folder), ...request.settings };
  return prepareComparison({ ...request, settings }, platform, shareTimeInFolders(folder, world));
}

/**
 * Prepares a comparison for a single process or for rank 0. A single process keeps its runs in memory, unless it finds
 * the run folders of a comparison that ranks have left unfinished.
 */
export async function prepareSavedComparison(
  request: ComparisonRequest,
  platform: Platform,
  world: RankInfo = SINGLE_RANK,
): Promise<Study<Comparison>> {
  const { out, seed, threads } = request.settings;
  const folder = runsFolderFor(request);
  // The request is checked before any folder is made.
  let study = prepareComparison(request, platform);
  const isResumed = out !== undefined && existsSync(folder);
  if (out !== undefined && !isResumed) openEmptyFolder(out);
  const hasRunFolders = world.ranks > 1 || isResumed;
  if (hasRunFolders) {
    const defaults = resolveConfig({ seed, threads }, platform.cores);
    const walkers = request.settings.walkers ?? defaultWalkerCount(world.ranks, defaults);
    await publishCommonSettings(folder, { seed: defaults.seed, walkers });
    study = prepareOnRunFolders(request, platform, world);
  }
  let isComplete = false;
  return {
    partialOutcome: () => study.partialOutcome?.(),
    async run(controls): Promise<Comparison> {
      try {
        const comparison = await study.run(controls);
        isComplete = !controls.signal?.aborted;
        return comparison;
      } finally {
        if (hasRunFolders && out === undefined) removeTemporaryFolder(folder);
      }
    },
    async save(comparison): Promise<void> {
      if (out === undefined) return;
      const tables = { comparison: comparisonTable(comparison) };
      await writeStudy(out, "compare", comparison, { tables, charts: comparisonCharts(comparison) });
      if (isComplete) removeTemporaryFolder(folder);
    },
  };
}

/** Does the part of a comparison that falls to a rank other than 0. */
export function helpWithComparison(
  request: ComparisonRequest,
  platform: Platform,
  world: RankInfo,
  options: HelpOptions,
): Promise<void> {
  // Bad input is refused at once, since rank 0 will open no folder for it.
  prepareComparison(request, platform);
  const { out } = request.settings;
  const folder = runsFolderFor(request);
  // Rank 0 has finished this comparison, or refuses the folder because it holds another study.
  if (out !== undefined && holdsStudy(out) && !existsSync(folder)) return Promise.resolve();
  return helpRankZero(folder, COMMON_SETTINGS_FILE, options, () =>
    prepareOnRunFolders(request, platform, world).sample({ signal: options.signal }),
  );
}
