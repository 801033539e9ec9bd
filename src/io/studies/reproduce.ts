// Reproduces items of the paper into a folder. It keeps their runs if they have the paper's size or if ranks share them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { RankInfo } from "../../cluster/launcher.js";
import { resolveConfig } from "../../config/resolve.js";
import type { Config, ParsedSettings } from "../../config/schema.js";
import { withPool, type Platform, type Pool } from "../../run/pool.js";
import type { Item } from "../../studies/paper/item.js";
import { reproduceItem, type ReproducedItem } from "../../studies/paper/reproduce.js";
import { PoolRunner, type ItemOptions } from "../../studies/paper/runner.js";
import type { StudyControls } from "../../studies/study.js";
import type { Budget } from "../../studies/time-sharing.js";
import { replaceFile } from "../files/atomic-write.js";
import { COMMON_SETTINGS_FILE } from "../formats/file-names.js";
import { encodeStudyFile, readCommonSettings } from "../formats/study-file.js";
import { shareTimeInFolders, storedSeedIn } from "./run-folders.js";
import { openFolder, writeTablesAndCharts } from "./study-folder.js";
import {
  checkNotRemoved,
  helpRankZero,
  publishCommonSettings,
  removeTemporaryFolder,
  temporaryFolderFor,
  type HelpOptions,
} from "./tasks.js";

export interface ReproductionRequest {
  items: readonly Item[];
  /** The folder for the results, and for the runs that are kept. */
  folder: string;
  /** Only the seed and the threads are taken from these settings. */
  settings: ParsedSettings;
  /** The budget of each item. */
  budget: Budget;
  /** Whether to work at the paper's size. */
  full: boolean;
}

/** A function that reproduces one of a request's items. */
export type ItemReproducer = (
  item: Item,
  controls: StudyControls & Pick<ItemOptions, "onForecast">,
) => Promise<ReproducedItem>;

/** Returns the folder for an item's runs at the paper's size. Runs of another seed than the first go beside it. */
function keptRunsFolder({ folder, settings: { seed } }: ReproductionRequest, item: Item): string {
  const usual = join(folder, `${item.name}-runs`);
  const isOtherSeed = seed !== undefined && (storedSeedIn(usual) ?? seed) !== seed;
  return isOtherSeed ? `${usual}-seed-${seed}` : usual;
}

/** Works out an item's seed, and where its runs are kept. `defaults` has the seed and threads of this process. */
function itemOptions(
  request: ReproductionRequest,
  item: Item,
  defaults: Config,
  world: RankInfo,
  pool: Pool,
): ItemOptions {
  const { folder, settings, budget, full } = request;
  if (!full && world.ranks === 1) return { ...budget, full, seed: defaults.seed };
  const temporaryFolder = temporaryFolderFor(request, folder);
  if (world.ranks > 1) checkNotRemoved(temporaryFolder);
  const common = world.ranks > 1 ? readCommonSettings(temporaryFolder) : undefined;
  const runsFolder = full ? keptRunsFolder(request, item) : join(temporaryFolder, item.name);
  return {
    ...budget,
    full,
    seed: settings.seed ?? storedSeedIn(runsFolder) ?? common?.seed ?? defaults.seed,
    fewestWalkers: common?.walkers,
    totalThreads: world.ranks * pool.size,
    advanceRuns: shareTimeInFolders(runsFolder, world),
  };
}

/** Opens the folder and starts the threads, in a single process or on rank 0. `work` then reproduces the items. */
export async function withReproducer(
  request: ReproductionRequest,
  platform: Platform,
  world: RankInfo,
  work: (reproduce: ItemReproducer) => Promise<void>,
): Promise<void> {
  const defaults = resolveConfig(request.settings, platform.cores);
  const temporaryFolder = temporaryFolderFor(request, request.folder);
  openFolder(request.folder);
  try {
    await withPool(platform, defaults.threads, async (pool) => {
      if (world.ranks > 1)
        await publishCommonSettings(temporaryFolder, { seed: defaults.seed, walkers: world.ranks * pool.size });
      await work((item, controls) =>
        reproduceItem(item, pool, { ...itemOptions(request, item, defaults, world, pool), ...controls }),
      );
    });
  } finally {
    removeTemporaryFolder(temporaryFolder);
  }
}

/** Does the part of a reproduction that falls to a rank other than 0. */
export function helpWithReproduction(
  request: ReproductionRequest,
  platform: Platform,
  world: RankInfo,
  options: HelpOptions,
): Promise<void> {
  const { signal } = options;
  const defaults = resolveConfig(request.settings, platform.cores);
  const items = request.items.filter((item) => !item.hasNoRuns);
  if (items.length === 0) return Promise.resolve();
  return helpRankZero(temporaryFolderFor(request, request.folder), COMMON_SETTINGS_FILE, options, () =>
    withPool(platform, defaults.threads, async (pool) => {
      for (const item of items) {
        if (signal?.aborted) return;
        await item.observe(new PoolRunner(pool, { ...itemOptions(request, item, defaults, world, pool), signal }));
      }
    }),
  );
}

/** Writes NAME.json, NAME.csv and the plots, and returns their names. If NAME is taken, it uses NAME-2, and so on. */
export async function saveReproduction(folder: string, { document, charts }: ReproducedItem): Promise<string[]> {
  const chartName = (stem: string, suffix: string): string => (suffix ? `${stem}-${suffix}` : stem);
  const fileNames = (stem: string): string[] => [
    `${stem}.json`,
    `${stem}.csv`,
    ...Object.keys(charts).map((suffix) => `${chartName(stem, suffix)}.svg`),
  ];
  const taken = new Set(readdirSync(folder));
  let stem = document.name;
  for (let number = 2; fileNames(stem).some((name) => taken.has(name)); number++) stem = `${document.name}-${number}`;
  await replaceFile(join(folder, `${stem}.json`), encodeStudyFile(document));
  await writeTablesAndCharts(folder, {
    tables: { [stem]: document.table },
    charts: Object.fromEntries(Object.entries(charts).map(([suffix, chart]) => [chartName(stem, suffix), chart])),
  });
  return fileNames(stem);
}
