// What each rank does in a study.
import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "../../cli/command.js";
import { note, warn } from "../../cli/terminal.js";
import { resolveConfig } from "../../config/resolve.js";
import type { ParsedSettings } from "../../config/schema.js";
import { listNumbered } from "../../io/folders/completion.js";
import { defaultWalkerCount } from "../../io/folders/walker-assignment.js";
import { holdsStudy } from "../../io/formats/file-names.js";
import { openFolder } from "../../io/studies/study-folder.js";
import { usefulThreads, type Platform } from "../../run/pool.js";
import type { Site } from "../../studies/study.js";
import { range } from "../../support/arrays.js";
import { RunError } from "../../support/errors.js";
import { deadline } from "../deadline.js";
import { launchOf, type Launch } from "../launcher.js";
import { coresOfProcess, nodePlatform } from "../platform.js";
import { PATIENCE } from "./channel.js";
import { meetingPlace, remove } from "./exchange.js";
import { Leader } from "./leader.js";
import { lend } from "./lend.js";
import { checkUnshared } from "./unshared.js";

/** In ms: how long a study waits for all ranks before it starts. */
const LATEST_START = 5000;
/** In ms. Open MPI kills all ranks once one has ended on a signal, so the others outlast rank 0's last words. */
const LINGER = 1500;

/** This process among those that run one command at once. A job array's tasks do not, so each is on its own. */
function launchOfCommand(): Launch {
  return launchOf({ ...process.env, SLURM_ARRAY_TASK_ID: undefined });
}

/** For work that is not divided: rank 0 does it, and the others leave at once. */
export async function ifFirstRank(work: () => Promise<void> | void): Promise<void> {
  const { world, group } = launchOfCommand();
  if (world.rank === 0) return work();
  // Once for each output.
  if (group.rank <= 1) note("Only rank 0 runs this command. Set SHADOW_VMC_RANKS=1 to have every rank run its own.");
}

/** A command that is such work throughout. */
export function onFirstRank(command: Command): Command {
  return { ...command, execute: (args, signal) => ifFirstRank(() => command.execute(args, signal)) };
}

async function lead<T>(
  folder: string,
  ranks: number,
  signal: AbortSignal,
  work: (lenders: Platform["lenders"]) => Promise<T>,
): Promise<T> {
  const leader = new Leader(folder, (sentence) => {
    if (!signal.aborted) warn([`${sentence}. The other ranks take over its work.`]);
  });
  try {
    await leader.muster(ranks, deadline(LATEST_START, signal));
    const absent = range(ranks, (rank) => rank).filter((rank) => !leader.present.has(rank));
    if (absent.length > 0 && !signal.aborted) {
      warn([
        `The study starts without ${listNumbered("rank", absent)} of ${ranks}. A rank may still join, if it sees the folder ${folder}.`,
      ]);
    }
    return await work(leader.lenders);
  } finally {
    await leader.close();
  }
}

async function assist(folder: string, rank: number, threads: number, signal: AbortSignal): Promise<void> {
  const leaving = new AbortController();
  const linger = (): Promise<void> => sleep(LINGER).then(() => leaving.abort());
  if (signal.aborted) void linger();
  else signal.addEventListener("abort", () => void linger());
  if (await lend(folder, rank, threads, leaving.signal)) return;
  const problem = `Rank ${rank} has found no rank 0 at work in ${folder} within ${PATIENCE.lender / 1000} s.`;
  if (!holdsStudy(folder))
    throw new RunError(`${problem} Start all ranks at once, with --out on a file system that they all see.`);
  note(`${problem} The study there has ended without it.`);
}

/** Rank 0, or a lone process, does some work and gives its outcome. The other ranks lend it their threads, and give nothing. */
export async function onAllRanks<T>(
  settings: ParsedSettings,
  signal: AbortSignal,
  work: (site: Site) => Promise<T>,
): Promise<T | undefined> {
  const launch = launchOfCommand();
  const { world, group } = launch;
  const { rank, ranks } = world;
  const { out } = settings;
  // The tasks of a launcher that gives each its own output are separate calculations, unless they have one folder.
  const isAlone = ranks === 1 || (out === undefined && group.ranks === 1);
  if (isAlone && out === undefined) checkUnshared(launch);
  const cores = coresOfProcess(launch);
  if (isAlone) return work({ platform: nodePlatform, cores, isHurried: false });
  const usual = resolveConfig({ threads: settings.threads }, cores);
  const folder = out ?? meetingPlace();
  if (rank === 0 || out !== undefined) openFolder(folder);
  if (rank > 0) {
    await assist(folder, rank, usefulThreads(usual.threads, nodePlatform), signal);
    return undefined;
  }
  const walkers = defaultWalkerCount(ranks, usual);
  return lead(folder, ranks, signal, (lenders) =>
    work({ platform: { ...nodePlatform, lenders }, cores, walkers, isHurried: true }),
  ).finally(() => out === undefined && remove(folder));
}
