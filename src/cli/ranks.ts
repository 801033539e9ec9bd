// Keeps ranks from repeating work that they cannot share, when a launcher starts a command several times.
import { launchOf, type Launch } from "../cluster/launcher.js";
import { InputError } from "../support/errors.js";
import type { Command } from "./command.js";
import { note } from "./terminal.js";

/** Finds this process among those that run one command at once. A job array's tasks do not, so each counts as alone. */
export function launchOfCommand(): Launch {
  return launchOf({ ...process.env, SLURM_ARRAY_TASK_ID: undefined });
}

/** Does work that is not divided among ranks. Rank 0 does all of it, and the others return at once. */
export async function ifFirstRank(work: () => Promise<void> | void): Promise<void> {
  const { world, group } = launchOfCommand();
  if (world.rank === 0) return work();
  // The note appears once in each output, even if many ranks write to it.
  if (group.rank <= 1) note("Only rank 0 runs this command. Set SHADOW_VMC_RANKS=1 to have every rank run its own.");
}

/** Wraps a command so that only rank 0 executes it. */
export function onFirstRank(command: Command): Command {
  return { ...command, execute: (args, signal) => ifFirstRank(() => command.execute(args, signal)) };
}

/** Handles ranks that have no --out. Those with a common output are refused, and any others each do the whole work. */
export function checkUnshared({ world, group }: Launch): void {
  if (group.ranks > 1) {
    throw new InputError(
      `This is one of ${group.ranks} ranks, which need a folder to share. Add --out DIR; or set SHADOW_VMC_RANKS=1 for separate runs.`,
      "out",
    );
  }
  if (world.ranks > 1) note("Without --out the tasks share no folder, so this one runs all the walkers.");
}
