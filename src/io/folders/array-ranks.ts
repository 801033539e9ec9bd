// Lets the tasks of a Slurm job array agree on their ranks, through files in the folder that they share.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Environment } from "../../cluster/cores.js";
import type { RankReservations } from "../../cluster/job-array.js";
import { launchOf, type Launch } from "../../cluster/launcher.js";
import { readBytes, writeFailure } from "../files/file-errors.js";
import { codeOf, sleepSync } from "../files/retry.js";

/** This directory has a file JOB.RANK for each rank that is reserved, which holds the ID of its task. */
const RESERVATIONS_DIRECTORY = ".array-ranks";

/** A reservation's file is created first and filled then. A reader waits this long for the ID, in case its writer was killed. */
const ID_TIMEOUT_MS = 10_000;
const POLL_INTERVAL_MS = 20;

/** Reads a reservation once its line is complete. The processes of one task race for it, and must all find their ID there. */
function readReservation(path: string): string {
  const deadline = performance.now() + ID_TIMEOUT_MS;
  for (;;) {
    const text = readBytes(path).toString();
    if (text.endsWith("\n") || performance.now() > deadline) return text;
    sleepSync(POLL_INTERVAL_MS);
  }
}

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
        return readReservation(path) === `${id}\n`;
      }
    },
  };
}

/**
 * Finds this process's rank from the launcher's environment variables. If a job array's task IDs have gaps, as in
 * 1,2,3,9, an ID does not tell the rank. Each task then reserves a free rank in `folder`, if that is given.
 */
export function launchInFolder(environment: Environment, folder: string | undefined): Launch {
  return launchOf(environment, folder === undefined ? undefined : reservationsIn(folder));
}
