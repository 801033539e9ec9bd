// The rank of a task in a Slurm job array.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readBytes, writeFailure } from "../io/folders/files.js";
import { codeOf } from "../io/folders/retry.js";
import { clamp } from "../support/arrays.js";
import { InputError } from "../support/errors.js";

/** In a folder that the tasks share: which task has which rank. */
const RANKS_FOLDER = ".array-ranks";

/** All that Slurm tells a task of its array. The others' numbers are not among it. */
export interface ArrayTask {
  job: number;
  id: number;
  first: number;
  last: number;
  count: number;
}

/** Whether a rank is this task's: it was free, or the task took it before it was requeued. */
function takes({ job, id }: ArrayTask, rank: number, folder: string): boolean {
  const path = join(folder, RANKS_FOLDER, `${job}.${rank}`);
  try {
    mkdirSync(join(folder, RANKS_FOLDER), { recursive: true });
    writeFileSync(path, `${id}\n`, { flag: "wx", flush: true });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw writeFailure(folder, error);
    return readBytes(path).toString() === `${id}\n`;
  }
}

/**
 * The first and the last task know their ranks. One between them takes the rank that even spacing would
 * give it. In an array with gaps two could take the same, so there they settle it in their folder.
 */
export function rankInArray(task: ArrayTask, folder?: string): number {
  const { id, first, last, count } = task;
  if (id === first) return 0;
  if (id === last) return count - 1;
  const inner = count - 2;
  if (id < first || id > last || inner < 1) {
    throw new InputError(
      `The environment has SLURM_ARRAY_TASK_ID=${id}, which is none of ${count} tasks from ${first} to ${last}. Correct it, or unset it.`,
    );
  }
  const even = clamp(Math.round(((id - first) / (last - first)) * (count - 1)), 1, inner);
  if (folder === undefined || inner === 1 || last - first + 1 === count) return even;
  for (let tried = 0; tried < inner; tried++) {
    const rank = 1 + ((even - 1 + tried) % inner);
    if (takes(task, rank, folder)) return rank;
  }
  throw new InputError(
    `Other tasks have all ${count} ranks of this job array. Remove ${join(folder, RANKS_FOLDER)}, and submit it again.`,
  );
}
