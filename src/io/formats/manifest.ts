// Reads and writes run.json.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { withDefaults } from "../../config/resolve.js";
import type { Config } from "../../config/schema.js";
import type { Plan } from "../../model/plan.js";
import { withoutSchedule } from "../../run/schedule.js";
import type { RunState } from "../../run/state.js";
import { InputError } from "../../support/errors.js";
import { VERSION } from "../../support/version.js";
import { checksumOf, FOLDER_FORMAT_VERSION, parseHeader, readBytes } from "../folders/files.js";
import { columnNames } from "./columns.js";
import { upgradePlan } from "./format-1.js";
import { restorePlan, storePlan, type StoredPlan } from "./plan.js";

export const MANIFEST_FILE = "run.json";

/** run.json: what all walkers of a run have in common. */
export interface Manifest {
  /** The release that started the run. */
  programVersion: string;
  /** A checksum of all that decides the trajectories. Each walker's file repeats it. */
  id: string;
  /** The processes that the run was started on. */
  ranks: number;
  config: Config;
  plan: Plan;
  /** The names of the sums in the walkers' blocks. A folder keeps those that it was started with. */
  columns: string[];
}

interface StoredManifest extends Omit<Manifest, "plan"> {
  formatVersion: number;
  plan: StoredPlan;
}

export function createManifest(run: Pick<RunState, "config" | "plan">, ranks: number): Manifest {
  const { config, plan } = run;
  const id = checksumOf(JSON.stringify([withoutSchedule(config), storePlan(plan)]));
  const columns = columnNames(run);
  return { programVersion: VERSION, id, ranks, config, plan, columns };
}

export function encodeManifest(manifest: Manifest): string {
  const stored: StoredManifest = { formatVersion: FOLDER_FORMAT_VERSION, ...manifest, plan: storePlan(manifest.plan) };
  return `${JSON.stringify({ ...stored, checksum: checksumOf(JSON.stringify(stored)) }, undefined, 2)}\n`;
}

export function holdsRun(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_FILE));
}

export function holdsStudy(folder: string): boolean {
  return existsSync(join(folder, "study.json"));
}

export function readManifest(folder: string): Manifest {
  if (!holdsRun(folder)) {
    if (holdsStudy(folder)) {
      throw new InputError(
        `${folder} holds a study, not one run. "report" shows it. A scan or an optimisation goes on when its command is repeated, and a scan has a run folder inside for each point.`,
      );
    }
    const problem = existsSync(folder) ? `is no run folder: it has no ${MANIFEST_FILE}` : "does not exist";
    throw new InputError(`${folder} ${problem}. Name a folder that "run --out" has made.`);
  }
  const path = join(folder, MANIFEST_FILE);
  const { checksum, ...fields } = parseHeader(path, readBytes(path).toString()) ?? {};
  if (checksum !== checksumOf(JSON.stringify(fields))) {
    throw new InputError(
      `${path} is damaged or has been edited: it does not match its checksum. Restore it from a copy. To change when a run stops, give "resume" the new total.`,
    );
  }
  const { formatVersion, config, plan, ...rest } = fields as unknown as StoredManifest;
  return { ...rest, config: withDefaults(config), plan: restorePlan(formatVersion === 1 ? upgradePlan(plan) : plan) };
}
