// What format 2 stored otherwise, or not at all.
import type { Config } from "../../config/schema.js";
import { timeUnit } from "../../physics/helium.js";
import type { WalkerRecord } from "./walker-file.js";

/** Its diffusion did not store a time scale, and took a²/D for it in every system. */
export function withTimeScale<Walker>(record: WalkerRecord<Walker>, config: Config): WalkerRecord<Walker> {
  const { formatVersion, tuning } = record;
  if (formatVersion > 2 || !tuning.diffusion) return record;
  return { ...record, tuning: { ...tuning, diffusion: { ...tuning.diffusion, timeScale: timeUnit(config) } } };
}
