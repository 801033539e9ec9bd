// Gives each task of a Slurm job array a rank from 0 to the number of tasks less one.
import { clamp } from "../support/arrays.js";
import { InputError } from "../support/errors.js";

/** Holds all that Slurm tells a task about its array. The IDs of the tasks between the first and the last are unknown. */
export interface ArrayTask {
  jobId: number;
  id: number;
  firstId: number;
  lastId: number;
  taskCount: number;
}

/** Records which task has which rank, in a place that all tasks can see. */
export interface RankReservations {
  /** The user removes this directory to clear the reservations. */
  directory: string;
  /** Returns true if the rank was free, or if this task reserved it before it was requeued. */
  reserve(task: ArrayTask, rank: number): boolean;
}

/**
 * Returns a task's rank. The first and the last task know theirs, and one in between takes the rank that evenly spaced
 * IDs would give it. In an array with gaps, such as 1,2,3,9, two tasks could get the same rank that way. So there each
 * reserves the first free rank from that one on.
 */
export function rankInArray(task: ArrayTask, reservations?: RankReservations): number {
  const { id, firstId, lastId, taskCount } = task;
  if (id === firstId) return 0;
  if (id === lastId) return taskCount - 1;
  const middleRanks = taskCount - 2;
  if (id < firstId || id > lastId || middleRanks < 1) {
    throw new InputError(
      `The environment has SLURM_ARRAY_TASK_ID=${id}, which is none of ${taskCount} tasks from ${firstId} to ${lastId}. Correct it, or unset it.`,
    );
  }
  const evenlySpacedRank = clamp(Math.round(((id - firstId) / (lastId - firstId)) * (taskCount - 1)), 1, middleRanks);
  const hasGaps = lastId - firstId + 1 !== taskCount;
  if (!reservations || !hasGaps || middleRanks === 1) return evenlySpacedRank;
  for (let attempt = 0; attempt < middleRanks; attempt++) {
    const rank = 1 + ((evenlySpacedRank - 1 + attempt) % middleRanks);
    if (reservations.reserve(task, rank)) return rank;
  }
  throw new InputError(
    `Other tasks have all ${taskCount} ranks of this job array. Remove ${reservations.directory}, and submit it again.`,
  );
}
