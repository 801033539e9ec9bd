// What the commands for studies have in common.
import { exchangesIn, remove } from "../cluster/ranks/exchange.js";
import { onAllRanks } from "../cluster/ranks/roles.js";
import type { ParsedSettings } from "../config/schema.js";
import { ThreadFailure } from "../run/pool.js";
import type { Site, Study } from "../studies/study.js";
import { withStatusLine } from "./terminal.js";

/** Runs a study on all ranks, and presents it on the first. If a thread dies, what there is comes before the error. */
export async function conduct<T>(
  settings: ParsedSettings,
  signal: AbortSignal,
  prepare: (site: Site) => Promise<Study<T>> | Study<T>,
  present: (outcome: T, isWhole: boolean) => void,
): Promise<void> {
  const conclude = await onAllRanks(settings, signal, async (site) => {
    const study = await prepare(site);
    const finish = async (outcome: T, isWhole: boolean): Promise<void> => {
      present(outcome, isWhole);
      await study.keep?.(outcome);
    };
    try {
      const outcome = await withStatusLine((onStatus) => study.run({ signal, onStatus }));
      return () => finish(outcome, !signal.aborted);
    } catch (error) {
      const outcome = error instanceof ThreadFailure ? study.soFar?.() : undefined;
      if (outcome === undefined) throw error;
      return async () => {
        await finish(outcome, false);
        throw error;
      };
    }
  });
  if (!conclude) return;
  // What killed ranks have left.
  if (settings.out !== undefined) exchangesIn(settings.out).forEach(remove);
  await conclude();
}
