// Lets the tasks of a Slurm job array agree on their ranks, through files in the folder that they share.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Environment } from "../../cluster/cores.js";
import type { RankReservations } from "../../cluster/job-array.js";
import { launchOf, type Launch } from "../../cluster/launcher.js";
import { readBytes, writeFailure } from "../files/file-errors.js";
import { codeOf } from "../files/retry.js";

/** This directory has a file JOB.RANK for each rank that is reserved, which holds the ID of its task. */
const RESERVATIONS_DIRECTORY = ".array-ranks";

function reservationsIn(folder: string): RankReservations {
  const directory = join(folder, RESERVATIONS_DIRECTORY);
  return {
    directory,
    reserve({ jobId, id }, rank): boolean {
      const path = join(directory, `${jobId}.${rank}`);
      try {
        mkdirSync(directory, { recursive: true });
        // The flag "wx" fails if the file exists, so only one task can create it.
        writeFileSync(path, `${id}\n`, { flag: "wx", flush: true });
        return true;
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw writeFailure(folder, error);
        return readBytes(path).toString() === `${id}\n`;
      }
    },
  };
}

/** Finds this process's rank as `launchOf` does. The tasks of an array with gaps reserve theirs in `folder`, if given. */
export function launchInFolder(environment: Environment, folder: string | undefined): Launch {
  return launchOf(environment, folder === undefined ? undefined : reservationsIn(folder));
}
