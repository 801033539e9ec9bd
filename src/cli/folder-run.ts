// Does the work of `run --out` and `resume` in a locked folder, and prints the result once for all ranks.
import { spawn } from "node:child_process";
import { openSync } from "node:fs";
import { resolve } from "node:path";
import { deadline } from "../cluster/deadline.js";
import { dropsOutputOnStop, rerunReason, type Launch } from "../cluster/launcher.js";
import { coresOfProcess } from "../cluster/platform.js";
import { processStatus } from "../cluster/system-files.js";
import { resumeCommand } from "../io/folders/completion.js";
import type { LockedRun } from "../io/folders/locked-run.js";
import type { OpenOptions } from "../io/folders/open.js";
import { PeerRanks } from "../io/folders/peer-ranks.js";
import type { Arguments } from "./command.js";
import { note, printResult, withProgress } from "./terminal.js";

/** After a stop signal, a rank waits at most this long for the others before it exits. */
const EXIT_TIMEOUT_MS = 5000;
/** Open MPI 5 kills its ranks 250 ms after its signal, so there each wait for the others is this short. */
const HURRIED_TIMEOUT_MS = 50;

/** Describes this process for `withNewRun` and `withStoredRun`. */
export function openOptionsFor(launch: Launch, signal: AbortSignal): OpenOptions {
  return { rankInfo: launch.world, cores: coresOfProcess(launch), signal, rerun: rerunReason(process.env) };
}

/** Starts `analyze` on a folder, with its output on the terminal. The process is detached, so it outlives this rank. */
function analyzeOnTerminal({ json }: Arguments, folder: string): void {
  const terminal = openSync("/dev/tty", "w");
  const words = ["analyze", resolve(folder), ...(json === true ? ["--json"] : [])];
  spawn(process.execPath, [process.argv[1], ...words], {
    detached: true,
    stdio: ["ignore", terminal, terminal],
  }).unref();
}

/** Unlocks the folder before Open MPI 5 kills this rank. There is no time for a result, so another process prints it. */
async function leaveBeforeKill(args: Arguments, run: LockedRun, peers: PeerRanks): Promise<void> {
  await peers.waitUntilUnlocked(deadline(HURRIED_TIMEOUT_MS));
  if (processStatus(process.pid).hasControllingTerminal) analyzeOnTerminal(args, run.folder);
  // The other ranks exit once this lock is gone, and the first exit triggers the kill. So they get more time to save.
  await peers.waitUntilUnlocked(deadline(HURRIED_TIMEOUT_MS));
  run.lock.release();
}

/** Waits for the other ranks, and prints the result of all walkers. */
async function printWholeResult(args: Arguments, run: LockedRun, peers: PeerRanks, signal: AbortSignal): Promise<void> {
  try {
    if (signal.reason === "SIGTERM" && dropsOutputOnStop(process.env)) {
      await leaveBeforeKill(args, run, peers);
    } else {
      const stored = await peers.readWhenFinished({ signal, notify: note });
      printResult(args, await run.saveResultOrEmpty(stored));
    }
  } finally {
    if (signal.aborted) note(`Stopped and saved. To go on: ${resumeCommand(run.folder)}`);
  }
}

/**
 * Runs this rank's walkers. The first rank of an mpirun or srun then prints the result for all. After a stop signal no
 * rank exits until all have saved and the result is printed, because Open MPI kills the rest as soon as one exits.
 */
export async function advanceAndPrint(
  args: Arguments,
  run: LockedRun,
  launch: Launch,
  threads: number,
  signal: AbortSignal,
): Promise<void> {
  const { rank, ranks } = launch.world;
  const peers = new PeerRanks(run, launch);
  const printsResult = rank === peers.firstRank;
  if (ranks > 1) note(`Rank ${rank} of ${ranks} runs ${run.walkerCount} of the walkers in ${run.folder}.`);
  const advance = (): Promise<void> =>
    withProgress((onProgress) => run.advanceOnNewThreads(threads, { signal, onProgress }));
  try {
    await (printsResult ? peers.watchDuring(advance) : advance());
  } catch (error) {
    // A stop signal has set an exit status which promises that the work is saved, and that may not be true.
    process.exitCode = undefined;
    throw error;
  }
  if (printsResult) {
    await printWholeResult(args, run, peers, signal);
    if (signal.aborted) await peers.waitUntilUnlocked(deadline(EXIT_TIMEOUT_MS));
  } else {
    run.lock.release();
    if (signal.aborted) await peers.waitUntilUnlocked(deadline(EXIT_TIMEOUT_MS), [peers.firstRank]);
  }
}
