// What scans, optimisations and comparisons have in common, for the commands and the library.
import type { Platform } from "../run/pool.js";

/** Where a study runs. */
export interface Site {
  platform: Platform;
  /** This rank's own. */
  cores: number;
  /** The walkers that keep all ranks busy, for a study that is given no number. Nothing, for a lone process. */
  walkers?: number;
  /** After a signal, the launcher leaves no time for more sampling. */
  isHurried: boolean;
}

export function loneSite(platform: Platform): Site {
  return { platform, cores: platform.cores, isHurried: false };
}

export interface Watch {
  signal?: AbortSignal;
  /** Called a few times a second, with a line for the user. */
  onStatus?: (line: string) => void;
}

/** A study whose input has been checked, and whose folder, if it has one, has been opened. */
export interface Study<T> {
  run(watch: Watch): Promise<T>;
  /** What there is when a thread has died, if it is worth showing. */
  soFar?(): T | undefined;
  /** Writes an outcome into the folder, with its table and plots. */
  keep?(outcome: T): Promise<void>;
}
