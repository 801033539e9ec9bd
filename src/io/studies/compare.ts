// Runs a comparison and saves its outcome. Ranks share it through run folders, which last until it is complete.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { resolveConfig } from "../../config/resolve.js";
import type { Platform } from "../../run/pool.js";
import { prepareComparison, type ComparisonRequest, type ComparisonStudy } from "../../studies/compare.js";
import { comparisonCharts, comparisonTable, type Comparison } from "../../studies/comparison.js";
import type { Study } from "../../studies/study.js";
import { evenWalkers, WHOLE, type Share } from "../folders/share.js";
import { COMMON_SETTINGS_FILE, readCommonSettings } from "../formats/study-file.js";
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
function prepareOnRunFolders(request: ComparisonRequest, platform: Platform, share: Share): ComparisonStudy {
  const folder = runsFolderFor(request);
  const settings = { ...readCommonSettings(folder), ...request.settings };
  return prepareComparison({ ...request, settings }, platform, shareTimeInFolders(folder, share));
}

/**
 * Prepares a comparison for a single process or for rank 0. A single process keeps its runs in memory, unless it finds
 * the run folders of a comparison that ranks have left unfinished.
 */
export async function prepareSavedComparison(
  request: ComparisonRequest,
  platform: Platform,
  share: Share = WHOLE,
): Promise<Study<Comparison>> {
  const { out, seed, threads } = request.settings;
  const folder = runsFolderFor(request);
  // The request is checked before any folder is made.
  let study = prepareComparison(request, platform);
  const isResumed = out !== undefined && existsSync(folder);
  if (out !== undefined && !isResumed) openEmptyFolder(out);
  const hasRunFolders = share.ranks > 1 || isResumed;
  if (hasRunFolders) {
    const defaults = resolveConfig({ seed, threads }, platform.cores);
    const walkers = request.settings.walkers ?? evenWalkers(share.ranks, defaults);
    await publishCommonSettings(folder, { seed: defaults.seed, walkers });
    study = prepareOnRunFolders(request, platform, share);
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
  share: Share,
  options: HelpOptions,
): Promise<void> {
  // Bad input is refused at once, since rank 0 will open no folder for it.
  prepareComparison(request, platform);
  return helpRankZero(runsFolderFor(request), COMMON_SETTINGS_FILE, options, () =>
    prepareOnRunFolders(request, platform, share).sample({ signal: options.signal }),
  );
}
