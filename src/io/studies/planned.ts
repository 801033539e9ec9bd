// Keeps a study of a vacancy or of melting in a folder. Rank 0 plans it, and all ranks share the walkers of its runs.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SINGLE_RANK, type RankInfo } from "../../cluster/launcher.js";
import type { ParsedSettings } from "../../config/schema.js";
import { wallClock } from "../../run/engine.js";
import type { Platform } from "../../run/pool.js";
import type { StudyView } from "../../studies/crystal/presentation.js";
import {
  completeSettings,
  preparePlanned,
  type PlannedOutcome,
  type PlannedRequest,
  type PlanStore,
  type StudyDefinition,
} from "../../studies/planned.js";
import { toDataTable } from "../../studies/results-table.js";
import { changedSettings, refuseChanges, type Study } from "../../studies/study.js";
import { replaceFile } from "../files/atomic-write.js";
import { PLAN_FILE, STUDY_FILE } from "../formats/file-names.js";
import { encodeRunPlan, readRunPlan, readStudy, type StoredStudy } from "../formats/study-file.js";
import { shareTimeInFolders } from "./run-folders.js";
import { openEmptyFolder, writeStudy } from "./study-folder.js";
import { helpRankZero, removeTemporaryFolder, temporaryFolderFor, withWholeFolder, type HelpOptions } from "./tasks.js";

/** A rank waits this long for rank 0 to plan the study, in s, unless the study has less time than that. */
const PLANNING_TIMEOUT = 3600;

function storeIn(folder: string, world: RankInfo): PlanStore {
  return {
    readPlan: () => readRunPlan(folder),
    savePlan: (plan) => replaceFile(join(folder, PLAN_FILE), encodeRunPlan(plan)),
    sharerOfPlanning: (name) => shareTimeInFolders(join(folder, `survey-${name}`), SINGLE_RANK),
    advanceRuns: shareTimeInFolders(join(folder, "runs"), world),
  };
}

/** Returns the settings with which a folder's study goes on, if it has one. It refuses any change but one of the schedule. */
function resumedSettings(
  definition: StudyDefinition<PlannedOutcome>,
  given: ParsedSettings,
  folder: string,
): ParsedSettings | undefined {
  const stored = readStudy(folder);
  if (stored?.kind !== definition.kind) return undefined;
  const before = (stored as StoredStudy & PlannedOutcome).settings;
  const settings = completeSettings(definition, { seed: before.seed, walkers: before.walkers, ...given }, 1);
  refuseChanges(
    folder,
    `a study of ${definition.kind === "vacancy" ? "a vacancy" : "melting"}`,
    changedSettings(before, settings),
  );
  return settings;
}

/** Prepares a study for a single process or for rank 0. Without `out`, ranks share it through a temporary folder. */
export async function prepareSavedStudy<Outcome extends PlannedOutcome>(
  definition: StudyDefinition<Outcome>,
  viewOf: (outcome: Outcome) => StudyView,
  request: PlannedRequest,
  platform: Platform,
  world: RankInfo = SINGLE_RANK,
): Promise<Study<Outcome>> {
  const { out, threads = platform.cores } = request.settings;
  const folder = out ?? (world.ranks > 1 ? temporaryFolderFor(request) : undefined);
  const resumed = folder === undefined ? undefined : resumedSettings(definition, request.settings, folder);
  const settings = resumed ?? completeSettings(definition, request.settings, world.ranks * threads);
  const inMemory = preparePlanned(definition, { ...request, settings }, platform);
  if (folder === undefined) return inMemory;
  if (!resumed) {
    openEmptyFolder(folder);
    await writeStudy(folder, definition.kind, inMemory.partialOutcome());
  }
  // A survey that has failed is taken up again, since it may now have more sweeps.
  if (readRunPlan(folder)?.failure) rmSync(join(folder, PLAN_FILE));
  const study = preparePlanned(definition, { ...request, settings }, platform, storeIn(folder, world));
  return {
    partialOutcome: () => study.partialOutcome(),
    async run(controls): Promise<Outcome> {
      try {
        return await withWholeFolder(folder, SINGLE_RANK, controls.signal, () => study.run(controls));
      } finally {
        if (out === undefined) removeTemporaryFolder(folder);
      }
    },
    async save(outcome): Promise<void> {
      if (out === undefined) return;
      const { table, charts } = viewOf(outcome);
      await writeStudy(out, definition.kind, outcome, { tables: { [definition.kind]: toDataTable(table) }, charts });
    },
  };
}

/** Does the part of a study that falls to a rank other than 0. */
export function helpWithStudy(
  definition: StudyDefinition<PlannedOutcome>,
  request: PlannedRequest,
  platform: Platform,
  world: RankInfo,
  options: HelpOptions,
): Promise<void> {
  // Bad input is refused at once, since rank 0 will open no folder for it.
  preparePlanned(definition, { ...request, settings: completeSettings(definition, request.settings, 1) }, platform);
  const { out, seconds = PLANNING_TIMEOUT } = request.settings;
  const folder = out ?? temporaryFolderFor(request);
  return helpRankZero(folder, STUDY_FILE, options, async () => {
    const start = wallClock();
    const settings = resumedSettings(definition, request.settings, folder);
    // Rank 0 refuses a folder that holds another kind of study.
    if (!settings) return;
    const whilePlanning = {
      signal: options.signal,
      timeoutMs: 1000 * seconds,
      isOver: (): boolean => !existsSync(folder),
    };
    await helpRankZero(folder, PLAN_FILE, whilePlanning, () => {
      const secondsLeft = settings.seconds && Math.max(settings.seconds - (wallClock() - start), 0.01);
      const own = { ...request, settings: { ...settings, seconds: secondsLeft } };
      return preparePlanned(definition, own, platform, storeIn(folder, world)).sample({ signal: options.signal });
    });
  });
}
