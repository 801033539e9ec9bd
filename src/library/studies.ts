// Runs a study for a program.
import { wallClock } from "../run/engine.js";
import { ThreadFailure } from "../run/pool.js";
import type { Study } from "../studies/study.js";

export interface StudyProgress {
  elapsedSeconds: number;
  /** A line to show: the run or the iteration that is under way, and how far it has got. */
  status: string;
}

export interface StudyOptions {
  /** Stops the study, which then gives what it has. */
  signal?: AbortSignal;
  /** Called a few times a second. */
  onProgress?: (progress: StudyProgress) => void;
}

/** If a thread dies, what there is is kept before the error is thrown. */
export async function perform<T>(study: Study<T>, { signal, onProgress }: StudyOptions): Promise<T> {
  const start = wallClock();
  const onStatus =
    onProgress && ((status: string): void => onProgress({ elapsedSeconds: wallClock() - start, status }));
  let outcome: T | undefined;
  try {
    return (outcome = await study.run({ signal, onStatus }));
  } catch (error) {
    if (error instanceof ThreadFailure) outcome = study.partialOutcome?.();
    throw error;
  } finally {
    if (outcome !== undefined) await study.save?.(outcome);
  }
}
