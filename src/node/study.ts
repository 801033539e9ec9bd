// What the commands for studies have in common.
import type { ParsedSettings } from "../config/schema.js";
import { ThreadFailure } from "../run/pool.js";
import { exchangesIn, remove } from "./ranks/exchange.js";
import { onAllRanks, type Site } from "./ranks/roles.js";

/** A command's study, once its input has been checked and its folder opened. */
export interface Study<T> {
  run(): Promise<T>;
  /** What there is when a thread has died, if it is worth showing. */
  soFar(): T | undefined;
  /** Prints an outcome, and keeps it in the folder. */
  present(outcome: T): Promise<void>;
}

/** Runs a study on all ranks, and presents it on the first. If a thread dies, what there is comes before the error. */
export async function conduct<T>(
  settings: ParsedSettings,
  signal: AbortSignal,
  prepare: (site: Site) => Promise<Study<T>> | Study<T>,
): Promise<void> {
  const conclude = await onAllRanks(settings, signal, async (site) => {
    const study = await prepare(site);
    try {
      const outcome = await study.run();
      return () => study.present(outcome);
    } catch (error) {
      const outcome = error instanceof ThreadFailure ? study.soFar() : undefined;
      if (outcome === undefined) throw error;
      return async () => {
        await study.present(outcome);
        throw error;
      };
    }
  });
  if (!conclude) return;
  // What killed ranks have left.
  if (settings.out !== undefined) exchangesIn(settings.out).forEach(remove);
  await conclude();
}
