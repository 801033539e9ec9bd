// Runs a study for a command, in a single process or on ranks, and prints it once.
import { setTimeout as sleep } from "node:timers/promises";
import { SINGLE_RANK, type RankInfo } from "../cluster/launcher.js";
import { coresOfProcess, nodePlatform } from "../cluster/platform.js";
import type { HelpOptions } from "../io/studies/tasks.js";
import { ThreadFailure, type Platform } from "../run/pool.js";
import type { Study } from "../studies/study.js";
import { checkUnshared, launchOfCommand } from "./ranks.js";
import { warn, withStatusLine } from "./terminal.js";

/** After a signal, the other ranks give rank 0 this long to print. Open MPI kills every rank once one has exited. */
const EXIT_DELAY_MS = 1500;

/** What the ranks do in a study. Each gets a platform with its own cores, and its number among the ranks. */
export interface RankRoles {
  /** Runs the study and prints it, in a single process or on rank 0. */
  lead(platform: Platform, world: RankInfo): Promise<void>;
  /** Works on the study on any other rank. If it is missing, the other ranks exit at once. */
  help?(platform: Platform, world: RankInfo, options: HelpOptions): Promise<void>;
}

/** Plays this rank's role in a study. `out` is the study's folder, if the user has named one. */
export async function runOnRanks(out: string | undefined, signal: AbortSignal, roles: RankRoles): Promise<void> {
  const launch = launchOfCommand();
  const { world, group } = launch;
  const ownPlatform = { ...nodePlatform, cores: coresOfProcess(launch) };
  // Ranks that have neither an output nor a folder in common are separate calculations.
  if (out === undefined && group.ranks === 1) {
    checkUnshared(launch);
    return roles.lead(ownPlatform, SINGLE_RANK);
  }
  // If the other ranks exit, rank 0 may use every core that it is allowed on.
  if (world.rank === 0) return roles.lead(roles.help ? ownPlatform : nodePlatform, world);
  if (!roles.help) return;
  const onTimeout = (folder: string): void =>
    warn([
      `Rank ${world.rank} has found no study in ${folder}, and exits. Rank 0 has not started, has already finished, or does not see the same file system.`,
    ]);
  await roles.help(ownPlatform, world, { signal, onTimeout });
  if (signal.aborted) await sleep(EXIT_DELAY_MS);
}

/** Runs a study under a status line, prints its outcome and saves it. If a thread dies, the error follows what there is. */
export async function runAndPrintStudy<Outcome>(
  study: Study<Outcome>,
  signal: AbortSignal,
  printOutcome: (outcome: Outcome, isComplete: boolean) => void,
): Promise<void> {
  let outcome: Outcome | undefined;
  let isComplete = false;
  try {
    outcome = await withStatusLine((onStatus) => study.run({ signal, onStatus }));
    isComplete = !signal.aborted;
  } catch (error) {
    if (error instanceof ThreadFailure) outcome = study.partialOutcome?.();
    throw error;
  } finally {
    if (outcome !== undefined) {
      printOutcome(outcome, isComplete);
      await study.save?.(outcome);
    }
  }
}
